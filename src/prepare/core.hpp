#pragma once

#include "cluster/host_array.hpp"
#include "graph/graph.hpp"

namespace dhom::detail {

/// A retract of a graph, once on each host.
struct HostCore {
  Graph graph;
  HostArray<Vertex> original;    ///< the inclusion into the whole graph
  HostArray<Vertex> retraction;  ///< a graph map from the whole graph onto the core, which fixes the core
};

}  // namespace dhom::detail
