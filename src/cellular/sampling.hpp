#pragma once

#include "cellular/embeddings.hpp"
#include "cellular/pipeline.hpp"
#include "cluster/cluster.hpp"
#include "prepare/counting.hpp"

namespace dhom::detail {

/// The size of ∂₃ᵁ, from a sample of the anchors. It does not depend on the number of ranks.
struct MatrixEstimate {
  double wedges = 0;
  double columns = 0;         ///< a lower bound, if the sample was cut short
  bool is_cut_short = false;  ///< some anchor had too many embeddings to list quickly
  /// The wedges of anchors that have many for each pair of spokes. K₂,₃s make nearly all of those zero.
  double crowded_wedges = 0;
};

/// Collective.
MatrixEstimate estimate_matrix(Cluster& cluster, const AnchoredGraph& graph, const AnchorCounts& anchor_counts,
                               Copies copies);

/// Listing every embedding pays while there are only a few for each row, and no dense pocket that the sample missed.
/// Collective.
Schedule better_schedule(Cluster& cluster, const AnchoredGraph& graph, const AnchorCounts& anchor_counts,
                         const MatrixEstimate& estimate);

/// Whether most of the matrix would be rows that waves never write, as in K₂,ₙ.
inline bool is_crowded(const MatrixEstimate& estimate) { return estimate.crowded_wedges > 10000 + estimate.wedges / 2; }

}  // namespace dhom::detail
