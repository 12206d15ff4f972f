#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace dhom::detail {

/// std::popcount is a library call when the target may lack the instruction.
inline std::uint32_t count_bits(std::uint64_t word) {
  word -= (word >> 1) & 0x5555555555555555;
  word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333);
  return static_cast<std::uint32_t>((((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101) >> 56);
}

template <class Visit>
void for_each_bit(std::span<const std::uint64_t> mask, Visit&& visit) {
  for (std::size_t word = 0; word < mask.size(); ++word) {
    for (std::uint64_t bits = mask[word]; bits != 0; bits &= bits - 1) {
      visit(static_cast<std::uint32_t>(64 * word + static_cast<unsigned>(std::countr_zero(bits))));
    }
  }
}

}  // namespace dhom::detail
