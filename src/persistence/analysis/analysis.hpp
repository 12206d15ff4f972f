#pragma once

#include "cluster/cluster.hpp"
#include "cluster/workspace.hpp"
#include "persistence/analysis/sample.hpp"

namespace dhom::detail {

/// Gives a sample the edges that enter, and its vertex values: the near pairs, the degrees and the shortest paths, as
/// far as the options ask for them. Collective: only rank 0's sample is read and changed.
void prepare_sample(Cluster& cluster, Sample& sample, const AnalysisOptions& options);

/// The barcode of a sample that has passed `check_sample`. Collective, like `compute_barcode`.
///
/// In a superlevel filtration the values fall, so a birth lies above its death, and never is −∞. In extended
/// persistence the bars of a degree are sorted by kind, and a relative one has no cycle.
Barcode barcode_of_sample(Cluster& cluster, Sample sample, const AnalysisOptions& options,
                          const Workspace& workspace = {});

}  // namespace dhom::detail
