#include "persistence/values/similarity.hpp"

#include <algorithm>
#include <cmath>

#include "persistence/values/correlation.hpp"
#include "persistence/values/weights.hpp"
#include "support/error.hpp"
#include "support/random.hpp"

namespace dhom::detail {
namespace {

/// Enough pairs to tell a rank correlation of 0.3 from chance, at no cost worth measuring.
constexpr std::uint64_t sampled_pairs = 256;
constexpr std::uint64_t sampled_columns = 64;

struct LikenessSample {
  std::vector<double> values;
  std::vector<double> likenesses;
};

LikenessSample sample_matrix(const Filtration& filtration) {
  const std::uint64_t n = filtration.vertex_count;
  const auto value = [&](std::uint64_t u, std::uint64_t v) {
    return filtration.distances[pair_index(std::max(u, v), std::min(u, v))];
  };
  LikenessSample sample;
  Random random(n);
  // Few pairs would be drawn again and again, and a chance pattern among them would seem certain.
  for (std::uint64_t drawn = 0; drawn < std::min<std::uint64_t>(sampled_pairs, filtration.distances.size() / 2);
       ++drawn) {
    const std::uint64_t u = random.below(n);
    const std::uint64_t v = (u + 1 + random.below(n - 1)) % n;
    double gap = 0;
    for (std::uint64_t w = 0; w < n; w += 1 + n / sampled_columns) {
      if (w != u && w != v) gap += std::abs(value(u, w) - value(v, w));
    }
    if (!std::isfinite(gap + value(u, v))) continue;
    sample.values.push_back(value(u, v));
    sample.likenesses.push_back(-gap);
  }
  return sample;
}

LikenessSample sample_edges(const Filtration& filtration) {
  std::vector<ValuedEdge> chosen;
  std::vector<Vertex> list_of(filtration.vertex_count, no_vertex);
  std::vector<std::vector<Vertex>> lists;
  for (std::size_t i = 0; i < filtration.edges.size(); i += 1 + filtration.edges.size() / (2 * sampled_pairs)) {
    chosen.push_back(filtration.edges[i]);
    for (const Vertex end : {chosen.back().first, chosen.back().second}) {
      if (list_of[end] != no_vertex) continue;
      list_of[end] = static_cast<Vertex>(lists.size());
      lists.emplace_back();
    }
  }
  for (const ValuedEdge& edge : filtration.edges) {
    if (list_of[edge.first] != no_vertex) lists[list_of[edge.first]].push_back(edge.second);
    if (list_of[edge.second] != no_vertex) lists[list_of[edge.second]].push_back(edge.first);
  }
  LikenessSample sample;
  std::vector<std::size_t> marks(filtration.vertex_count);
  for (const ValuedEdge& edge : chosen) {
    sample.values.push_back(edge.value);
    const std::vector<Vertex>& near_first = lists[list_of[edge.first]];
    const std::vector<Vertex>& near_second = lists[list_of[edge.second]];
    for (const Vertex v : near_first) marks[v] = sample.values.size();
    double common = 0;
    for (const Vertex v : near_second) common += marks[v] == sample.values.size() ? 1 : 0;
    sample.likenesses.push_back(common / static_cast<double>(near_first.size() + near_second.size()));
  }
  return sample;
}

}  // namespace

bool values_rise_with_likeness(const Filtration& filtration) {
  LikenessSample sample = filtration.distances.empty() ? sample_edges(filtration) : sample_matrix(filtration);
  // By chance alone the correlation has a deviation of 1 / √size.
  const double correlation = correlation_of(sample.values, sample.likenesses, true);
  return correlation > 0.25 && correlation * std::sqrt(static_cast<double>(sample.values.size())) > 4.5;
}

std::string similarity_warning(std::string_view evidence, const Wording& wording) {
  return fmt::format(
      "the weights look like similarities, since {}, but were read as distances, so that the least enter first; "
      "choose {} (1 - w) or {} (1 / w), or confirm with {}",
      evidence, wording.option("weights", "complement"), wording.option("weights", "inverse"),
      wording.option("weights", "distance"));
}

void warn_of_similarities(CheckedFiltration& checked, const ValueRules& rules) {
  if (rules.weights || !values_rise_with_likeness(checked.filtration)) return;
  checked.warnings.push_back(similarity_warning("they are greater between vertices that are alike", rules.wording));
}

}  // namespace dhom::detail
