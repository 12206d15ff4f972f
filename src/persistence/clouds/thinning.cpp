#include "persistence/clouds/thinning.hpp"

#include <algorithm>
#include <cmath>

#include "cluster/threads.hpp"
#include "persistence/clouds/greedy_order.hpp"
#include "persistence/clouds/nearest_neighbours.hpp"
#include "persistence/clouds/sparse_filtration.hpp"
#include "persistence/values/point_distances.hpp"
#include "persistence/values/weights.hpp"

namespace dhom::detail {
namespace barcodes {
namespace {

/// As in `--epsilon 0.5` or `epsilon=0.5`: a number has no quotes.
template <class Number>
std::string numeric_option(const Wording& wording, std::string_view name, Number value) {
  std::string text = wording.option(name, fmt::format("{}", value));
  std::erase(text, '"');
  if (text.starts_with("--")) std::replace(text.begin(), text.end(), '_', '-');
  return text;
}

void require_all_distances(Filtration& filtration, const std::string& option) {
  if (AllPairs::suits(filtration)) return;
  const std::uint64_t pairs = pair_index(filtration.vertex_count, 0);
  if (filtration.edges.size() != pairs) {
    fail(ExitStatus::bad_input,
         "{} needs all the distances, as of points or a dense matrix, but only {} of {} are given", option,
         filtration.edges.size(), pairs);
  }
  std::vector<double> triangle(pairs);
  for (const auto& [u, v, value] : filtration.edges) triangle[pair_index(std::max(u, v), std::min(u, v))] = value;
  filtration = {.vertex_count = filtration.vertex_count, .distances = std::move(triangle)};
}

void require_metric(Filtration& filtration, const std::string& option) {
  require_all_distances(filtration, option);
  if (std::find(filtration.distances.begin(), filtration.distances.end(), HUGE_VAL) != filtration.distances.end())
    fail(ExitStatus::bad_input, "{} needs a metric, but some distances are missing or infinite", option);
  if (!filtration.points || (filtration.points->is_plain() && is_true_metric(filtration.points->metric()))) return;
  const Metric metric = filtration.points->metric();
  fail(ExitStatus::bad_input,
       "{} needs a metric, but {} breaks the triangle inequality; euclidean, manhattan, chebyshev, angular, hamming, "
       "jaccard, canberra and minkowski from the exponent 1 on do not",
       option,
       metric.kind == Metric::Kind::minkowski ? fmt::format("minkowski:{}", metric.exponent)
                                              : metric_names()[static_cast<std::size_t>(metric.kind)]);
}

/// `edges` are between the distinct points, and become those between all their copies.
std::vector<ValuedEdge> edges_of_copies(Context& context, std::span<const ValuedEdge> edges,
                                        std::span<const Vertex> firsts) {
  std::vector<std::vector<Vertex>> copies(firsts.size());
  std::uint64_t count = 0;
  for (Vertex v = 0; v < firsts.size(); ++v) {
    count += copies[firsts[v]].size();
    copies[firsts[v]].push_back(v);
  }
  for (const ValuedEdge& edge : edges) count += copies[edge.first].size() * copies[edge.second].size();
  context.memory.require(count * sizeof(ValuedEdge), "the edges of repeated points", 0);
  std::vector<ValuedEdge> all;
  all.reserve(count);
  for (Vertex v = 0; v < firsts.size(); ++v) {
    for (std::size_t i = 0; copies[firsts[v]][i] < v; ++i) all.push_back({v, copies[firsts[v]][i], 0});
  }
  for (const ValuedEdge& edge : edges) {
    for (const Vertex u : copies[edge.first]) {
      for (const Vertex v : copies[edge.second]) all.push_back({u, v, edge.value});
    }
  }
  return all;
}

/// Searches among the distinct points only.
Filtration with_fewer_pairs(Context& context, Filtration filtration, const Thinning& thinning, double threshold,
                            const Wording& wording) {
  const std::vector<Vertex> firsts = first_copies(context, AllPairs(filtration));
  const std::vector<Vertex> distinct = distinct_vertices(firsts);
  if (distinct.size() < firsts.size()) filtration = restricted_to(context, filtration, distinct);
  const AllPairs pairs(filtration);
  const NearSearch search(context, pairs);
  Filtration few;
  if (thinning.epsilon) {
    few = sparse_filtration(context, search, *thinning.epsilon, threshold,
                            numeric_option(wording, "epsilon", *thinning.epsilon),
                            [&](Vertex v) { return wording.vertex(distinct[v]); });
  } else {
    std::vector<Vertex> copies(firsts.size(), 0);
    for (const Vertex first : firsts) ++copies[first];
    std::erase(copies, 0U);
    few.edges = nearest_pairs(context, search, copies, thinning.neighbours.value_or(1), threshold);
  }
  few.vertex_count = static_cast<Vertex>(firsts.size());
  if (distinct.size() == firsts.size()) return few;

  for (ValuedEdge& edge : few.edges) edge = {distinct[edge.first], distinct[edge.second], edge.value};
  if (thinning.keeps_copies) return {few.vertex_count, edges_of_copies(context, few.edges, firsts)};
  for (Vertex v = 0; v < firsts.size(); ++v) {
    if (firsts[v] != v) few.edges.push_back({v, firsts[v], 0});
  }
  if (few.retirements.empty()) return few;
  std::vector<double> retirements(firsts.size(), 0);
  for (std::size_t i = 0; i < distinct.size(); ++i) retirements[distinct[i]] = few.retirements[i];
  few.retirements = std::move(retirements);
  return few;
}

}  // namespace
}  // namespace barcodes

void Thinning::check(const Wording& wording) const {
  using barcodes::numeric_option;
  if (neighbours == 0U)
    fail(ExitStatus::bad_input, "{}: at least 1 is needed", numeric_option(wording, "neighbours", 0));
  if (n_perm == 0U) fail(ExitStatus::bad_input, "{}: at least 1 is needed", numeric_option(wording, "n_perm", 0));
  if (epsilon && !(*epsilon >= 0 && std::isfinite(*epsilon)))
    fail(ExitStatus::bad_input, "{}: it must be finite and not negative", numeric_option(wording, "epsilon", *epsilon));
  if (epsilon && neighbours) {
    fail(ExitStatus::bad_input, "{} does not go with {}, whose graph is no metric",
         numeric_option(wording, "epsilon", *epsilon), numeric_option(wording, "neighbours", *neighbours));
  }
}

Thinned thinned(const Cluster& cluster, Filtration filtration, const Thinning& thinning, double threshold,
                const Wording& wording) {
  using namespace barcodes;
  thinning.check(wording);
  Thinned result{std::move(filtration), {}};
  if (!thinning.is_asked()) return result;
  Context& context = cluster.context();
  if (context.threads == 0) context.threads = default_threads(cluster);
  const PhaseScope phase(context, Phase::order);
  Filtration& values = result.filtration;
  if (!values.points) hold_distances(context, values);
  Wording named = wording;
  if (thinning.n_perm) {
    const std::string option = numeric_option(wording, "n_perm", *thinning.n_perm);
    if (*thinning.n_perm > values.vertex_count)
      fail(ExitStatus::bad_input, "{}: there are only {} points", option, values.vertex_count);
    require_all_distances(values, option);
    const AllPairs pairs(values);
    GreedyOrder order = greedy_order(context, NearSearch(context, pairs), *thinning.n_perm);
    values = restricted_to(context, values, order.vertices);
    result.chosen = std::move(order.vertices);
    result.cover_radius = order.cover_radius;
    named.vertex = [&](Vertex v) { return wording.vertex(result.chosen[v]); };
  }
  if (thinning.epsilon) require_metric(values, numeric_option(wording, "epsilon", *thinning.epsilon));
  if (thinning.neighbours && !AllPairs::suits(values)) {
    keep_nearest_edges(context, values, *thinning.neighbours);
  } else if (thinning.neighbours || thinning.epsilon.value_or(0) > 0) {
    values = with_fewer_pairs(context, std::move(values), thinning, threshold, named);
  }
  return result;
}

}  // namespace dhom::detail
