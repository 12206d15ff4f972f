#include "persistence/analysis/shuffles.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "persistence/values/pairs.hpp"
#include "support/random.hpp"

namespace dhom::detail {
namespace {

/// Fisher and Yates's.
template <class At>
void shuffle_values(Random& random, std::size_t count, const At& at) {
  for (; count > 1; --count) std::swap(at(count - 1), at(random.below(count)));
}

/// A series goes round in a circle, which keeps its own course and breaks its ties to the others.
Measurements shuffled_table(Measurements table, Random& random) {
  const std::size_t height = table.height();
  std::vector<double> series(height);
  for (std::size_t column = 0; column < table.width && height > 0; ++column) {
    const auto at = [&](std::size_t row) -> double& { return table.values[row * table.width + column]; };
    if (table.vertices == Vertices::rows) {
      shuffle_values(random, height, at);
      continue;
    }
    const std::size_t shift = random.below(height);
    for (std::size_t row = 0; row < height; ++row) series[row] = at((row + shift) % height);
    for (std::size_t row = 0; row < height; ++row) at(row) = series[row];
  }
  return table;
}

}  // namespace

TwinKind twin_kind_of(const Sample& sample, const AnalysisOptions& options) {
  if (options.vertex_values == ValueSource::given) return TwinKind::vertex_values;
  if (sample.table) return sample.table->vertices == Vertices::rows ? TwinKind::points : TwinKind::series;
  const bool asks_of_edges = options.has_vertex_values() || !sample.has_weights || options.ignores_weights;
  return asks_of_edges && sample.is_graph() ? TwinKind::edges : TwinKind::weights;
}

std::string_view twin_description(TwinKind kind) {
  constexpr std::array<std::string_view, 5> descriptions = {
      "the vertices' values are shuffled", "the edges are moved, and the degrees kept",
      "each series is shifted in time", "each coordinate is shuffled", "the weights are shuffled"};
  return descriptions[static_cast<std::size_t>(kind)];
}

Sample shuffled(const Sample& sample, TwinKind kind, std::uint64_t seed) {
  Random random(seed);
  if (kind == TwinKind::series || kind == TwinKind::points) {
    return {.filtration = {.vertex_count = sample.filtration.vertex_count},
            .table = std::make_shared<const Measurements>(shuffled_table(*sample.table, random)),
            .is_pending = true};
  }
  if (kind == TwinKind::vertex_values) {
    Sample twin = sample;
    shuffle_values(random, twin.vertex_values.size(), [&](std::size_t v) -> double& { return twin.vertex_values[v]; });
    return twin;
  }
  Sample twin{.filtration = {.vertex_count = sample.filtration.vertex_count}, .has_weights = sample.has_weights};
  std::vector<ValuedEdge>& edges = twin.filtration.edges;
  for_each_edge(sample.filtration, [&](const ValuedEdge& edge) { edges.push_back(edge); });
  shuffle_values(random, edges.size(), [&](std::size_t i) -> double& { return edges[i].value; });
  return twin;
}

std::vector<double> longest_finite_bars(const Barcode& barcode) {
  std::vector<double> lengths;
  for (const std::vector<Bar>& bars : barcode.diagrams) {
    lengths.push_back(0);
    for (const Bar& bar : bars) {
      if (std::isfinite(bar.death)) lengths.back() = std::max(lengths.back(), std::abs(bar.death - bar.birth));
    }
  }
  return lengths;
}

}  // namespace dhom::detail
