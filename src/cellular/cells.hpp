#pragma once

#include <algorithm>

#include "cellular/anchored_graph.hpp"
#include "graph/chains.hpp"

namespace dhom::detail {

struct SignedCell {
  Polygon cell;
  int sign;
};

/// The one way in which a cell is written: from its last vertex, towards the later of that one's two neighbours. The
/// walk must be a square, or a triangle with one step that stays put.
inline SignedCell standard_cell(const Walk& walk) {
  Polygon cell = {no_vertex, no_vertex, no_vertex, no_vertex};
  std::size_t size = 0;
  for (std::size_t i = 0; i < 4; ++i) {
    if (walk[i] != walk[(i + 1) % 4]) cell[size++] = walk[i];
  }
  auto* const end = cell.data() + size;
  std::rotate(cell.data(), std::max_element(cell.data(), end), end);
  if (cell[1] > cell[size - 1]) return {cell, 1};
  std::swap(cell[1], cell[size - 1]);
  return {cell, -1};
}

/// A triangle repeats its last vertex.
inline Walk as_walk(const Polygon& cell) {
  return {cell[0], cell[1], cell[2], cell[3] == no_vertex ? cell[2] : cell[3]};
}

/// Calls `use` with every cell that has the wedge as one of its two halves, each as a walk. `common` is scratch space.
template <class Use>
void for_each_cell_through(const AnchoredGraph& graph, Wedge wedge, std::vector<Vertex>& common, Use&& use) {
  const auto through = [&](Vertex middle, Vertex far, bool with_triangle) {
    common.clear();
    graph.append_common(wedge.anchor, far, wedge.anchor, common);
    for (const Vertex other : common) {
      if (other != middle && (with_triangle || other != far)) use(Walk{wedge.anchor, middle, far, other});
    }
  };
  through(wedge.middle, wedge.far, true);
  if (graph.near(wedge.anchor, wedge.far)) through(wedge.far, wedge.middle, false);
}

}  // namespace dhom::detail
