#include "persistence/values/edges.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "persistence/values/similarity.hpp"
#include "persistence/values/weights.hpp"
#include "support/error.hpp"

namespace dhom::detail {
namespace {

std::string edge_place(const std::vector<ValuedEdge>& edges, std::size_t index, const Wording& wording) {
  return fmt::format("{}, the edge between {} and {}", wording.entry(index), wording.vertex(edges[index].first),
                     wording.vertex(edges[index].second));
}

/// The indices of the edges, by their greater end and then in the order given.
std::vector<std::size_t> by_greater_end(Vertex vertex_count, const std::vector<ValuedEdge>& edges) {
  std::vector<std::size_t> starts(std::size_t{vertex_count} + 1);
  for (const ValuedEdge& edge : edges) ++starts[std::max(edge.first, edge.second) + std::size_t{1}];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::size_t> order(edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i) order[starts[std::max(edges[i].first, edges[i].second)]++] = i;
  return order;
}

/// Gives the first edge of each pair the weight of all, and turns the others into loops.
void merge_repeats(Vertex vertex_count, std::vector<ValuedEdge>& edges, const ValueRules& rules) {
  struct FirstEdge {
    Vertex greater_end = no_vertex;
    std::size_t index = 0;
    double copies = 0;
    double total = 0;
  };
  std::vector<FirstEdge> first_to(vertex_count);
  for (const std::size_t index : by_greater_end(vertex_count, edges)) {
    ValuedEdge& edge = edges[index];
    if (edge.first == edge.second || std::isnan(edge.value)) continue;
    FirstEdge& first = first_to[std::min(edge.first, edge.second)];
    if (first.greater_end != std::max(edge.first, edge.second)) {
      first = {std::max(edge.first, edge.second), index, 1, edge.value};
      continue;
    }
    if (rules.combine == Combine::refuse && !are_one_weight(first.total, edge.value, rules)) {
      fail(ExitStatus::bad_input, "{}: it is given twice, with {} here and {} at {}; {}",
           edge_place(edges, index, rules.wording), edge.value, first.total, rules.wording.entry(first.index),
           advice_to_combine(rules));
    }
    first.total = combined(first.total, edge.value, rules.combine);
    edges[first.index].value = rules.combine == Combine::mean ? first.total / ++first.copies : first.total;
    edge.second = edge.first;
  }
}

}  // namespace

CheckedFiltration filtration_of_edges(Vertex vertex_count, std::vector<ValuedEdge> edges, const ValueRules& rules) {
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (const Vertex end = std::max(edges[i].first, edges[i].second); end >= vertex_count) {
      fail(ExitStatus::bad_input, "{}: there is no vertex {} among {}", rules.wording.entry(i), end, vertex_count);
    }
  }
  std::vector<double> diagonal(rules.keeps_diagonal ? vertex_count : 0);
  for (const ValuedEdge& edge : edges) {
    if (rules.keeps_diagonal && edge.first == edge.second) diagonal[edge.first] = edge.value;
  }
  merge_repeats(vertex_count, edges, rules);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (edges[i].first == edges[i].second) continue;
    const double distance = distance_of(edges[i].value, rules, [&] { return edge_place(edges, i, rules.wording); });
    if (distance < std::numeric_limits<double>::infinity()) edges[kept++] = {edges[i].first, edges[i].second, distance};
  }
  edges.resize(kept);
  CheckedFiltration checked{{.vertex_count = vertex_count, .edges = std::move(edges)}, {}, std::move(diagonal)};
  warn_of_similarities(checked, rules);
  return checked;
}

}  // namespace dhom::detail
