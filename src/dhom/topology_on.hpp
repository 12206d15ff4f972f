#pragma once

#include <span>
#include <vector>

#include "dhom/access.hpp"
#include "dhom/topology.hpp"
#include "topology/engine.hpp"
#include "topology/group/group.hpp"
#include "topology/maps/classes.hpp"

namespace dhom::detail {

/// For maps and local homology. Refuses the options that they cannot follow.
topology::Engine engine_of(const Options& options);

std::vector<dhom::FundamentalGroup> public_groups(const topology::Presentation& presentation);

/// These are collective: every rank passes the same graphs and options. Only rank 0 gets a map.
dhom::LocalHomology local_homology_on(Cluster& cluster, const Graph& graph, const Options& options);
dhom::InducedMap induced_map_on(Cluster& cluster, const Graph& source, const Graph& target,
                                std::span<const Vertex> images, const Options& options);

HomologyClass class_in_basis(const Graph& graph, std::uint64_t field, unsigned degree,
                             const std::vector<Generator>& basis, const dhom::Chain& cycle,
                             const topology::VertexNames& names);

}  // namespace dhom::detail
