#pragma once

#include <span>
#include <vector>

#include "graph/graph.hpp"

namespace dhom::detail {

/// A graph whose vertex i stands for vertex `original[i]` of another.
struct Subgraph {
  Graph graph;
  std::vector<Vertex> original;
};

/// For each of `count` vertices, its position in `vertices`, or `no_vertex`.
std::vector<Vertex> positions_in(std::span<const Vertex> vertices, Vertex count);

/// `order` lists every vertex once.
Subgraph reordered(const Graph& graph, std::vector<Vertex> order);
/// The same, given each vertex's position in the order.
Graph reordered(const Graph& graph, std::span<const Vertex> order, std::span<const Vertex> position);

/// Adjacency lists, end to end.
struct Lists {
  std::vector<Vertex> sizes;
  std::vector<Vertex> targets;
};
/// The lists of `vertices`, renumbered by `position` and without the neighbours that have none.
Lists filtered_lists(const Graph& graph, std::span<const Vertex> vertices, std::span<const Vertex> position);
Graph graph_of(Lists lists);

/// The subgraph induced on `vertices`, which ascend. Its cost does not depend on the rest of the graph.
Subgraph induced(const Graph& graph, std::vector<Vertex> vertices);

}  // namespace dhom::detail
