#include <algorithm>

#include "algebra/lines.hpp"
#include "algebra/placing.hpp"
#include "support/vector_clones.hpp"

#ifdef __aarch64__
#include <arm_neon.h>
#endif

namespace dhom::detail {
namespace {

/// Products gather in 16 bits, and are reduced only when another might not fit.
struct ByteSum {
  using Shorts = std::array<std::uint16_t, ByteLine::width>;

  [[gnu::always_inline]] ByteSum(const PrimeField& field, const ByteLine& start)
      : p(static_cast<std::uint16_t>(field.characteristic())),
        reciprocal(static_cast<std::uint16_t>(0xFFFF / p)),
        products_that_fit((0xFFFFU - p) / ((p - 1U) * (p - 1U))) {
    for (unsigned i = 0; i < ByteLine::width; ++i) sums[i] = start.elements[i];
  }
  template <class Elements>
  [[gnu::always_inline]] void add_elements(const Elements& elements, std::uint16_t factor) {
    for (unsigned i = 0; i < ByteLine::width; ++i) sums[i] = static_cast<std::uint16_t>(sums[i] + factor * elements[i]);
    if (++products == products_that_fit) reduce();
  }
  [[gnu::always_inline]] void add(const ByteLine& line, Scalar factor) {
    add_elements(line.elements, static_cast<std::uint16_t>(factor));
  }
  /// Barrett's reduction, in a form that vectorises.
  [[gnu::always_inline]] void reduce() {
    for (std::uint16_t& sum : sums) {
      const auto quotient = static_cast<std::uint16_t>((std::uint32_t{sum} * reciprocal) >> 16);
      const auto rest = static_cast<std::uint16_t>(sum - quotient * p);
      const auto less = static_cast<std::uint16_t>(rest - p);
      sum = less < rest ? less : rest;
    }
    products = 0;
  }
  [[gnu::always_inline]] void store(ByteLine& line) {
    reduce();
    for (unsigned i = 0; i < ByteLine::width; ++i) line.set(i, sums[i]);
  }

  alignas(64) Shorts sums{};
  std::uint16_t p;
  std::uint16_t reciprocal;
  unsigned products_that_fit;
  unsigned products = 0;
};

struct WordSum {
  [[gnu::always_inline]] WordSum(const PrimeField& field, const WordLine& start)
      : p(field.characteristic()), sum(start) {}
  /// Shoup's multiplication, which needs no division and so vectorises.
  [[gnu::always_inline]] static void add(Scalar p, WordLine& target, const WordLine& line, Scalar factor) {
    const auto ratio = static_cast<Scalar>((std::uint64_t{factor} << 32) / p);
    for (unsigned i = 0; i < WordLine::width; ++i) {
      const Scalar product = line[i] * factor - static_cast<Scalar>((std::uint64_t{line[i]} * ratio) >> 32) * p;
      const Scalar total = target[i] + std::min(product, product - p);
      target.set(i, std::min(total, total - p));
    }
  }
  [[gnu::always_inline]] void add(const WordLine& line, Scalar factor) { add(p, sum, line, factor); }
  [[gnu::always_inline]] void store(WordLine& line) const { line = sum; }

  Scalar p;
  WordLine sum;
};

DHOM_VECTOR_CLONES void add_scaled_bytes(const PrimeField& field, ByteLine& target, const ByteLine& source,
                                         Scalar factor) {
  ByteSum sum(field, target);
  sum.add(source, factor);
  sum.store(target);
}

DHOM_VECTOR_CLONES void add_scaled_words(Scalar p, WordLine& target, const WordLine& source, Scalar factor) {
  WordSum::add(p, target, source, factor);
}

#ifdef __aarch64__
/// NEON multiplies bytes into 16-bit sums directly, and the sums of a line fit in half of its registers.
void multiply_bytes(const PrimeField& field, std::span<ByteLine> target, std::span<const ByteLine> left,
                    std::span<const ByteLine> right) {
  constexpr unsigned parts = ByteLine::width / 16;
  for (std::size_t row = 0; row < target.size(); ++row) {
    ByteSum sum(field, target[row]);
    for (unsigned k = 0; k < ByteLine::width; sum.reduce()) {
      std::array<uint16x8x2_t, parts> lanes;
      for (unsigned i = 0; i < parts; ++i) lanes[i] = vld1q_u16_x2(&sum.sums[16 * i]);
      for (const unsigned end = std::min(k + sum.products_that_fit, ByteLine::width); k < end; ++k) {
        const uint8x16_t factor = vdupq_n_u8(left[row].elements[k]);
#pragma GCC unroll 8
        for (unsigned i = 0; i < parts; ++i) {
          const uint8x16_t bytes = vld1q_u8(&right[k].elements[16 * i]);
          lanes[i].val[0] = vmlal_u8(lanes[i].val[0], vget_low_u8(bytes), vget_low_u8(factor));
          lanes[i].val[1] = vmlal_high_u8(lanes[i].val[1], bytes, factor);
        }
      }
      for (unsigned i = 0; i < parts; ++i) vst1q_u16_x2(&sum.sums[16 * i], lanes[i]);
    }
    sum.store(target[row]);
  }
}
#else
DHOM_VECTOR_CLONES void multiply_bytes(const PrimeField& field, std::span<ByteLine> target,
                                       std::span<const ByteLine> left, std::span<const ByteLine> right) {
  alignas(64) std::array<ByteSum::Shorts, ByteLine::width> wide_right;  // NOLINT(*-member-init)
  for (unsigned k = 0; k < ByteLine::width; ++k) std::ranges::copy(right[k].elements, wide_right[k].begin());
  for (std::size_t row = 0; row < target.size(); ++row) {
    ByteSum sum(field, target[row]);
    for (unsigned k = 0; k < ByteLine::width; ++k) sum.add_elements(wide_right[k], left[row].elements[k]);
    sum.store(target[row]);
  }
}
#endif

/// sums += factor · line.
[[gnu::always_inline]] inline void add_wide_products(std::array<std::uint64_t, WordLine::width>& sums, Scalar factor,
                                                     const WordLine& line) {
#ifdef __aarch64__
  for (unsigned i = 0; i < WordLine::width; i += 4) {
    const uint32x4_t words = vld1q_u32(&line.elements[i]);
    vst1q_u64(&sums[i], vmlal_n_u32(vld1q_u64(&sums[i]), vget_low_u32(words), factor));
    vst1q_u64(&sums[i + 2], vmlal_high_n_u32(vld1q_u64(&sums[i + 2]), words, factor));
  }
#else
  for (unsigned i = 0; i < WordLine::width; ++i) sums[i] += std::uint64_t{factor} * line[i];
#endif
}

DHOM_VECTOR_CLONES void multiply_words(const PrimeField& field, WordLine& target, const WordLine& left,
                                       const WordLine* right) {
  const std::uint64_t largest = field.characteristic() - 1;
  const std::uint64_t products_that_fit = (std::uint64_t{1} << 63) / (largest * largest);
  const Scalar carry = field.reduce(std::uint64_t{1} << 32);
  std::array<std::uint64_t, WordLine::width> sums{};
  std::uint64_t products = 0;
  for (unsigned k = 0; k < WordLine::width; ++k) {
    if (left[k] == 0) continue;
    add_wide_products(sums, left[k], right[k]);
    if (++products < products_that_fit) continue;
    // Folding the top half down leaves less than 2⁶³.
    for (std::uint64_t& sum : sums) sum = (sum & 0xFFFFFFFF) + (sum >> 32) * carry;
    products = 0;
  }
  for (unsigned i = 0; i < WordLine::width; ++i) target.set(i, field.add(target[i], field.reduce(sums[i])));
}

DHOM_VECTOR_CLONES void place_byte_columns(const PrimeField& field, std::span<const PrimeEntry> columns,
                                           std::span<const ByteLine> values, Compression compression,
                                           std::span<ByteLine> strip) {
  place_each_column<ByteSum>(field, columns, values, compression, strip);
}

DHOM_VECTOR_CLONES void place_word_columns(const PrimeField& field, std::span<const PrimeEntry> columns,
                                           std::span<const WordLine> values, Compression compression,
                                           std::span<WordLine> strip) {
  place_each_column<WordSum>(field, columns, values, compression, strip);
}

}  // namespace

void add_scaled(const PrimeField& field, ByteLine& target, const ByteLine& source, Scalar factor) {
  if (factor != 0) add_scaled_bytes(field, target, source, factor);
}

void add_scaled(const PrimeField& field, WordLine& target, const WordLine& source, Scalar factor) {
  if (factor != 0) add_scaled_words(field.characteristic(), target, source, factor);
}

void multiply_add(const PrimeField& field, std::span<ByteLine> target, std::span<const ByteLine> left,
                  std::span<const ByteLine> right) {
  if (!target.empty()) multiply_bytes(field, target, left, right);
}

void multiply_add(const PrimeField& field, std::span<WordLine> target, std::span<const WordLine> left,
                  std::span<const WordLine> right) {
  for (std::size_t i = 0; i < target.size(); ++i) multiply_words(field, target[i], left[i], right.data());
}

void place_columns(const PrimeField& field, std::span<const PrimeEntry> columns, std::span<const ByteLine> values,
                   Compression compression, std::span<ByteLine> strip) {
  place_byte_columns(field, columns, values, compression, strip);
}

void place_columns(const PrimeField& field, std::span<const PrimeEntry> columns, std::span<const WordLine> values,
                   Compression compression, std::span<WordLine> strip) {
  place_word_columns(field, columns, values, compression, strip);
}

}  // namespace dhom::detail
