#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "cellular/link.hpp"

namespace dhom::detail {

/// A table of sets of spokes, as bit masks of `Words` words; 0 leaves the number of words to run time. A set that is
/// made from others is passed as a function from the index of a word to that word, so that it is never stored.
template <std::size_t Words, class Member = Spoke>
class SpokeSets {
 public:
  static constexpr std::size_t extent = Words == 0 ? std::dynamic_extent : Words;
  using Set = std::span<std::uint64_t, extent>;
  using ConstSet = std::span<const std::uint64_t, extent>;

  /// The first `count` sets become empty.
  void reset(std::size_t count, std::size_t words) {
    words_ = words;
    make_room(count);
    std::fill_n(bits_.begin(), count * words, 0);
  }
  /// The sets that this adds hold anything. Those that were taken before become invalid.
  void make_room(std::size_t count) {
    if (bits_.size() < count * words()) bits_.resize(count * words());
  }
  Set operator[](std::size_t index) { return Set(bits_.data() + index * words(), words()); }
  ConstSet operator[](std::size_t index) const { return ConstSet(bits_.data() + index * words(), words()); }
  [[nodiscard]] std::size_t words() const { return Words == 0 ? words_ : Words; }
  /// The spokes of a link's fan.
  [[nodiscard]] ConstSet mask(const Link& link, Slot slot) const {
    return ConstSet(link.masks() + slot * words(), words());
  }

  static void insert(Set set, Member spoke, bool condition = true) {
    set[Words == 1 ? 0 : spoke / 64] |= std::uint64_t{condition} << (spoke % 64);
  }
  static bool has(ConstSet set, Member spoke) { return ((set[Words == 1 ? 0 : spoke / 64] >> (spoke % 64)) & 1U) != 0; }
  static auto all_of(ConstSet set) {
    return [set](std::size_t word) { return set[word]; };
  }
  static auto both(ConstSet set, ConstSet other) {
    return [set, other](std::size_t word) { return set[word] & other[word]; };
  }
  static auto outside(ConstSet set, ConstSet other) {
    return [set, other](std::size_t word) { return set[word] & ~other[word]; };
  }
  /// A word of the set of the spokes before `end`.
  static std::uint64_t before(Member end, std::size_t word) {
    if (Words != 1 && word != end / 64) return word < end / 64 ? ~std::uint64_t{0} : 0;
    return (std::uint64_t{1} << (end % 64)) - 1;
  }

  template <class WordAt>
  void add(Set set, WordAt&& word_at) const {
    for (std::size_t i = 0; i < words(); ++i) set[i] |= word_at(i);
  }
  void clear(Set set) const {
    for (std::size_t i = 0; i < words(); ++i) set[i] = 0;
  }
  template <class WordAt>
  bool is_empty(WordAt&& word_at) const {
    std::uint64_t any = 0;
    for (std::size_t i = 0; i < words(); ++i) any |= word_at(i);
    return any == 0;
  }
  template <class WordAt>
  bool has_two(WordAt&& word_at) const {
    return Words == 1 ? (word_at(0) & (word_at(0) - 1)) != 0 : count(word_at) > 1;
  }
  template <class WordAt>
  std::uint32_t count(WordAt&& word_at) const {
    std::uint32_t sum = 0;
    for (std::size_t i = 0; i < words(); ++i) sum += count_bits(word_at(i));
    return sum;
  }
  /// The first member, or `no_spoke`.
  template <class WordAt>
  Member first(WordAt&& word_at) const {
    for (std::size_t i = 0; i < words(); ++i) {
      if (const std::uint64_t word = word_at(i); word != 0) return spoke_at(i, word);
    }
    return no_spoke;
  }
  /// The first member that passes `test`, or `no_spoke`.
  template <class WordAt, class Test>
  Member first_of(WordAt&& word_at, Test&& test) const {
    Member last = no_spoke;
    return any(word_at, [&](Member member) { return test(last = member); }) ? last : Member{no_spoke};
  }
  /// Visits the members until `visit` returns true, and says whether it did. Each word is read once, when its turn
  /// comes.
  template <class WordAt, class Visit>
  [[gnu::always_inline]] bool any(WordAt&& word_at, Visit&& visit) const {
    for (std::size_t i = 0; i < words(); ++i) {
      for (std::uint64_t word = word_at(i); word != 0; word &= word - 1) {
        if (visit(spoke_at(i, word))) return true;
      }
    }
    return false;
  }
  template <class WordAt, class Visit>
  [[gnu::always_inline]] void each(WordAt&& word_at, Visit&& visit) const {
    for (std::size_t i = 0; i < words(); ++i) {
      for (std::uint64_t word = word_at(i); word != 0; word &= word - 1) visit(spoke_at(i, word));
    }
  }

 private:
  static Member spoke_at(std::size_t index, std::uint64_t word) {
    return Member{static_cast<std::uint32_t>(64 * index + static_cast<unsigned>(std::countr_zero(word)))};
  }

  std::size_t words_ = Words;
  std::vector<std::uint64_t> bits_;
};

}  // namespace dhom::detail
