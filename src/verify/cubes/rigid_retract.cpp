#include "verify/cubes/rigid_retract.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace dhom::detail::verify {
namespace {

std::vector<Vertex> neighbours_left(const Graph& graph, Vertex v, const std::vector<bool>& is_gone) {
  std::vector<Vertex> left;
  for (const Vertex x : graph.neighbours(v)) {
    if (!is_gone[x]) left.push_back(x);
  }
  return left;
}

bool has_dominator(const Graph& graph, const std::vector<Vertex>& around) {
  return std::any_of(around.begin(), around.end(), [&](Vertex w) {
    return std::all_of(around.begin(), around.end(), [&](Vertex x) { return x == w || graph.adjacent(w, x); });
  });
}

Graph without_dominated(Context& context, const Graph& graph, const std::vector<bool>& is_kept) {
  std::vector<bool> is_gone(graph.vertex_count());
  std::vector<Vertex> suspects(graph.vertex_count());
  std::iota(suspects.begin(), suspects.end(), 0);
  while (!suspects.empty()) {
    context.poll();
    for (const Vertex v : std::exchange(suspects, {})) {
      if (is_kept[v] || is_gone[v]) continue;
      const std::vector<Vertex> around = neighbours_left(graph, v, is_gone);
      is_gone[v] = has_dominator(graph, around);
      if (is_gone[v]) suspects.insert(suspects.end(), around.begin(), around.end());
    }
    std::sort(suspects.begin(), suspects.end());
    suspects.erase(std::unique(suspects.begin(), suspects.end()), suspects.end());
  }
  std::vector<Edge> edges = graph.edges();
  std::erase_if(edges, [&](Edge edge) { return is_gone[edge.first] || is_gone[edge.second]; });
  return Graph::from_edges(graph.vertex_count(), edges);
}

/// Follows the paths v–x–w in which v has the greatest degree. In a K₂,₃, v is a pole or else a middle.
std::vector<Vertex> obstruction_at(const Graph& graph, Vertex v) {
  const auto is_lesser = [&](Vertex x) { return std::pair(graph.degree(x), x) < std::pair(graph.degree(v), v); };
  std::vector<std::pair<Vertex, Vertex>> paths;
  for (const Vertex x : graph.neighbours(v)) {
    if (!is_lesser(x)) continue;
    for (const Vertex w : graph.neighbours(x)) {
      if (is_lesser(w)) paths.emplace_back(w, x);
    }
  }
  std::sort(paths.begin(), paths.end());
  std::map<std::pair<Vertex, Vertex>, Vertex> squares;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const auto [w, x] = paths[i];
    if (graph.adjacent(v, w)) return {v, x, w};
    if (i == 0 || paths[i - 1].first != w) continue;
    const Vertex y = paths[i - 1].second;
    if (i > 1 && paths[i - 2].first == w) return {v, w, x, y, paths[i - 2].second};
    if (const auto [known, is_new] = squares.try_emplace({x, y}, w); !is_new) return {x, y, v, w, known->second};
  }
  return {};
}

}  // namespace

Graph rigid_retract(Cluster& cluster, const Subject& subject, int degree, const std::vector<bool>& is_kept) {
  Graph graph = without_dominated(cluster.context(), subject.graph, is_kept);
  Vertex first = no_vertex;
  for (Vertex v = 0; v < graph.vertex_count() && first == no_vertex; ++v) {
    if (v % 1024 == 0) cluster.context().poll();
    if (cluster.is_dealt(v) && !obstruction_at(graph, v).empty()) first = v;
  }
  cluster.min_each(std::span(&first, 1));
  if (first == no_vertex) return graph;
  const std::vector<Vertex> found = obstruction_at(graph, first);
  subject.refute(fmt::format("cubes prove nothing in degree {}, since the graph keeps the {} {}", degree,
                             found.size() == 3 ? "triangle" : "K2,3", subject.text(found)));
}

}  // namespace dhom::detail::verify
