#include "topology/cone.hpp"

#include <algorithm>

#include "graph/subgraph.hpp"
#include "support/error.hpp"

namespace dhom::detail {

GraphPart GraphPart::of(std::vector<Vertex> vertices, std::span<const Edge> edges) {
  GraphPart part{std::move(vertices), {}};
  for (const auto [u, v] : edges) {
    part.vertices.insert(part.vertices.end(), {u, v});
    if (u != v) part.edges.push_back({std::min(u, v), std::max(u, v)});
  }
  std::sort(part.vertices.begin(), part.vertices.end());
  part.vertices.erase(std::unique(part.vertices.begin(), part.vertices.end()), part.vertices.end());
  std::sort(part.edges.begin(), part.edges.end());
  part.edges.erase(std::unique(part.edges.begin(), part.edges.end()), part.edges.end());
  return part;
}

Graph GraphPart::graph() const {
  const std::vector<Vertex> place = positions_in(vertices, vertices.empty() ? 0 : vertices.back() + 1);
  std::vector<Edge> renumbered = edges;
  for (Edge& edge : renumbered) edge = {place[edge.first], place[edge.second]};
  return Graph::from_edges(static_cast<Vertex>(vertices.size()), renumbered);
}

Graph with_long_cone(const Graph& graph, const GraphPart& part) {
  const Vertex first_copy = graph.vertex_count();
  if (part.vertices.size() + first_copy + 1 >= no_vertex)
    fail(ExitStatus::too_large, "the graph and its subgraph have too many vertices together");
  const auto apex = static_cast<Vertex>(first_copy + part.vertices.size());
  std::vector<Edge> edges = graph.edges();
  for (const auto [u, v] : part.graph().edges()) edges.push_back({first_copy + u, first_copy + v});
  for (Vertex copy = first_copy; copy < apex; ++copy)
    edges.insert(edges.end(), {{part.vertices[copy - first_copy], copy}, {copy, apex}});
  return Graph::from_edges(apex + 1, edges);
}

}  // namespace dhom::detail
