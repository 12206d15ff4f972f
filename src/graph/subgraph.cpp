#include "graph/subgraph.hpp"

#include <algorithm>

namespace dhom::detail {

std::vector<Vertex> positions_in(std::span<const Vertex> vertices, Vertex count) {
  std::vector<Vertex> position(count, no_vertex);
  for (Vertex i = 0; i < vertices.size(); ++i) position[vertices[i]] = i;
  return position;
}

Subgraph reordered(const Graph& graph, std::vector<Vertex> order) {
  Graph result = reordered(graph, order, positions_in(order, graph.vertex_count()));
  return {std::move(result), std::move(order)};
}

Graph reordered(const Graph& graph, std::span<const Vertex> order, std::span<const Vertex> position) {
  const Vertex count = graph.vertex_count();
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
  return {std::move(offsets), std::move(targets)};
}

Lists filtered_lists(const Graph& graph, std::span<const Vertex> vertices, std::span<const Vertex> position) {
  std::size_t room = 1;
  for (const Vertex v : vertices) room += graph.degree(v);
  Lists lists{std::vector<Vertex>(vertices.size()), std::vector<Vertex>(room)};
  std::size_t count = 0;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const std::size_t start = count;
    for (const Vertex x : graph.neighbours(vertices[i])) {
      lists.targets[count] = position[x];
      count += position[x] != no_vertex ? 1U : 0U;
    }
    lists.sizes[i] = static_cast<Vertex>(count - start);
  }
  lists.targets.resize(count);
  return lists;
}

Graph graph_of(Lists lists) {
  std::vector<std::uint64_t> offsets(lists.sizes.size() + 1);
  for (std::size_t v = 0; v < lists.sizes.size(); ++v) offsets[v + 1] = offsets[v] + lists.sizes[v];
  return {std::move(offsets), std::move(lists.targets)};
}

namespace {

Graph induced_by_search(const Graph& graph, std::span<const Vertex> vertices) {
  std::vector<std::uint64_t> offsets{0};
  std::vector<Vertex> targets;
  for (const Vertex v : vertices) {
    if (graph.degree(v) > vertices.size()) {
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
  return {std::move(offsets), std::move(targets)};
}

}  // namespace

Subgraph induced(const Graph& graph, std::vector<Vertex> vertices) {
  Graph subgraph = vertices.size() * 16 > graph.vertex_count()
                       ? graph_of(filtered_lists(graph, vertices, positions_in(vertices, graph.vertex_count())))
                       : induced_by_search(graph, vertices);
  return {std::move(subgraph), std::move(vertices)};
}

}  // namespace dhom::detail
