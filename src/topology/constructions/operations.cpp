#include "topology/constructions/operations.hpp"

#include "graph/families.hpp"
#include "graph/families_builder.hpp"
#include "graph/subgraph.hpp"
#include "support/union_find.hpp"

namespace dhom::detail::families {

Graph strong_product(const Graph& left, const Graph& right) {
  const std::uint64_t width = right.vertex_count();
  Builder builder(real(left.vertex_count()) * real(width),
                  real(left.edge_count()) * real(width + 2 * right.edge_count()) +
                      real(left.vertex_count()) * real(right.edge_count()));
  for (Vertex a = 0; a < left.vertex_count(); ++a) builder.add_copy(right, a * width);
  for (const auto [u, v] : left.edges()) {
    for (Vertex b = 0; b < width; ++b) {
      builder.join(u * width + b, v * width + b);
      for (const Vertex c : right.neighbours(b)) builder.join(u * width + b, v * width + c);
    }
  }
  return builder.finish();
}

Graph join(const Graph& left, const Graph& right) {
  const std::uint64_t first = left.vertex_count();
  Builder builder(real(first + right.vertex_count()),
                  real(left.edge_count() + right.edge_count()) + real(first) * real(right.vertex_count()));
  builder.add_copy(left, 0);
  builder.add_copy(right, first);
  for (Vertex u = 0; u < first; ++u) {
    for (Vertex v = 0; v < right.vertex_count(); ++v) builder.join(u, first + v);
  }
  return builder.finish();
}

Graph mapping_cylinder(const Graph& source, const Graph& target, std::span<const Vertex> images, std::uint64_t length) {
  if (length == 0) fail(ExitStatus::bad_input, "a cone or a cylinder has length at least 1, not 0");
  const std::uint64_t width = source.vertex_count();
  const std::uint64_t layers = width == 0 ? 0 : length;
  Builder builder(real(layers) * real(width) + real(target.vertex_count()),
                  real(layers) * real(source.edge_count() + width) + real(target.edge_count()));
  const std::uint64_t end = layers * width;
  for (std::uint64_t layer = 0; layer < layers; ++layer) builder.add_copy(source, layer * width);
  builder.add_copy(target, end);
  for (std::uint64_t v = 0; v < end; ++v) builder.join(v, v + width < end ? v + width : end + images[v % width]);
  return builder.finish();
}

Graph cone(const Graph& graph, std::uint64_t length) {
  return mapping_cylinder(graph, path(1), std::vector<Vertex>(graph.vertex_count()), length);
}

Graph power(Context& context, const Graph& graph, std::uint64_t steps) {
  Lists lists;
  std::vector<Vertex> reached_from(graph.vertex_count(), no_vertex);
  std::vector<Vertex> ball;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if (v % 64 == 0) context.poll();
    ball = {reached_from[v] = v};
    for (std::uint64_t step = 0, next = 0; step < steps && next < ball.size(); ++step) {
      for (const std::size_t end = ball.size(); next < end; ++next) {
        for (const Vertex w : graph.neighbours(ball[next])) {
          if (std::exchange(reached_from[w], v) != v) ball.push_back(w);
        }
      }
    }
    std::sort(ball.begin() + 1, ball.end());
    if (const std::size_t size = lists.targets.size() + ball.size(); size > lists.targets.capacity()) {
      context.memory.require(2 * size * sizeof(Vertex), "the generated graph", 0);
      lists.targets.reserve(2 * size);
    }
    lists.targets.insert(lists.targets.end(), ball.begin() + 1, ball.end());
    lists.sizes.push_back(static_cast<Vertex>(ball.size() - 1));
  }
  return graph_of(std::move(lists));
}

Quotient quotient(const Graph& graph, std::span<const Vertex> partners) {
  const Vertex count = graph.vertex_count();
  if (partners.size() != count)
    fail(ExitStatus::bad_input, "a quotient has {} partners for {} vertices", partners.size(), count);
  UnionFind classes(count);
  for (Vertex v = 0; v < count; ++v) {
    if (partners[v] >= count) fail(ExitStatus::bad_input, "the partner of {} is no vertex of the graph", v);
    classes.unite(v, partners[v]);
  }
  Quotient result;
  for (Vertex v = 0; v < count; ++v) {
    const Vertex first = classes.find(v);
    result.images.push_back(first == v ? static_cast<Vertex>(result.representatives.size()) : result.images[first]);
    if (first == v) result.representatives.push_back(v);
    if (partners[v] == v) result.representatives[result.images[v]] = v;
  }
  std::vector<Edge> edges = graph.edges();
  for (Edge& edge : edges) edge = {result.images[edge.first], result.images[edge.second]};
  result.graph = Graph::from_edges(static_cast<Vertex>(result.representatives.size()), edges);
  return result;
}

}  // namespace dhom::detail::families
