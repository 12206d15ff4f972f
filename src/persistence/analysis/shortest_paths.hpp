#pragma once

#include "cluster/cluster.hpp"
#include "persistence/filtration.hpp"

namespace dhom::detail::barcodes {

/// Joins each pair at its distance in `graph`, up to `threshold`. An edge is as long as its value, or if not
/// `is_weighted`, 1. Collective: rank 0 gives the graph, and gets the result.
Filtration shortest_paths_of(Cluster& cluster, Filtration graph, bool is_weighted, double threshold);

}  // namespace dhom::detail::barcodes
