#include "topology/group/words.hpp"

#include <algorithm>

#include "support/random.hpp"

namespace dhom::detail::topology {
namespace {

/// Of the word, or of its inverse; `index` may be up to twice its length.
Letter letter_at(std::span<const Letter> word, bool is_inverted, std::size_t index) {
  if (index >= word.size()) index -= word.size();
  return is_inverted ? -word[word.size() - 1 - index] : word[index];
}

/// Two candidates race, and the loser skips all that it has matched.
std::size_t least_rotation(std::span<const Letter> word, bool is_inverted) {
  std::size_t one = 0;
  std::size_t other = 1;
  for (std::size_t matched = 0; one < word.size() && other < word.size() && matched < word.size();) {
    const Letter a = letter_at(word, is_inverted, one + matched);
    const Letter b = letter_at(word, is_inverted, other + matched);
    ++matched;
    if (a == b) continue;
    (place_of(a) > place_of(b) ? one : other) += matched;
    if (one == other) ++other;
    matched = 0;
  }
  return std::min(one, other);
}

}  // namespace

void multiply(GroupWord& word, std::span<const Letter> factor, bool is_inverted) {
  for (std::size_t i = 0; i < factor.size(); ++i) {
    const Letter letter = letter_at(factor, is_inverted, i);
    if (!word.empty() && word.back() == -letter) {
      word.pop_back();
    } else {
      word.push_back(letter);
    }
  }
}

std::size_t reduce_cyclically(std::span<Letter> word) {
  std::size_t end = 0;
  for (const Letter letter : word) {
    if (end > 0 && word[end - 1] == -letter) {
      --end;
    } else if (letter != 0) {
      word[end++] = letter;
    }
  }
  std::size_t start = 0;
  for (; start + 1 < end && word[start] == -word[end - 1]; ++start) --end;
  for (std::size_t i = start; start > 0 && i < end; ++i) word[i - start] = word[i];
  return end - start;
}

void standardise(std::span<Letter> word) {
  std::size_t start = least_rotation(word, false);
  const std::size_t inverse_start = least_rotation(word, true);
  for (std::size_t i = 0; i < word.size(); ++i) {
    const std::size_t own = place_of(letter_at(word, false, start + i));
    const std::size_t inverse = place_of(letter_at(word, true, inverse_start + i));
    if (own == inverse) continue;
    if (inverse < own) {
      std::reverse(word.begin(), word.end());
      for (Letter& letter : word) letter = -letter;
      start = inverse_start;
    }
    break;
  }
  std::rotate(word.data(), word.data() + start, word.data() + word.size());
}

bool is_less(std::span<const Letter> one, std::span<const Letter> other) {
  if (one.size() != other.size()) return one.size() < other.size();
  return std::lexicographical_compare(one.begin(), one.end(), other.begin(), other.end(),
                                      [](Letter a, Letter b) { return place_of(a) < place_of(b); });
}

std::uint64_t hash_of_word(std::span<const Letter> word) {
  std::uint64_t sum = 0;
  for (const Letter letter : word) sum = mix(sum + place_of(letter));
  return sum >> 1;
}

}  // namespace dhom::detail::topology
