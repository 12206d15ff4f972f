#pragma once

#include "cellular/anchored_graph.hpp"
#include "cluster/cluster.hpp"
#include "prepare/counting.hpp"

namespace dhom::detail {

/// What the waves would meet, from matching a sample of the anchors as they would. The counts do not depend on the
/// number of ranks.
struct WaveSample {
  double wedges = 0;
  double unmatched_wedges = 0;  ///< each starts a class of H₂, or kills one of H₁
  double unmatched_edges = 0;   ///< each starts a class of H₁
  double seconds = 0;           ///< to match all anchors on one core of this machine
};

/// Collective. With 2,000 draws the totals come within a tenth or so, unless a few anchors hold most of them.
WaveSample sample_waves(Cluster& cluster, const AnchoredGraph& graph, const AnchorCounts& anchor_counts,
                        std::uint64_t draws);

}  // namespace dhom::detail
