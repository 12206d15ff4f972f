#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "graph/graph.hpp"
#include "graph/vertex_map.hpp"

namespace dhom::detail::cubes {

/// The neighbours before `v`. A *place* is an index into them.
inline std::span<const Vertex> earlier_neighbours(const Graph& graph, Vertex v) {
  const std::span<const Vertex> all = graph.neighbours(v);
  return {all.begin(), std::lower_bound(all.begin(), all.end(), v)};
}

/// In a square-rigid graph: the corner opposite `middle` in the square through a–middle–b, or `no_vertex`.
Vertex opposite_corner(const Graph& graph, Vertex middle, Vertex a, Vertex b);

/// A triangle, or a K₂,₃ as its two poles and then its three middles.
using Obstruction = std::vector<Vertex>;

/// Finds the squares whose last vertex is a given anchor.
class SquareFinder {
 public:
  struct Square {
    std::uint32_t high;  ///< the places of the anchor's two neighbours in it
    std::uint32_t low;
    Vertex far;
  };

  SquareFinder(const Graph& graph, bool hashes_marks) : graph_(graph), marks_(graph.vertex_count(), hashes_marks) {}

  /// Returns an obstruction whose last vertex is the anchor, if there is one. The squares are then incomplete.
  std::optional<Obstruction> search(Vertex anchor);
  /// By `high`, and then by `low`.
  [[nodiscard]] const std::vector<Square>& squares() const { return squares_; }

 private:
  /// The place of a neighbour whose list is much longer than all the others, or else the number of places. Of that
  /// list, only what the other neighbours reach goes into `hub_list_`.
  std::size_t set_hub_aside(Vertex anchor, std::span<const Vertex> around);
  std::optional<Obstruction> follow_paths(Vertex anchor, std::span<const Vertex> around);

  const Graph& graph_;
  VertexMap<std::uint32_t> marks_;  // 0 between searches
  std::vector<Vertex> marked_;
  std::vector<Vertex> hub_list_;
  std::vector<Square> squares_;
};

}  // namespace dhom::detail::cubes
