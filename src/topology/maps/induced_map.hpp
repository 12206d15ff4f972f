#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "topology/engine.hpp"
#include "topology/maps/classes.hpp"

namespace dhom::detail::topology {

/// Refuses, with the vertex or the edge at fault, what is no graph map. A vertex without an image has `no_vertex`.
void check_graph_map(const Graph& source, const Graph& target, std::span<const Vertex> images,
                     const VertexNames& source_names, const VertexNames& target_names);

/// What a graph map does in homology, in the bases of the two reports.
struct MapMatrices {
  Report source;
  Report target;
  /// By degree. Column j is the image of the source's generator j.
  std::vector<IntegerMatrix> matrices;
  /// Over the integers they are the ranks of the images, as abelian groups.
  std::vector<std::uint64_t> ranks;
};

/// The map must have been checked, and is read on rank 0 only. Collective, but only rank 0 gets the matrices.
MapMatrices induced_map(Cluster& cluster, const Graph& source, const Graph& target, std::span<const Vertex> images,
                        const Engine& engine);

}  // namespace dhom::detail::topology
