#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace dhom::detail::topology {

/// A generator's number from 1, or its negative for the inverse.
using Letter = std::int32_t;
using GroupWord = std::vector<Letter>;

inline std::size_t generator_of(Letter letter) { return static_cast<std::size_t>(letter < 0 ? -letter : letter); }
/// Letters are ordered 1, −1, 2, −2, ….
inline std::size_t place_of(Letter letter) { return 2 * generator_of(letter) + (letter < 0 ? 1U : 0U); }

/// Multiplies a freely reduced word by another, or by its inverse.
void multiply(GroupWord& word, std::span<const Letter> factor, bool is_inverted = false);
/// Takes out zeros, and cancels freely and cyclically. Returns the length of what is then at the front.
std::size_t reduce_cyclically(std::span<Letter> word);
/// Makes the word the least of its rotations and of those of its inverse.
void standardise(std::span<Letter> word);
/// By length, and then by letters.
bool is_less(std::span<const Letter> one, std::span<const Letter> other);
/// Below 2⁶³.
std::uint64_t hash_of_word(std::span<const Letter> word);

}  // namespace dhom::detail::topology
