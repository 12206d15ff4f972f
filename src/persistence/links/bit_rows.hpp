#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <utility>
#include <vector>

#include "support/vector_clones.hpp"

/// For a function whose callees must become part of each of its clones. Each copy costs seconds to compile, so the
/// large callees that gain nothing are marked noinline, and the members that only a kernel calls are declared inline,
/// which spares a copy that nothing would use. Clang refuses to combine the two attributes.
#ifdef __clang__
#define DHOM_SET_KERNEL DHOM_VECTOR_CLONES
#else
#define DHOM_SET_KERNEL [[gnu::flatten]] DHOM_VECTOR_CLONES
#endif

namespace dhom::detail::barcodes {

/// 256 members of a set. A DHOM_SET_KERNEL handles them in one instruction where the CPU allows.
struct alignas(32) Chunk {
  using Bits [[gnu::vector_size(32)]] = std::uint64_t;
  Bits bits{};
};

inline constexpr std::uint32_t no_member = ~std::uint32_t{0};

constexpr std::size_t chunks_for(std::size_t members) { return (members + 255) / 256; }

inline std::uint64_t word_of(const Chunk* set, std::size_t index) {
  return reinterpret_cast<const std::uint64_t*>(set)[index];
}
inline bool has(const Chunk* set, std::uint32_t member) {
  return (word_of(set, member / 64) >> (member % 64) & 1) != 0;
}
inline void insert(Chunk* set, std::uint32_t member) {
  reinterpret_cast<std::uint64_t*>(set)[member / 64] |= std::uint64_t{1} << (member % 64);
}
inline void erase(Chunk* set, std::uint32_t member) {
  reinterpret_cast<std::uint64_t*>(set)[member / 64] &= ~(std::uint64_t{1} << (member % 64));
}

/// The operations on sets of a given number of chunks. Several sets as arguments stand for their intersection.
struct SetAlgebra {
  std::size_t chunks = 0;

  void clear(Chunk* set) const {
    for (std::size_t i = 0; i < chunks; ++i) set[i].bits ^= set[i].bits;
  }
  /// Returns whether the result has a member, as `remove` does.
  template <class... Sets>
  bool assign(Chunk* target, const Sets*... sets) const {
    Chunk seen;
    for (std::size_t i = 0; i < chunks; ++i) seen.bits |= target[i].bits = (sets[i].bits & ...);
    return is_occupied(seen);
  }
  void unite(Chunk* target, const Chunk* set) const {
    for (std::size_t i = 0; i < chunks; ++i) target[i].bits |= set[i].bits;
  }
  template <class... Sets>
  bool remove(Chunk* target, const Sets*... sets) const {
    Chunk seen;
    for (std::size_t i = 0; i < chunks; ++i) seen.bits |= target[i].bits &= ~(sets[i].bits & ...);
    return is_occupied(seen);
  }
  /// Sets `target` to the members of `set` that are in none of the `others`.
  template <class... Sets>
  bool assign_without(Chunk* target, const Chunk* set, const Sets*... others) const {
    Chunk seen;
    for (std::size_t i = 0; i < chunks; ++i) seen.bits |= target[i].bits = set[i].bits & ~(others[i].bits | ...);
    return is_occupied(seen);
  }
  template <class... Sets>
  [[nodiscard]] bool any(const Sets*... sets) const {
    Chunk seen;
    for (std::size_t i = 0; i < chunks; ++i) seen.bits |= (sets[i].bits & ...);
    return is_occupied(seen);
  }
  template <class... Sets>
  [[nodiscard]] bool any_outside(const Chunk* excluded, const Sets*... sets) const {
    Chunk seen;
    for (std::size_t i = 0; i < chunks; ++i) seen.bits |= (sets[i].bits & ...) & ~excluded[i].bits;
    return is_occupied(seen);
  }
  template <class... Sets>
  [[nodiscard]] std::uint32_t count(const Sets*... sets) const {
    int total = 0;
    for (std::size_t i = 0; i < 4 * chunks; ++i) total += std::popcount((word_of(sets, i) & ...));
    return static_cast<std::uint32_t>(total);
  }
  /// The least member for which `test` holds, or `no_member`. The test may remove members, and may still meet them.
  template <class Test, class... Sets>
  std::uint32_t find(Test&& test, const Sets*... sets) const {
    for (std::size_t first = 0; first < chunks; first += 16) {
      for (std::uint64_t words = occupied_words(first, sets...); words != 0; words &= words - 1) {
        const std::size_t i = 4 * first + static_cast<std::size_t>(std::countr_zero(words));
        for (std::uint64_t word = (word_of(sets, i) & ...); word != 0; word &= word - 1) {
          const auto member = static_cast<std::uint32_t>(64 * i) + static_cast<std::uint32_t>(std::countr_zero(word));
          if (test(member)) return member;
        }
      }
    }
    return no_member;
  }
  template <class... Sets>
  [[nodiscard]] std::uint32_t first(const Sets*... sets) const {
    return find([](std::uint32_t) { return true; }, sets...);
  }
  template <class Visit, class... Sets>
  void for_each(Visit&& visit, const Sets*... sets) const {
    find([&](std::uint32_t member) { return visit(member), false; }, sets...);
  }
  /// Writes the members, and returns the end. It may write three more. Members are taken four at a time, since a branch
  /// for each would be hard to predict.
  template <class... Sets>
  std::uint32_t* list(std::uint32_t* out, const Sets*... sets) const {
    for (std::size_t first = 0; first < chunks; first += 16) {
      for (std::uint64_t words = occupied_words(first, sets...); words != 0; words &= words - 1) {
        const auto i = static_cast<std::uint32_t>(4 * first) + static_cast<std::uint32_t>(std::countr_zero(words));
        std::uint64_t word = (word_of(sets, i) & ...);
        std::uint32_t* next = std::exchange(out, out + std::popcount(word));
        do {  // NOLINT(cppcoreguidelines-avoid-do-while)
          for (int k = 0; k < 4; ++k, word &= word - 1)
            *next++ = 64 * i + static_cast<std::uint32_t>(std::countr_zero(word | std::uint64_t{1} << 63));
        } while (word != 0);
      }
    }
    return out;
  }

 private:
  /// Of 16 chunks from `first` on. This mask saves a branch that is hard to predict for each word.
  template <class... Sets>
  std::uint64_t occupied_words(std::size_t first, const Sets*... sets) const {
    Chunk occupied;
    Chunk weights{{1, 2, 4, 8}};
    for (std::size_t i = first; i < std::min(chunks, first + 16); ++i, weights.bits <<= 4) {
      occupied.bits |= weights.bits & ~reinterpret_cast<Chunk::Bits>((sets[i].bits & ...) == 0);
    }
    return union_of_words(occupied);
  }
  static std::uint64_t union_of_words(const Chunk& chunk) {
    using Half [[gnu::vector_size(16)]] = std::uint64_t;
    const Half half = Half{chunk.bits[0], chunk.bits[1]} | Half{chunk.bits[2], chunk.bits[3]};
    return half[0] | half[1];
  }
  static bool is_occupied(const Chunk& chunk) { return union_of_words(chunk) != 0; }
};

/// Sets of one width, end to end.
class BitRows {
 public:
  /// All are empty afterwards.
  void reset(std::size_t rows, std::size_t chunks) {
    chunks_ = chunks;
    lines_.assign((rows * chunks + 1) / 2, CacheLine{});
  }
  /// Their members are arbitrary afterwards.
  void reshape(std::size_t rows, std::size_t chunks) {
    chunks_ = chunks;
    if (2 * lines_.size() < rows * chunks) lines_.resize((rows * chunks + 1) / 2);
  }

  [[nodiscard]] SetAlgebra algebra() const { return {chunks_}; }
  Chunk* operator[](std::size_t row) { return reinterpret_cast<Chunk*>(lines_.data()) + row * chunks_; }
  const Chunk* operator[](std::size_t row) const {
    return reinterpret_cast<const Chunk*>(lines_.data()) + row * chunks_;
  }

 private:
  /// So that a row lies in as few as can be.
  struct alignas(64) CacheLine {
    std::array<Chunk, 2> chunks{};
  };

  std::size_t chunks_ = 0;
  std::vector<CacheLine> lines_;
};

/// GCC takes a function with vector clones for one that never throws, so such a function returns its exception.
template <class Action>
std::exception_ptr exception_of(Action&& action) noexcept {
  try {
    action();
  } catch (...) {
    return std::current_exception();
  }
  return nullptr;
}

inline void throw_if_any(const std::exception_ptr& exception) {
  if (exception) std::rethrow_exception(exception);
}

}  // namespace dhom::detail::barcodes
