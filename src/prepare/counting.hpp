#pragma once

#include <cstdint>

#include "cluster/cluster.hpp"
#include "cluster/host_array.hpp"
#include "graph/cell_counts.hpp"

namespace dhom::detail {

struct AnchorCounts {
  CellCounts total;
  /// For each anchor, the paths and the cells that end in it, capped. Both are 0 for an anchor that has no cell.
  HostArray<std::uint32_t> paths;
  HostArray<std::uint32_t> cells;
};

/// Whether a worker's marks on the graph's vertices go into a hash table.
bool hashes_marks(const Cluster& cluster, const Graph& graph);

/// Collective. The graph should be in core-first order.
AnchorCounts count_cells(Cluster& cluster, const Graph& graph);

}  // namespace dhom::detail
