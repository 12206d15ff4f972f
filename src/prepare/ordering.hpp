#pragma once

#include "cluster/cluster.hpp"
#include "graph/subgraph.hpp"
#include "prepare/core.hpp"

namespace dhom::detail {

/// Renumbers the vertices in reverse degeneracy order, so that each has few earlier neighbours. Vertices of low degree
/// are peeled an eighth at a time. Collective; the result does not depend on the
/// number of ranks.
HostCore core_first(Cluster& cluster, const Graph& graph);
/// The same, with the order on every rank.
Subgraph order_core_first(Cluster& cluster, const Graph& graph);

}  // namespace dhom::detail
