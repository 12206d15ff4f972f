#pragma once

#include <span>
#include <vector>

#include "graph/graph.hpp"

namespace dhom::detail {

/// A subgraph, induced or not, in the vertices of its graph.
struct GraphPart {
  std::vector<Vertex> vertices;  ///< ascending
  std::vector<Edge> edges;       ///< first < second, ascending; their ends are among the vertices

  /// The ends of the edges count as vertices. Repeats and directions are dropped, and a loop only names its vertex.
  static GraphPart of(std::vector<Vertex> vertices, std::span<const Edge> edges);
  /// With vertex i for `vertices[i]`.
  [[nodiscard]] Graph graph() const;
};

/// The graph with a cone of length 2 on the part: a copy of the part, whose vertices are joined to their originals and
/// to an apex. The copies follow the graph's vertices, and the apex is last. Up to degree 3 its reduced homology is
/// that of the pair, so b₀ is one more than the pair's: see docs/theory/pairs.md.
Graph with_long_cone(const Graph& graph, const GraphPart& part);

}  // namespace dhom::detail
