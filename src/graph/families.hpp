#pragma once

#include <cstdint>
#include <span>

#include "graph/graph.hpp"

/// Graphs by name. A size that makes no sense, or that cannot be held, throws an Error.
namespace dhom::detail::families {

/// The Erdős–Rényi graph. The same arguments give the same graph everywhere.
Graph gnp(std::uint64_t vertices, double p, std::uint64_t seed);
Graph cycle(std::uint64_t vertices);
Graph path(std::uint64_t vertices);
Graph complete(std::uint64_t vertices);
Graph hypercube(std::uint64_t dimension);
/// The box product of cycles of these lengths.
Graph torus(std::span<const std::uint64_t> sides);
Graph torus(std::uint64_t first_side, std::uint64_t second_side);
/// A cycle whose vertices are joined to two poles in turn, so that its squares form a sphere. The poles come last.
Graph greene_sphere(std::uint64_t equator = 8);

/// The pair (a, b) is vertex a · |right| + b.
Graph box_product(const Graph& left, const Graph& right);
/// The box product with a path of `length` ≥ 2 edges, each end shrunk to a pole. The poles are the last two vertices.
Graph suspension(const Graph& graph, std::uint64_t length);
/// The vertices of `right` follow those of `left`.
Graph disjoint_union(const Graph& left, const Graph& right);

}  // namespace dhom::detail::families
