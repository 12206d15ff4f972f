#include "graph/subgraph.hpp"

#include <algorithm>

#include "support/union_find.hpp"

namespace dhom {

std::vector<Vertex> positions_in(std::span<const Vertex> vertices, Vertex count) {
  std::vector<Vertex> position(count, no_vertex);
  for (Vertex i = 0; i < vertices.size(); ++i) position[vertices[i]] = i;
  return position;
}

Subgraph reordered(const Graph& graph, std::vector<Vertex> order) {
  const Vertex count = graph.vertex_count();
  const std::vector<Vertex> position = positions_in(order, count);
  std::vector<std::uint64_t> offsets(std::size_t{count} + 1);
  for (Vertex v = 0; v < count; ++v) offsets[v + 1] = offsets[v] + graph.degree(order[v]);
  // Writing each vertex into its neighbours' lists, in the new order, leaves the lists sorted.
  std::vector<std::uint64_t> cursor(count);
  for (Vertex v = 0; v < count; ++v) cursor[v] = offsets[position[v]];
  std::vector<Vertex> targets(offsets.back());
  constexpr Vertex ahead = 4;
  for (Vertex v = 0; v < count; ++v) {
    if (count - v > 3 * ahead) {
      __builtin_prefetch(&graph.offsets()[order[v + 3 * ahead]]);
      __builtin_prefetch(graph.neighbours(order[v + 2 * ahead]).data());
      for (const Vertex x : graph.neighbours(order[v + ahead])) __builtin_prefetch(&cursor[x]);
      for (const Vertex x : graph.neighbours(order[v + ahead / 2])) __builtin_prefetch(&targets[cursor[x]], 1);
    }
    for (const Vertex x : graph.neighbours(order[v])) targets[cursor[x]++] = v;
  }
  return {Graph(std::move(offsets), std::move(targets)), std::move(order)};
}

Subgraph induced(const Graph& graph, std::vector<Vertex> vertices) {
  std::vector<std::uint64_t> offsets{0};
  offsets.reserve(vertices.size() + 1);
  std::vector<Vertex> targets;
  const bool is_large = vertices.size() * 16 > graph.vertex_count();
  const std::vector<Vertex> position = is_large ? positions_in(vertices, graph.vertex_count()) : std::vector<Vertex>();
  if (is_large) targets.reserve(graph.targets().size());
  for (const Vertex v : vertices) {
    if (is_large) {
      for (const Vertex x : graph.neighbours(v)) {
        if (position[x] != no_vertex) targets.push_back(position[x]);
      }
    } else if (graph.degree(v) > vertices.size()) {
      for (Vertex i = 0; i < vertices.size(); ++i) {
        if (graph.adjacent(v, vertices[i])) targets.push_back(i);
      }
    } else {
      for (const Vertex x : graph.neighbours(v)) {
        const auto at = std::ranges::lower_bound(vertices, x);
        if (at != vertices.end() && *at == x) targets.push_back(static_cast<Vertex>(at - vertices.begin()));
      }
    }
    offsets.push_back(targets.size());
  }
  return {Graph(std::move(offsets), std::move(targets)), std::move(vertices)};
}

std::vector<bool> spanning_forest(const Graph& graph) {
  std::vector<bool> in_forest(graph.edge_count());
  UnionFind components(graph.vertex_count());
  std::uint64_t edge = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    for (const Vertex x : graph.neighbours(v)) {
      if (x > v) break;
      if (components.unite(v, x)) in_forest[edge] = true;
      ++edge;
    }
  }
  return in_forest;
}

}  // namespace dhom
