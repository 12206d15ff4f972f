#include "persistence/vertex_order.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "persistence/unsaved_step.hpp"
#include "support/union_find.hpp"

namespace dhom::detail::barcodes {

/// Clusters merge along the earliest edges, and each is a chain of vertices. A limit on their size, which rises in
/// rounds, keeps them round where single linkage would string them out.
std::vector<Vertex> renumber_by_proximity(Context& context, Vertex vertex_count, std::span<ValuedEdge> edges) {
  UnsavedStep step(context, "sorting");
  constexpr std::size_t edges_per_vertex = 12;
  std::vector<Edge> joins;
  for (const ValuedEdge& edge : edges.first(std::min(edges.size(), edges_per_vertex * vertex_count))) {
    joins.push_back({edge.first, edge.second});
  }
  UnionFind clusters(vertex_count);
  std::vector<std::uint64_t> sizes(vertex_count, 1);
  std::vector<Vertex> next(vertex_count, no_vertex);
  std::vector<Vertex> last(vertex_count);
  std::iota(last.begin(), last.end(), 0U);
  for (std::uint64_t limit = 4; !joins.empty(); limit *= 4) {
    std::erase_if(joins, [&](const Edge& join) {
      step.tick();
      const Vertex a = clusters.find(join.first);
      const Vertex b = clusters.find(join.second);
      if (a == b || sizes[a] + sizes[b] > limit) return a == b;
      // A cluster is named by its least vertex, with which its chain begins.
      const auto [head, tail] = std::minmax(a, b);
      clusters.unite(a, b);
      sizes[head] += sizes[tail];
      next[std::exchange(last[head], last[tail])] = tail;
      return true;
    });
  }

  std::vector<Vertex> old_numbers;
  old_numbers.reserve(vertex_count);
  std::vector<Vertex> new_numbers(vertex_count);
  for (Vertex head = 0; head < vertex_count; ++head) {
    for (Vertex v = clusters.find(head) == head ? head : no_vertex; v != no_vertex; v = next[v]) {
      new_numbers[v] = static_cast<Vertex>(old_numbers.size());
      old_numbers.push_back(v);
    }
  }
  for (ValuedEdge& edge : edges) {
    step.tick();
    const Vertex a = new_numbers[edge.first];
    const Vertex b = new_numbers[edge.second];
    edge = {std::max(a, b), std::min(a, b), edge.value};
  }
  return old_numbers;
}

}  // namespace dhom::detail::barcodes
