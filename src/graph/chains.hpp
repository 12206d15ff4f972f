#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

#include "algebra/field.hpp"
#include "algebra/integer_codes.hpp"
#include "graph/graph.hpp"

namespace dhom::detail {

/// An oriented cell of any degree, as its vertices. An edge runs from its first, and a triangle or 4-cycle is in cyclic
/// order. A 3-cell has the images of the vertices of one of the five shapes' layouts; their number, from 4 to 8, tells
/// the shape. A higher cell is a cube, with its corners in binary order.
using Cell = std::span<const Vertex>;

/// Cells as keys, padded with `no_vertex`: up to degree 2, and in degree 3.
using Polygon = std::array<Vertex, 4>;
using Solid = std::array<Vertex, 8>;

/// Without the padding.
inline Cell corners(Cell cell) { return {cell.begin(), std::find(cell.begin(), cell.end(), no_vertex)}; }

template <class Key>
Key padded(Cell cell) {
  Key key;
  for (std::size_t i = 0; i < key.size(); ++i) key[i] = i < cell.size() ? cell[i] : no_vertex;
  return key;
}

/// It lasts until its chain changes.
struct ChainTerm {
  Cell cell;
  Scalar coefficient;
};

/// A term that owns its cell.
struct PolygonTerm {
  Polygon cell;
  Scalar coefficient;
};

/// A chain or a cochain, of any degree. A cell appears once, in one of its orientations; the other has the opposite
/// coefficient.
class Chain {
 public:
  struct Iterator {
    const Chain* chain;
    std::size_t index;

    ChainTerm operator*() const { return (*chain)[index]; }
    void operator++() { ++index; }
    bool operator==(const Iterator&) const = default;
  };

  Chain() = default;
  Chain(std::initializer_list<PolygonTerm> terms);

  /// `cell` may be padded, and must not be of this chain.
  void add(Cell cell, Scalar coefficient);
  void add(std::initializer_list<Vertex> cell, Scalar coefficient) { add(Cell(cell), coefficient); }
  /// Each vertex v becomes `names[v]`.
  void rename(std::span<const Vertex> names);
  /// By their cells.
  void sort();

  [[nodiscard]] std::size_t size() const { return rows_.size() / (1 + width_); }
  [[nodiscard]] bool empty() const { return rows_.empty(); }
  ChainTerm operator[](std::size_t index) const {
    const std::uint32_t* const row = &rows_[index * (1 + width_)];
    return {corners({row + 1, width_}), row[0]};
  }
  [[nodiscard]] Iterator begin() const { return {this, 0}; }
  [[nodiscard]] Iterator end() const { return {this, size()}; }

  /// To send it as plain data: `unpack` takes one chain off the front of what `pack` has appended.
  void pack(std::vector<std::uint32_t>& words) const;
  static Chain unpack(std::span<const std::uint32_t>& words);

 private:
  std::size_t width_ = 0;            ///< of the largest cell
  std::vector<std::uint32_t> rows_;  ///< for each term, its coefficient and its padded cell
};

/// Independent homology classes of one degree. Cocycle i is 1 on cycle i and 0 on the other cycles.
struct DualBases {
  std::vector<Chain> cycles;
  std::vector<Chain> cocycles;
  /// Over the integers: each cycle's order, or 0 if that is infinite. Its cocycle is one modulo that number.
  std::vector<Integer> orders{};
  IntegerCodes codes{};  ///< over the integers, what the coefficients stand for
};

/// By degree, in the vertices of the input graph. The bases of degree 0 are left empty.
using Generators = std::vector<DualBases>;

}  // namespace dhom::detail
