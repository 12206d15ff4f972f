#pragma once

#include "cluster/cluster.hpp"
#include "cluster/workspace.hpp"
#include "persistence/analysis/sample.hpp"

namespace dhom::detail {

/// With `n_perm`, the vertices that are kept, and the greatest distance from another to the nearest of them.
struct Landmarks {
  std::vector<Vertex> vertices;
  double cover_radius = 0;
};

/// Gives a sample that has passed `check_sample` the edges that enter, and its vertex values: the near pairs, the
/// degrees and the shortest paths, as far as the options ask for them. Vertex i is then landmark i, if there are any.
/// Collective: only rank 0's sample is read and changed.
Landmarks prepare_sample(Cluster& cluster, Sample& sample, const AnalysisOptions& options, const Wording& wording);

/// The barcode of a prepared sample. Collective, like `compute_barcode`.
///
/// In a superlevel filtration the values fall, so a birth lies above its death, and never is −∞. In extended
/// persistence the bars of a degree are sorted by kind, and a relative one has no cycle.
Barcode barcode_of_sample(Cluster& cluster, Sample sample, const AnalysisOptions& options,
                          const Workspace& workspace = {});

}  // namespace dhom::detail
