#pragma once

#include "cluster/cluster.hpp"
#include "prepare/core.hpp"
#include "prepare/counting.hpp"

namespace dhom::detail {

/// The graph that the matrices are built on: in core-first order, and usually without dominated vertices.
struct Prepared : HostCore {
  AnchorCounts anchor_counts;  ///< the totals are the input's; by anchor, it is an upper bound
  double counting_seconds = 0;
};

/// Collective.
Prepared prepare(Cluster& cluster, const Graph& input, bool removes_dominated);
/// Collective. Removes the vertices that fold onto others.
void fold(Cluster& cluster, Prepared& prepared);

}  // namespace dhom::detail
