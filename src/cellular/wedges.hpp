#pragma once

#include <array>

#include "cellular/anchored_graph.hpp"

/// Rows are wedges. Modulo the diamonds and K₂,₃s that have the anchor v as a pole, the walk v x w y is the wedge v x w
/// less the wedge v y w. If v and w are adjacent, a wedge is a triangle, and is named with its middle after its far
/// vertex. If not, it is the square that closes through their first common neighbour, the root, whose own wedge is
/// zero.
namespace dhom::detail {

/// The same walk, started at its last vertex.
inline Walk from_anchor(const Walk& walk) {
  const auto [a, b, c, d] = walk;
  if (std::max(a, c) >= std::max(b, d)) return a >= c ? walk : Walk{c, d, a, b};
  return b >= d ? Walk{b, c, d, a} : Walk{d, a, b, c};
}

/// Calls `use` with each of the walk's wedges that is not degenerate, its sign, and whether it is a triangle.
template <class Use>
void for_each_wedge(const AnchoredGraph& graph, const Walk& walk, Use&& use) {
  const auto [v, x, w, y] = from_anchor(walk);
  if (w == v || x == y) return;
  const bool has_chord = graph.near(v, w);
  for (const auto& [middle, sign] : {std::pair(x, 1), std::pair(y, -1)}) {
    if (middle == v || middle == w) continue;
    if (has_chord && middle < w) {
      use(Wedge{v, w, middle}, -sign, true);
    } else {
      use(Wedge{v, middle, w}, sign, has_chord);
    }
  }
}

/// For a wedge that is not a triangle.
inline Vertex root_of(const AnchoredGraph& graph, Wedge wedge) {
  const Vertex* spoke = graph.neighbours(wedge.anchor).data();
  if (const std::uint64_t* row = graph.bit_row(wedge.far)) {
    while (!AnchoredGraph::has_bit(row, *spoke)) ++spoke;
    return *spoke;
  }
  for (const Vertex* other = graph.neighbours(wedge.far).data(); *spoke != *other;) ++(*spoke < *other ? spoke : other);
  return *spoke;
}

/// The cell that a wedge's row stands for.
inline Walk cell_of(const AnchoredGraph& graph, RowId row) {
  const Wedge wedge = graph.wedge_of(row);
  return {wedge.anchor, wedge.middle, wedge.far,
          graph.near(wedge.anchor, wedge.far) ? wedge.far : root_of(graph, wedge)};
}

/// Calls `use` with the later end, the earlier end and the sign of each step. An edge points to its later end.
template <class Use>
void for_each_step(const Walk& walk, Use&& use) {
  for (std::size_t i = 0; i < 4; ++i) {
    const Vertex from = walk[i];
    const Vertex to = walk[(i + 1) % 4];
    if (from != to) use(std::max(from, to), std::min(from, to), from < to ? 1 : -1);
  }
}

/// The terms of one column: a shape has at most six faces, each of two wedges.
class Terms {
 public:
  void add(RowId row, int sign) { terms_[count_++] = {row, sign}; }
  void append_to(Columns& columns, Scalar p) { columns.add_column(std::span(terms_).first(count_), p); }

 private:
  std::array<Term, 12> terms_;
  std::size_t count_ = 0;
};

}  // namespace dhom::detail
