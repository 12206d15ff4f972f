#pragma once

#include "cluster/cluster.hpp"
#include "graph/subgraph.hpp"
#include "prepare/core.hpp"

namespace dhom::detail {

/// Renumbers the vertices in reverse degeneracy order, so that each has few earlier neighbours. Vertices of low degree
/// are peeled an eighth at a time. Collective; the result does not depend on the number of ranks.
HostCore core_first(Cluster& cluster, const Graph& graph);
/// Collective. The graph in the order that rank 0 passes, which lists every vertex once.
HostCore in_order_of_root(Cluster& cluster, const Graph& graph, std::vector<Vertex> order);
/// Collective. Rank 0's graph, once on each host.
Graph graph_on_hosts(Cluster& cluster, const Graph& of_root);

}  // namespace dhom::detail
