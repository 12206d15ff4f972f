#pragma once

#include <cstdint>

#include "cluster/cluster.hpp"
#include "graph/labels.hpp"
#include "prepare/core.hpp"

namespace dhom::detail::cubes {

/// A graph without its dominated vertices, in an order that leaves few cubes unmatched.
struct RigidCore : HostCore {
  std::uint64_t components = 0;
};

/// Refuses the graph unless that core is square-rigid. `labels` may be null, and are read on rank 0. Collective.
RigidCore rigid_core(Cluster& cluster, const Graph& input, const Labels* labels, unsigned max_degree);

/// Whether that would succeed. Collective.
bool has_rigid_core(Cluster& cluster, const Graph& graph);

}  // namespace dhom::detail::cubes
