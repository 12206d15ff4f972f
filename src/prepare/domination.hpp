#pragma once

#include "cluster/cluster.hpp"
#include "graph/subgraph.hpp"
#include "prepare/core.hpp"

namespace dhom::detail {

/// Both are collective, do not depend on the number of ranks, and are quickest on a core-first order.
/// The core's vertices keep their order. The first keeps the homotopy type. The second removes more, and keeps the
/// homology up to degree 3.
HostCore without_dominated(Cluster& cluster, const Graph& graph);
HostCore without_folds(Cluster& cluster, const Graph& graph);

}  // namespace dhom::detail
