#include <fmt/core.h>

#include "dhom/access.hpp"
#include "graph/graph.hpp"

namespace dhom {

Graph::Graph(std::size_t vertex_count, const std::vector<Edge>& edges) {
  if (vertex_count >= detail::no_vertex) {
    throw std::invalid_argument(
        fmt::format("a graph has at most {} vertices, not {}", detail::no_vertex - 1, vertex_count));
  }
  std::vector<detail::Edge> checked;
  checked.reserve(edges.size());
  for (const auto& [u, v] : edges) {
    if (u >= vertex_count || v >= vertex_count) {
      throw std::invalid_argument(
          fmt::format("edge {} joins {} and {}, but the graph has {} vertices", checked.size(), u, v, vertex_count));
    }
    checked.push_back({u, v});
  }
  lists_ = std::make_shared<const detail::Graph>(detail::Graph::from_edges(static_cast<Vertex>(vertex_count), checked));
}

std::size_t Graph::vertex_count() const { return detail::Access::lists_of(*this).vertex_count(); }

std::size_t Graph::edge_count() const { return detail::Access::lists_of(*this).edge_count(); }

std::vector<Edge> Graph::edges() const {
  std::vector<Edge> pairs;
  pairs.reserve(edge_count());
  for (const auto [u, v] : lists_->edges()) pairs.emplace_back(u, v);
  return pairs;
}

}  // namespace dhom
