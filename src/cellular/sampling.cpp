#include "cellular/sampling.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace dhom::detail {
namespace {

constexpr std::uint64_t sample_count = 24;

struct AnchorSample {
  double wedges = 0;
  double columns = 0;
  bool is_cut_short = false;
};

AnchorSample sample_anchor(const Link& link, EmbeddingKernels& kernels, Copies copies) {
  std::uint64_t wedges = 0;
  std::uint64_t squares = 0;
  double triples = 0;
  for (const Link::Fan& fan : link.fans()) {
    wedges += fan.size - 1;
    squares += std::uint64_t{fan.size} * (fan.size - 1) / 2;
    triples += static_cast<double>(fan.size) * (fan.size - 1) * (fan.size - 2) / 6;
  }
  if (squares > (copies == Copies::all ? 1 << 22 : 100 + 3 * wedges)) {
    return {static_cast<double>(wedges), copies == Copies::all ? triples : static_cast<double>(squares), true};
  }
  const std::uint64_t most_columns = copies == Copies::all ? 1 << 22 : 100 + 12 * wedges;
  std::uint64_t columns = 0;
  const bool is_whole = kernels.for_each(
      link, copies, [&](const Embedding& /*embedding*/) { return ++columns < most_columns; },
      copies == Copies::all ? 1 << 24 : 10000 + 400 * wedges);
  return {static_cast<double>(wedges), static_cast<double>(columns), !is_whole};
}

}  // namespace

MatrixEstimate estimate_matrix(Cluster& cluster, const AnchoredGraph& graph, const AnchorCounts& anchor_counts,
                               Copies copies) {
  const PhaseScope phase(cluster.context(), Phase::enumerate);
  const auto total = std::accumulate(anchor_counts.cells.begin(), anchor_counts.cells.end(), std::uint64_t{0});
  if (total == 0) return {};
  Link link(graph);
  EmbeddingKernels kernels(graph);
  // An anchor is drawn in proportion to its cells, and stands for all the cells between two draws.
  std::array<std::uint64_t, 4> sums{};
  auto& [wedges, columns, cut_short, crowded] = sums;
  const double stride = static_cast<double>(total) / sample_count;
  const auto draws_before = [&](std::uint64_t cells) {
    return static_cast<std::uint64_t>(std::round(static_cast<double>(cells) / stride));
  };
  std::uint64_t cells = 0;
  std::uint64_t turn = 0;
  for (Vertex anchor = 0; anchor < graph.vertex_count(); cells += anchor_counts.cells[anchor++]) {
    if (anchor_counts.cells[anchor] == 0) continue;
    const std::uint64_t draws = draws_before(cells + anchor_counts.cells[anchor]) - draws_before(cells);
    if (draws == 0 || !cluster.is_dealt(++turn)) continue;
    link.build(anchor);
    const AnchorSample sample = sample_anchor(link, kernels, copies);
    const double weight = static_cast<double>(draws) * stride / anchor_counts.cells[anchor];
    wedges += static_cast<std::uint64_t>(weight * sample.wedges);
    columns += static_cast<std::uint64_t>(std::min(weight * sample.columns, 1e17));
    if (const auto spokes = static_cast<double>(link.spokes().size()); sample.wedges > 8 * spokes * spokes)
      crowded += static_cast<std::uint64_t>(weight * sample.wedges);
    cut_short += sample.is_cut_short ? 1U : 0U;
    // That settles the choice of schedule.
    if (sample.is_cut_short && copies == Copies::spanning) break;
  }
  cluster.sum_each(sums);
  return {static_cast<double>(wedges), static_cast<double>(columns), cut_short > 0, static_cast<double>(crowded)};
}

Schedule better_schedule(Cluster& cluster, const AnchoredGraph& graph, const AnchorCounts& anchor_counts,
                         const MatrixEstimate& estimate) {
  if (estimate.is_cut_short || is_crowded(estimate) || estimate.columns > 3 * estimate.wedges + 1000)
    return Schedule::waves;
  // A K₂₀,₂₀ has too few cells to be sampled in a large graph, but half a billion cubes. Its anchors stand out by
  // having many cells for their paths, and each is allowed a small share of the whole job.
  const PhaseScope phase(cluster.context(), Phase::enumerate);
  std::vector<std::pair<double, Vertex>> suspects;
  for (Vertex anchor = 0; anchor < graph.vertex_count(); ++anchor) {
    if (anchor_counts.cells[anchor] >= 64)
      suspects.emplace_back(-static_cast<double>(anchor_counts.cells[anchor]) / anchor_counts.paths[anchor], anchor);
  }
  if (suspects.empty()) return Schedule::exhaustive;
  const std::size_t count = std::min<std::size_t>(suspects.size(), 8);
  std::ranges::partial_sort(suspects, suspects.begin() + static_cast<std::ptrdiff_t>(count));
  const auto most_columns = static_cast<std::uint64_t>(10000 + estimate.wedges / 8);
  Link link(graph);
  EmbeddingKernels kernels(graph);
  bool has_pocket = false;
  for (std::size_t i = 0; i < count && !has_pocket; ++i) {
    if (!cluster.is_dealt(i)) continue;
    link.build(suspects[i].second);
    std::uint64_t columns = 0;
    has_pocket = !kernels.for_each(
        link, Copies::spanning, [&](const Embedding& /*embedding*/) { return ++columns < most_columns; },
        200 * most_columns);
  }
  return cluster.any(has_pocket) ? Schedule::waves : Schedule::exhaustive;
}

}  // namespace dhom::detail
