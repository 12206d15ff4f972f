#include "persistence/edge_order.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <span>
#include <tuple>

#include "persistence/clouds/near_search.hpp"
#include "persistence/unsaved_step.hpp"

namespace dhom::detail::barcodes {
namespace {

constexpr double greatest_value = std::numeric_limits<double>::max();

/// Cuts a range of values into equal parts, in a way that keeps their order.
class Buckets {
 public:
  Buckets(double least, double most, std::size_t count) : least_(least), last_(static_cast<double>(count - 1)) {
    const double scale = last_ / (most - least);
    scale_ = std::isfinite(scale) ? scale : 0;
  }
  std::size_t operator()(double value) const {
    // Infinity times a scale of 0 is NaN, for which std::min gives its first argument.
    return static_cast<std::uint32_t>(std::min(last_, (value - least_) * scale_));
  }

 private:
  double least_;
  double last_;
  double scale_;
};

/// Tied edges enter vertex by vertex, which keeps the graphs between them simple.
bool enters_before(const ValuedEdge& a, const ValuedEdge& b) {
  return std::tie(a.value, a.first, a.second) < std::tie(b.value, b.first, b.second);
}

void sort_by_comparison(std::span<ValuedEdge> edges) {
  if (!std::is_sorted(edges.begin(), edges.end(), enters_before)) {
    std::sort(edges.begin(), edges.end(), [](const auto& a, const auto& b) { return enters_before(a, b); });
  }
}

/// A counting sort leaves few edges out of place, and insertion moves those.
void sort_bucket(std::span<ValuedEdge> edges, std::vector<ValuedEdge>& copy, std::vector<std::uint32_t>& ends) {
  constexpr std::size_t short_run = 24;
  constexpr std::size_t most_copied = 1 << 20;
  if (edges.size() <= short_run || edges.size() > most_copied) return sort_by_comparison(edges);
  double least = greatest_value;
  double most = 0;
  for (const ValuedEdge& edge : edges) {
    least = std::min(least, edge.value);
    most = std::max(most, edge.value);
  }
  const Buckets bucket_of(least, most, 2 * edges.size());
  copy.assign(edges.begin(), edges.end());
  ends.assign(2 * edges.size() + 1, 0);
  std::uint32_t longest = 0;
  for (const ValuedEdge& edge : copy) longest = std::max(longest, ++ends[bucket_of(edge.value) + 1]);
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  for (const ValuedEdge& edge : copy) edges[ends[bucket_of(edge.value)]++] = edge;
  for (std::size_t i = 0, first = 0; longest > short_run && i + 1 < ends.size(); first = ends[i++]) {
    if (ends[i] - first > short_run) sort_by_comparison(edges.subspan(first, ends[i] - first));
  }
  for (std::size_t i = 1; i < edges.size(); ++i) {
    if (edges[i - 1].value < edges[i].value) continue;
    for (std::size_t at = i; at > 0 && enters_before(edges[at], edges[at - 1]); --at)
      std::swap(edges[at], edges[at - 1]);
  }
}

/// `for_each_edge` calls its argument with the greater end, the lesser end and the value of each edge.
template <class ForEachEdge>
std::vector<ValuedEdge> sorted_up_to_first_star(Context& context, Vertex vertex_count, double threshold,
                                                ForEachEdge&& for_each_edge) {
  std::vector<double> farthest(vertex_count, 0);
  std::vector<Vertex> degrees(vertex_count, 0);
  double most = 0;
  std::size_t count = 0;
  for_each_edge([&](Vertex u, Vertex v, double value) {
    if (value > threshold) return;
    farthest[u] = std::max(farthest[u], value);
    farthest[v] = std::max(farthest[v], value);
    ++degrees[u];
    ++degrees[v];
  });
  Vertex centre = no_vertex;
  for (Vertex v = 0; v < vertex_count; ++v) {
    count += degrees[v];
    most = std::max(most, farthest[v]);
    if (degrees[v] + 1 == vertex_count && (centre == no_vertex || farthest[v] < farthest[centre])) centre = v;
  }
  if (centre != no_vertex) most = farthest[centre];
  const auto is_kept = [&](Vertex u, Vertex v, double value) {
    return value < most || (value == most && (centre == no_vertex || u == centre || v == centre));
  };

  const std::size_t bucket_count = std::clamp<std::size_t>(count / 4096, 1, 4096);
  const Buckets bucket_of(0, most, bucket_count);
  std::vector<std::size_t> ends(bucket_count + 1, 0);
  for_each_edge(
      [&](Vertex u, Vertex v, double value) { ends[bucket_of(value) + 1] += is_kept(u, v, value) ? 1U : 0U; });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  context.memory.require(ends.back() * sizeof(ValuedEdge), "the edges in order", 0);
  std::vector<ValuedEdge> edges(ends.back());
  for_each_edge([&](Vertex u, Vertex v, double value) {
    // Adding 0 takes the sign from a zero.
    if (is_kept(u, v, value)) edges[ends[bucket_of(value)]++] = {u, v, value + 0.0};
  });
  constexpr std::size_t buckets_per_piece = 16;
  const auto sort_piece = [&](std::size_t piece) {
    std::vector<ValuedEdge> copy;
    std::vector<std::uint32_t> inner_ends;
    for (std::size_t i = piece * buckets_per_piece; i < std::min(bucket_count, (piece + 1) * buckets_per_piece); ++i) {
      const std::size_t first = i == 0 ? 0 : ends[i - 1];
      sort_bucket(std::span(edges).subspan(first, ends[i] - first), copy, inner_ends);
    }
  };
  UnsavedStep(context, "sorting")
      .for_each_piece((bucket_count + buckets_per_piece - 1) / buckets_per_piece,
                      1.5e-8 * static_cast<double>(edges.size()), false, sort_piece);
  return edges;
}

/// Computes each distance at most once. With a low threshold only the edges are kept.
void take_distances(Context& context, Filtration& filtration, double threshold) {
  const AllPairs pairs(filtration);
  const bool keeps_all =
      threshold == greatest_value || (filtration.points && share_up_to(pairs.sample(context, 1024), threshold) > 0.5);
  if (keeps_all) return hold_distances(context, filtration);
  if (filtration.points) {
    filtration.edges = pairs_within(context, NearSearch(context, pairs), threshold);
    return;
  }
  const UnsavedStep step(context, "distances");
  std::vector<double> row(filtration.vertex_count);
  for (Vertex u = 1; u < filtration.vertex_count; ++u) {
    step.advance(0.5 * u * u / pairs.pair_count());
    filtration.distances_below(u, std::span(row).first(u));
    for (Vertex v = 0; v < u; ++v) {
      if (row[v] <= threshold) filtration.edges.push_back({u, v, row[v]});
    }
  }
}

}  // namespace

std::vector<ValuedEdge> edges_in_order(Context& context, Filtration filtration, double threshold) {
  threshold = std::min(threshold, greatest_value);
  const Vertex n = filtration.vertex_count;
  if (filtration.distances_below && n > 1) take_distances(context, filtration, threshold);
  UnsavedStep step(context, "sorting");
  if (filtration.distances.empty()) {
    return sorted_up_to_first_star(context, n, threshold, [&](auto&& visit) {
      for (const auto& [u, v, value] : filtration.edges) {
        step.tick();
        visit(std::max(u, v), std::min(u, v), value);
      }
    });
  }
  return sorted_up_to_first_star(context, n, threshold, [&](auto&& visit) {
    const double* value = filtration.distances.data();
    for (Vertex u = 1; u < n; ++u) {
      if (u % 256 == 0) step.advance();
      for (Vertex v = 0; v < u; ++v) visit(u, v, *value++);
    }
  });
}

}  // namespace dhom::detail::barcodes
