#pragma once

#include <vector>

#include "cluster/host_array.hpp"
#include "graph/graph.hpp"

namespace dhom::detail {

/// A retract of a graph, once on each host.
struct HostCore {
  Graph graph;
  HostArray<Vertex> original;    ///< the inclusion into the whole graph
  HostArray<Vertex> retraction;  ///< a graph map from the whole graph onto the core, which fixes the core
};

/// The same, with maps that a rank has to itself, and so may change.
struct Core {
  Graph graph;
  std::vector<Vertex> original;
  std::vector<Vertex> retraction;
};

inline Core own_copy(const HostCore& core) {
  return {core.graph, {core.original.begin(), core.original.end()}, {core.retraction.begin(), core.retraction.end()}};
}

}  // namespace dhom::detail
