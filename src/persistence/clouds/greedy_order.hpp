#pragma once

#include <cstddef>
#include <vector>

#include "persistence/clouds/near_search.hpp"
#include "persistence/values/points.hpp"

namespace dhom::detail::barcodes {

/// From vertex 0, each next vertex is the farthest from those before, and the least such.
struct GreedyOrder {
  std::vector<Vertex> vertices;
  /// How far each is from those before. The first is infinite.
  std::vector<double> radii;
  /// How far the farthest of the others is from them all, or 0.
  double cover_radius = 0;
};

/// The first `count`. `moves`, if given, gets an edge whenever a vertex finds a nearer one among those chosen.
GreedyOrder greedy_order(Context& context, const NearSearch& search, std::size_t count,
                         std::vector<ValuedEdge>* moves = nullptr);
/// For distances that are computed on demand. It asks for the row of each chosen vertex once, in order.
GreedyOrder greedy_order(Context& context, Vertex vertex_count, const DistanceRows& write_row, std::size_t count);

}  // namespace dhom::detail::barcodes
