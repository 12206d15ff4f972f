#include "persistence/analysis/shortest_paths.hpp"

#include <cmath>
#include <limits>
#include <numeric>
#include <queue>
#include <tuple>

#include "cluster/threads.hpp"
#include "support/union_find.hpp"

namespace dhom::detail::barcodes {
namespace {

/// A sum with its rounding error (Knuth's two-sum), so that a path is as long from either end, to the last bit.
struct PathLength {
  double rounded = std::numeric_limits<double>::infinity();
  double error = 0;

  [[nodiscard]] PathLength plus(double step) const {
    const double sum = rounded + step;
    const double part = sum - rounded;
    const double lost = (rounded - (sum - part)) + (step - part) + error;
    const double total = sum + lost;
    return {total, lost - (total - sum)};
  }
  bool operator<(const PathLength& other) const {
    return std::tie(rounded, error) < std::tie(other.rounded, other.error);
  }
};

struct WeightedLists {
  explicit WeightedLists(const Filtration& graph) : starts(std::size_t{graph.vertex_count} + 2, 0) {
    for (const ValuedEdge& edge : graph.edges) {
      for (const std::size_t end : {edge.first, edge.second}) ++starts[end + 2];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    steps.resize(2 * graph.edges.size());
    for (const auto& [u, v, value] : graph.edges) {
      steps[starts[u + std::size_t{1}]++] = {v, value};
      steps[starts[v + std::size_t{1}]++] = {u, value};
    }
  }

  std::vector<std::size_t> starts;
  std::vector<std::pair<Vertex, double>> steps;
};

/// Dijkstra's search, from one vertex after another.
class PathSearch {
 public:
  PathSearch(const WeightedLists& lists, double threshold)
      : lists_(lists), threshold_(threshold), lengths_(lists.starts.size()) {}

  void add_pairs_below(Vertex source, std::vector<ValuedEdge>& pairs) {
    lengths_[source] = {0, 0};
    queue_.push({{0, 0}, source});
    while (!queue_.empty()) {
      const Reached next = queue_.top();
      queue_.pop();
      if (lengths_[next.vertex] < next.length) continue;
      settled_.push_back(next.vertex);
      if (next.vertex < source) pairs.push_back({source, next.vertex, next.length.rounded});
      for (std::size_t at = lists_.starts[next.vertex]; at < lists_.starts[next.vertex + std::size_t{1}]; ++at) {
        const auto [to, step] = lists_.steps[at];
        const PathLength length = next.length.plus(step);
        if (!(length.rounded <= threshold_ && length < lengths_[to])) continue;
        lengths_[to] = length;
        queue_.push({length, to});
      }
    }
    for (const Vertex v : settled_) lengths_[v] = {};
    settled_.clear();
  }

 private:
  struct Reached {
    PathLength length;
    Vertex vertex;
    bool operator<(const Reached& other) const { return other.length < length; }
  };

  const WeightedLists& lists_;
  double threshold_;
  std::vector<PathLength> lengths_;
  std::priority_queue<Reached> queue_;
  std::vector<Vertex> settled_;
};

std::uint64_t connected_pairs(const Filtration& graph) {
  UnionFind components(graph.vertex_count);
  for (const ValuedEdge& edge : graph.edges) components.unite(edge.first, edge.second);
  std::vector<Vertex> sizes(graph.vertex_count, 0);
  std::uint64_t pairs = 0;
  for (Vertex v = 0; v < graph.vertex_count; ++v) pairs += sizes[components.find(v)]++;
  return pairs;
}

}  // namespace

Filtration shortest_paths_of(Cluster& cluster, Filtration graph, bool is_weighted, double threshold) {
  if (!is_weighted) {
    for (ValuedEdge& edge : graph.edges) edge.value = 1;
  }
  if (cluster.is_root() && std::isinf(threshold)) {
    cluster.context().memory.require(2 * connected_pairs(graph) * sizeof(ValuedEdge),
                                     "the distances of all pairs (a threshold keeps fewer)", 0);
  }
  cluster.broadcast_value(graph.vertex_count);
  cluster.broadcast(graph.edges);
  const WeightedLists lists(graph);
  const Vertex count = graph.vertex_count;
  const double seconds = 3e-8 * count * static_cast<double>(count + graph.edges.size());
  return {.vertex_count = count, .edges = on_threads(cluster, seconds, [&](Cluster& workers) {
                                   PathSearch search(lists, threshold);
                                   std::vector<ValuedEdge> pairs;
                                   for (Vertex v = 0; v < count; ++v) {
                                     if (!workers.is_dealt(v)) continue;
                                     workers.context().advance("shortest paths", v / static_cast<double>(count));
                                     search.add_pairs_below(v, pairs);
                                   }
                                   return workers.gather(std::move(pairs)).values;
                                 })};
}

}  // namespace dhom::detail::barcodes
