#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace dhom::detail::topology {

/// Sets of small numbers, all of one width.
class LinkBits {
 public:
  void reset(std::size_t rows, std::size_t columns) {
    width_ = (columns + 63) / 64;
    words_.assign(rows * width_, 0);
  }
  [[nodiscard]] std::size_t width() const { return width_; }
  std::uint64_t* operator[](std::size_t row) { return words_.data() + row * width_; }

  [[nodiscard]] bool has(std::size_t row, std::uint32_t column) const {
    return (words_[row * width_ + column / 64] >> (column % 64) & 1U) != 0;
  }
  void insert(std::size_t row, std::uint32_t column) { (*this)[row][column / 64] |= std::uint64_t{1} << (column % 64); }
  void clear(std::size_t row) {
    if (width_ == 1) {
      words_[row] = 0;
    } else {
      std::fill_n((*this)[row], width_, 0);
    }
  }
  void assign(std::size_t row, std::span<const std::uint32_t> columns) {
    clear(row);
    for (const std::uint32_t column : columns) insert(row, column);
  }
  /// Whether the row grew.
  bool unite(std::size_t row, const std::uint64_t* other) {
    std::uint64_t gained = 0;
    std::uint64_t* const words = (*this)[row];
    for (std::size_t i = 0, width = width_; i < width; ++i) {
      gained |= other[i] & ~words[i];
      words[i] |= other[i];
    }
    return gained != 0;
  }

 private:
  std::size_t width_ = 0;
  std::vector<std::uint64_t> words_;
};

/// The least member of word number `index` of a row. The word must not be 0.
inline std::uint32_t first_member(std::size_t index, std::uint64_t word) {
  return static_cast<std::uint32_t>(64 * index) + static_cast<std::uint32_t>(std::countr_zero(word));
}

}  // namespace dhom::detail::topology
