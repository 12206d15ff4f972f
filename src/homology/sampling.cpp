#include "homology/sampling.hpp"

#include <algorithm>
#include <array>

#include "support/meter.hpp"

namespace dhom {
namespace {

constexpr std::uint64_t sample_count = 24;

struct Sample {
  double wedges = 0;
  double columns = 0;
  bool is_cut_short = false;
};

Sample sample_anchor(const Link& link, EmbeddingKernels& kernels, Copies copies) {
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

MatrixEstimate estimate_matrix(Cluster& cluster, const AnchoredGraph& graph, const Census& census, Copies copies) {
  const PhaseScope phase(Phase::enumerate);
  const auto total = std::accumulate(census.cells.begin(), census.cells.end(), std::uint64_t{0});
  if (total == 0) return {};
  Link link(graph);
  EmbeddingKernels kernels(graph);
  // An anchor is drawn in proportion to its cells, and stands for all the cells between two draws.
  std::array<std::uint64_t, 3> sums{};
  auto& [wedges, columns, cut_short] = sums;
  const double stride = static_cast<double>(total) / sample_count;
  const auto draws_before = [&](std::uint64_t cells) {
    return static_cast<std::uint64_t>(static_cast<double>(cells) / stride + 0.5);
  };
  std::uint64_t cells = 0;
  std::uint64_t turn = 0;
  for (Vertex anchor = 0; anchor < graph.vertex_count(); cells += census.cells[anchor++]) {
    if (census.cells[anchor] == 0) continue;
    const std::uint64_t draws = draws_before(cells + census.cells[anchor]) - draws_before(cells);
    if (draws == 0 || !cluster.is_dealt(++turn)) continue;
    link.build(anchor);
    const Sample sample = sample_anchor(link, kernels, copies);
    const double weight = static_cast<double>(draws) * stride / census.cells[anchor];
    wedges += static_cast<std::uint64_t>(weight * sample.wedges);
    columns += static_cast<std::uint64_t>(std::min(weight * sample.columns, 1e17));
    cut_short += sample.is_cut_short ? draws : 0;
    // That settles the choice of schedule.
    if (sample.is_cut_short && copies == Copies::spanning) break;
  }
  cluster.sum_each(sums);
  return {static_cast<double>(wedges), static_cast<double>(columns), static_cast<double>(cut_short) / sample_count};
}

Schedule better_schedule(const MatrixEstimate& estimate) {
  return estimate.share_cut_short == 0 && estimate.columns <= 3 * estimate.wedges + 1000 ? Schedule::exhaustive
                                                                                         : Schedule::waves;
}

}  // namespace dhom
