#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "topology/engine.hpp"

namespace dhom::detail::topology {

/// An invariant factor of one vertex's group in one degree.
struct LocalFactor {
  Vertex vertex = 0;
  unsigned degree = 0;
  std::string order;
};

/// H(G, G − v) for every vertex v.
struct LocalTable {
  std::size_t degrees = 3;
  std::vector<std::uint64_t> betti;  ///< a row for each vertex
  std::vector<LocalFactor> torsion;  ///< by vertex, degree and size

  [[nodiscard]] std::span<const std::uint64_t> at(Vertex v) const { return {&betti[v * degrees], degrees}; }
};

/// Collective, and all ranks get the table.
LocalTable local_homology(Cluster& cluster, const Graph& graph, const Engine& engine);

/// One vertex's groups, as those of a cone on its ball. It serves any degree and ring, and is far slower than a link.
Answer local_homology_by_cone(Context& context, const Graph& graph, Vertex v, const Engine& engine);

}  // namespace dhom::detail::topology
