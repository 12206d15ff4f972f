#pragma once

#include <cstdint>

#include "cluster/cluster.hpp"
#include "complex/embeddings.hpp"
#include "homology/counting.hpp"
#include "homology/pipeline.hpp"

namespace dhom {

/// The size of ∂₃ᵁ, from a sample of the anchors. It does not depend on the number of ranks.
struct MatrixEstimate {
  double wedges = 0;
  double columns = 0;          ///< a lower bound, if the sample was cut short
  double share_cut_short = 0;  ///< of the sampled anchors, those with too many embeddings to list quickly
};

/// Collective.
MatrixEstimate estimate_matrix(Cluster& cluster, const AnchoredGraph& graph, const Census& census, Copies copies);

/// Listing every embedding pays while there are only a few for each row.
Schedule better_schedule(const MatrixEstimate& estimate);

}  // namespace dhom
