#include "algebra/binary_kernels.hpp"

#include <algorithm>
#include <bit>

#ifdef __x86_64__
#include <immintrin.h>
#endif
#ifdef __aarch64__
#include <arm_neon.h>
#endif

namespace dhom::detail {
namespace {

template <std::size_t Bytes>
struct Register {
  using Type [[gnu::vector_size(Bytes), gnu::may_alias]] = std::uint64_t;
};

/// The method of the Four Russians: each byte of `left` picks one of 256 sums. A pass takes the tables of one word,
/// which leave room in the second cache for the lines that stream by.
template <std::size_t Bytes>
[[gnu::always_inline]] inline void multiply_by_tables(std::span<BinaryLine> target, std::span<const BinaryLine> left,
                                                      std::span<const BinaryLine> right) {
  using Vector = typename Register<Bytes>::Type;
  constexpr std::size_t parts = sizeof(BinaryLine) / Bytes;
  constexpr std::size_t table_count = sizeof(std::uint64_t);
  std::vector<BinaryLine> storage(table_count * 256);
  auto* const tables = reinterpret_cast<Vector*>(storage.data());
  for (std::size_t first = 0; first < sizeof(BinaryLine); first += table_count) {
    for (std::size_t table = 0; table < table_count; ++table) {
      Vector* const sums = tables + table * 256 * parts;
      for (unsigned bits = 1; bits < 256; ++bits) {
        const auto* line = reinterpret_cast<const Vector*>(
            &right[8 * (first + table) + static_cast<unsigned>(std::countr_zero(bits))]);
        for (std::size_t i = 0; i < parts; ++i)
          sums[bits * parts + i] = sums[(bits & (bits - 1)) * parts + i] ^ line[i];
      }
    }
    for (std::size_t row = 0; row < target.size(); ++row) {
      auto* const out = reinterpret_cast<Vector*>(&target[row]);
      Vector sum[parts];  // NOLINT(*-avoid-c-arrays): std::array would drop the vector attributes
      for (std::size_t i = 0; i < parts; ++i) sum[i] = out[i];
      const std::uint64_t word = left[row].words[first / table_count];
#pragma GCC unroll 8
      for (std::size_t table = 0; table < table_count; ++table) {
        const std::size_t bits = (word >> (8 * table)) & 255;
        for (std::size_t i = 0; i < parts; ++i) sum[i] ^= tables[(table * 256 + bits) * parts + i];
      }
      for (std::size_t i = 0; i < parts; ++i) out[i] = sum[i];
    }
  }
}

void by_tables(std::span<BinaryLine> target, std::span<const BinaryLine> left, std::span<const BinaryLine> right) {
  multiply_by_tables<16>(target, left, right);
}

#ifdef __x86_64__
// NOLINTBEGIN(*-avoid-c-arrays, portability-simd-intrinsics)

[[gnu::target("avx2")]] void by_tables_avx2(std::span<BinaryLine> target, std::span<const BinaryLine> left,
                                            std::span<const BinaryLine> right) {
  multiply_by_tables<32>(target, left, right);
}

[[gnu::target("avx512f")]] void by_tables_avx512(std::span<BinaryLine> target, std::span<const BinaryLine> left,
                                                 std::span<const BinaryLine> right) {
  multiply_by_tables<64>(target, left, right);
}

#define DHOM_GFNI gnu::target("avx512f,avx512bw,avx512vbmi,gfni")

/// Byte indices for one step of `transpose`: they interleave the low or the high halves of two registers.
constexpr std::array<std::uint8_t, 64> interleaving(unsigned half) {
  std::array<std::uint8_t, 64> indices{};
  for (unsigned i = 0; i < 64; ++i) indices[i] = static_cast<std::uint8_t>(i % 2 * 64 + half * 32 + i / 2);
  return indices;
}

/// Byte indices that undo that step: they take the even or the odd bytes of two registers.
constexpr std::array<std::uint8_t, 64> separating(unsigned parity) {
  std::array<std::uint8_t, 64> indices{};
  for (unsigned i = 0; i < 64; ++i) indices[i] = static_cast<std::uint8_t>(2 * i + parity);
  return indices;
}

/// From 8 lines of 64 bytes to 64 words, where word k holds byte k of each line. With `Back`, the reverse.
template <bool Back>
[[DHOM_GFNI, gnu::always_inline]] inline void transpose(__m512i* registers) {
  static constexpr auto first_indices = Back ? separating(0) : interleaving(0);
  static constexpr auto second_indices = Back ? separating(1) : interleaving(1);
  const __m512i first = _mm512_loadu_si512(first_indices.data());
  const __m512i second = _mm512_loadu_si512(second_indices.data());
#pragma GCC unroll 3
  for (int step = 0; step < 3; ++step) {
    __m512i next[8];
#pragma GCC unroll 4
    for (std::size_t i = 0; i < 4; ++i) {
      const __m512i a = registers[Back ? 2 * i : i];
      const __m512i b = registers[Back ? 2 * i + 1 : i + 4];
      next[Back ? i : 2 * i] = _mm512_permutex2var_epi8(a, first, b);
      next[Back ? i + 4 : 2 * i + 1] = _mm512_permutex2var_epi8(a, second, b);
    }
#pragma GCC unroll 8
    for (std::size_t i = 0; i < 8; ++i) registers[i] = next[i];
  }
}

/// Cuts `right` into 8 × 8 blocks, each transposed into the word that the affine instruction takes as its matrix.
[[DHOM_GFNI]] void cut_into_blocks(std::span<const BinaryLine> right, __m512i (*blocks)[8]) {
  const __m512i reversed_identity = _mm512_set1_epi64(0x0102040810204080);
  for (std::size_t k = 0; k < 64; ++k) {
    for (std::size_t i = 0; i < 8; ++i) blocks[k][i] = _mm512_load_si512(&right[8 * k + 7 - i]);
    transpose<false>(blocks[k]);
    for (std::size_t i = 0; i < 8; ++i)
      blocks[k][i] = _mm512_gf2p8affine_epi64_epi8(reversed_identity, blocks[k][i], 0);
  }
}

/// Sixteen lines. One affine instruction multiplies a byte of eight lines by eight blocks.
[[DHOM_GFNI, gnu::always_inline]] inline void multiply_tile(BinaryLine* target, const BinaryLine* left,
                                                            const __m512i (*blocks)[8]) {
  alignas(64) long long bytes[2][64];
  __m512i sums[2][8];
#pragma GCC unroll 2
  for (std::size_t half = 0; half < 2; ++half) {
    __m512i lines[8];
#pragma GCC unroll 8
    for (std::size_t i = 0; i < 8; ++i) lines[i] = _mm512_load_si512(&left[8 * half + i]);
    transpose<false>(lines);
#pragma GCC unroll 8
    for (std::size_t i = 0; i < 8; ++i) {
      _mm512_store_si512(&bytes[half][8 * i], lines[i]);
      sums[half][i] = _mm512_setzero_si512();
    }
  }
  for (std::size_t k = 0; k < 64; k += 2) {
    __builtin_prefetch(&(k < 32 ? target : left)[16 + k % 32 / 2]);
#pragma GCC unroll 8
    for (std::size_t i = 0; i < 8; ++i) {
#pragma GCC unroll 2
      for (std::size_t half = 0; half < 2; ++half) {
        const __m512i even = _mm512_gf2p8affine_epi64_epi8(_mm512_set1_epi64(bytes[half][k]), blocks[k][i], 0);
        const __m512i odd = _mm512_gf2p8affine_epi64_epi8(_mm512_set1_epi64(bytes[half][k + 1]), blocks[k + 1][i], 0);
        sums[half][i] ^= even ^ odd;
      }
    }
  }
#pragma GCC unroll 2
  for (std::size_t half = 0; half < 2; ++half) {
    transpose<true>(sums[half]);
#pragma GCC unroll 8
    for (std::size_t i = 0; i < 8; ++i) {
      BinaryLine* const line = &target[8 * half + i];
      _mm512_store_si512(line, _mm512_xor_si512(_mm512_load_si512(line), sums[half][i]));
    }
  }
}

[[DHOM_GFNI]] void by_gfni(std::span<BinaryLine> target, std::span<const BinaryLine> left,
                           std::span<const BinaryLine> right) {
  __m512i blocks[64][8];
  cut_into_blocks(right, blocks);
  std::size_t row = 0;
  for (; row + 32 <= target.size(); row += 16) multiply_tile(&target[row], &left[row], blocks);
  // The last lines go through a buffer with room for whole tiles, and for what they prefetch.
  std::array<BinaryLine, 48> target_tail;
  std::array<BinaryLine, 48> left_tail;
  const std::size_t rest = target.size() - row;
  std::ranges::copy(target.subspan(row), target_tail.begin());
  std::ranges::copy(left.subspan(row, rest), left_tail.begin());
  for (std::size_t at = 0; at < rest; at += 16) multiply_tile(&target_tail[at], &left_tail[at], blocks);
  std::copy_n(target_tail.begin(), rest, target.subspan(row).begin());
}

// NOLINTEND(*-avoid-c-arrays, portability-simd-intrinsics)
#endif

#ifdef __aarch64__
using NeonLine = uint64x2x4_t;

inline NeonLine load_line(const BinaryLine& line) { return vld1q_u64_x4(line.words.data()); }
inline void store_line(BinaryLine& line, const NeonLine& value) { vst1q_u64_x4(line.words.data(), value); }
inline NeonLine sum_of(const NeonLine& a, const NeonLine& b) {
  return {{veorq_u64(a.val[0], b.val[0]), veorq_u64(a.val[1], b.val[1]), veorq_u64(a.val[2], b.val[2]),
           veorq_u64(a.val[3], b.val[3])}};
}

/// The Four Russians again. One instruction loads a whole line, and with 32 registers two rows' sums can be under way
/// at once, which hides the wait for the tables.
void by_tables_neon(std::span<BinaryLine> target, std::span<const BinaryLine> left, std::span<const BinaryLine> right) {
  constexpr std::size_t table_count = sizeof(std::uint64_t);
  std::vector<BinaryLine> tables(table_count * 256);
  for (std::size_t word = 0; word < 8; ++word) {
    for (std::size_t bit = 0; bit < 64; ++bit) {
      BinaryLine* const sums = &tables[bit / 8 * 256];
      const NeonLine line = load_line(right[64 * word + bit]);
      const std::size_t filled = std::size_t{1} << (bit % 8);
      for (std::size_t i = 0; i < filled; ++i) store_line(sums[filled + i], sum_of(load_line(sums[i]), line));
    }
    for (std::size_t row = 0; row < target.size(); row += 2) {
      const std::size_t other = std::min(row + 1, target.size() - 1);  // a last row is done twice, with one result
      const std::uint64_t picks = left[row].words[word];
      const std::uint64_t other_picks = left[other].words[word];
      NeonLine sum = load_line(target[row]);
      NeonLine other_sum = load_line(target[other]);
#pragma GCC unroll 8
      for (std::size_t table = 0; table < table_count; ++table) {
        sum = sum_of(sum, load_line(tables[table * 256 + ((picks >> (8 * table)) & 255)]));
        other_sum = sum_of(other_sum, load_line(tables[table * 256 + ((other_picks >> (8 * table)) & 255)]));
      }
      store_line(target[row], sum);
      store_line(target[other], other_sum);
    }
  }
}
#endif

}  // namespace

void multiply_add_plainly(std::span<BinaryLine> target, std::span<const BinaryLine> left,
                          std::span<const BinaryLine> right) {
  for (std::size_t row = 0; row < target.size(); ++row) {
    for (unsigned k = 0; k < BinaryLine::width; ++k) add_scaled(BinaryField{}, target[row], right[k], left[row][k]);
  }
}

std::vector<BinaryKernel> binary_kernels() {
  std::vector<BinaryKernel> kernels = {{"plain", multiply_add_plainly}, {"tables", by_tables}};
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) kernels.push_back({"tables-avx2", by_tables_avx2});
  if (__builtin_cpu_supports("avx512f")) kernels.push_back({"tables-avx512", by_tables_avx512});
  if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("gfni")) {
    kernels.push_back({"gfni-avx512", by_gfni});
  }
#endif
#ifdef __aarch64__
  kernels.push_back({"tables-neon", by_tables_neon});
#endif
  return kernels;
}

const BinaryKernel& fastest_binary_kernel() {
  static const BinaryKernel fastest = binary_kernels().back();
  return fastest;
}

}  // namespace dhom::detail
