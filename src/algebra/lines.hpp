#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "algebra/field.hpp"
#include "algebra/packed_columns.hpp"

/// Dense matrices are cut into strips of a fixed width. A line is one row of a strip, packed as tightly as its field
/// allows. `set` needs the element to be zero, and `first_nonzero` gives `width` if there is none.
namespace dhom::detail {

/// F₂: a bit for each element.
struct alignas(64) BinaryLine {
  static constexpr unsigned width = 512;
  std::array<std::uint64_t, 8> words{};

  [[nodiscard]] Scalar operator[](unsigned at) const { return (words[at / 64] >> (at % 64)) & 1U; }
  void set(unsigned at, Scalar value) { words[at / 64] |= std::uint64_t{value} << (at % 64); }
  [[nodiscard]] unsigned first_nonzero() const;
  friend bool operator==(const BinaryLine&, const BinaryLine&) = default;
};

/// F₃: two bits for each element, in separate planes, so that six logical operations add whole registers (Boothby and
/// Bradshaw).
struct alignas(64) TernaryLine {
  static constexpr unsigned width = 256;
  std::array<std::uint64_t, 4> nonzero{};
  std::array<std::uint64_t, 4> negative{};

  [[nodiscard]] Scalar operator[](unsigned at) const {
    return static_cast<Scalar>(((nonzero[at / 64] >> (at % 64)) & 1U) + ((negative[at / 64] >> (at % 64)) & 1U));
  }
  void set(unsigned at, Scalar value) {
    nonzero[at / 64] |= std::uint64_t{(value + 1) / 2} << (at % 64);
    negative[at / 64] |= std::uint64_t{value / 2} << (at % 64);
  }
  [[nodiscard]] unsigned first_nonzero() const;
  friend bool operator==(const TernaryLine&, const TernaryLine&) = default;
};

/// F_p, where an `Element` can hold the sum of two.
template <class Element>
struct alignas(64) ResidueLine {
  static constexpr unsigned width = 128;
  std::array<Element, width> elements{};

  [[nodiscard]] Scalar operator[](unsigned at) const { return elements[at]; }
  void set(unsigned at, Scalar value) { elements[at] = static_cast<Element>(value); }
  [[nodiscard]] unsigned first_nonzero() const {
    unsigned at = 0;
    while (at < width && elements[at] == 0) ++at;
    return at;
  }
  friend bool operator==(const ResidueLine&, const ResidueLine&) = default;
};
using ByteLine = ResidueLine<std::uint8_t>;
using WordLine = ResidueLine<std::uint32_t>;
inline constexpr Scalar largest_byte_prime = 127;

/// Where the columns of a tall matrix go: with no `places`, to the line that their tag names; otherwise each is added,
/// with random coefficients, to that many random lines.
struct Compression {
  std::uint64_t places = 0;
  std::uint64_t seed = 0;
};

/// target += factor · source.
inline void add_scaled(const BinaryField& /*field*/, BinaryLine& target, const BinaryLine& source, Scalar factor) {
  if (factor == 0) return;
  for (std::size_t i = 0; i < 8; ++i) target.words[i] ^= source.words[i];
}
void add_scaled(const PrimeField& field, TernaryLine& target, const TernaryLine& source, Scalar factor);
void add_scaled(const PrimeField& field, ByteLine& target, const ByteLine& source, Scalar factor);
void add_scaled(const PrimeField& field, WordLine& target, const WordLine& source, Scalar factor);

/// target += left · right, where `right` has `width` lines.
void multiply_add(const BinaryField& field, std::span<BinaryLine> target, std::span<const BinaryLine> left,
                  std::span<const BinaryLine> right);
void multiply_add(const PrimeField& field, std::span<TernaryLine> target, std::span<const TernaryLine> left,
                  std::span<const TernaryLine> right);
void multiply_add(const PrimeField& field, std::span<ByteLine> target, std::span<const ByteLine> left,
                  std::span<const ByteLine> right);
void multiply_add(const PrimeField& field, std::span<WordLine> target, std::span<const WordLine> left,
                  std::span<const WordLine> right);

/// Puts the value of each column in turn into `strip`. For rules, that is `values` itself.
void place_columns(const BinaryField& field, std::span<const BinaryEntry> columns, std::span<const BinaryLine> values,
                   Compression compression, std::span<BinaryLine> strip);
void place_columns(const PrimeField& field, std::span<const PrimeEntry> columns, std::span<const TernaryLine> values,
                   Compression compression, std::span<TernaryLine> strip);
void place_columns(const PrimeField& field, std::span<const PrimeEntry> columns, std::span<const ByteLine> values,
                   Compression compression, std::span<ByteLine> strip);
void place_columns(const PrimeField& field, std::span<const PrimeEntry> columns, std::span<const WordLine> values,
                   Compression compression, std::span<WordLine> strip);

}  // namespace dhom::detail
