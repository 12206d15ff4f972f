#pragma once

#include "cluster/cluster.hpp"
#include "cluster/host_array.hpp"
#include "graph/subgraph.hpp"

namespace dhom::detail {

/// The graph of these lists, which keeps them alive.
Graph graph_over(const HostArray<std::uint64_t>& offsets, const HostArray<Vertex>& targets);

/// Collective. The graph whose adjacency lists the ranks hold in turn, once on each host.
Graph gather_graph(Cluster& cluster, Lists own);

}  // namespace dhom::detail
