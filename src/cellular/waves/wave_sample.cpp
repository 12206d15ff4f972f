#include "cellular/waves/wave_sample.hpp"

#include <array>

#include "cellular/waves/matching.hpp"

namespace dhom::detail {

WaveSample sample_waves(Cluster& cluster, const AnchoredGraph& graph, const AnchorCounts& anchor_counts,
                        std::uint64_t draws) {
  const PhaseScope phase(cluster.context(), Phase::enumerate);
  const tuning::Waves& tuning = cluster.context().tuning->waves;
  const ValueTable no_values(cluster, graph.vertex_count(), 1, tuning.most_live_anchors_for_stages);
  Matcher matcher(graph, no_values, tuning);
  AnchorMatch match;

  // An anchor is drawn in proportion to its spokes, and stands for all the spokes between two draws.
  const std::uint64_t stride = graph.graph().edge_count() / draws + 1;
  std::array<std::uint64_t, 4> sums{};
  auto& [wedges, unmatched_wedges, unmatched_edges, microseconds] = sums;
  std::uint64_t passed = stride / 2;
  std::uint64_t turn = 0;
  for (Vertex anchor = 0; anchor < graph.vertex_count(); ++anchor) {
    const std::uint64_t spokes = graph.earlier(anchor).size();
    const std::uint64_t hits = (passed % stride + spokes) / stride;
    passed += spokes;
    if (hits == 0 || !cluster.is_dealt(++turn)) continue;
    cluster.context().advance("sampling the anchors", static_cast<double>(anchor) / graph.vertex_count());
    const double start = meter::cpu_seconds();
    match.clear();
    std::int64_t no_listing = 0;
    if (anchor_counts.cells[anchor] > 0) matcher.match(anchor, no_vertex, no_listing, match);
    const auto weighted = [&](auto count) {
      return static_cast<std::uint64_t>(static_cast<double>(count) * static_cast<double>(hits * stride) /
                                        static_cast<double>(spokes));
    };
    microseconds += weighted(1e6 * (meter::cpu_seconds() - start));
    wedges += weighted(match.zero_count + match.definitions.size() + match.unmatched.size());
    unmatched_wedges += weighted(match.unmatched.size());
    unmatched_edges += weighted(spokes - 1 - match.forest.size());
  }
  cluster.sum_each(sums);
  return {static_cast<double>(wedges), static_cast<double>(unmatched_wedges), static_cast<double>(unmatched_edges),
          static_cast<double>(microseconds) / 1e6};
}

}  // namespace dhom::detail
