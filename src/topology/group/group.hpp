#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "cluster/cluster.hpp"
#include "graph/graph.hpp"
#include "topology/group/words.hpp"

namespace dhom::detail::topology {

/// One component's share of a presentation: the next so many generators, and the next so many relators.
struct GroupComponent {
  Vertex base = 0;
  std::uint64_t vertices = 0;
  std::uint64_t generators = 0;
  std::uint64_t relators = 0;
};

/// The fundamental groups of some components. Taken as one presentation, it is their free product.
struct Presentation {
  std::vector<std::vector<Vertex>> loops;  ///< for each generator, a walk from its base and back to it
  std::vector<GroupWord> relators;
  std::vector<GroupComponent> components;

  /// Each component by itself, with its generators numbered from 1.
  [[nodiscard]] std::vector<Presentation> split() const;
};

/// Of the component of `base`, or else of each, based at its first vertex. Collective, but only rank 0 gets it.
Presentation fundamental_group(Cluster& cluster, const Graph& graph, std::optional<Vertex> base);

}  // namespace dhom::detail::topology
