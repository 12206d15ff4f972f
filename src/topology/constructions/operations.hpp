#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/graph.hpp"
#include "support/context.hpp"

/// Graphs that are built from others.
namespace dhom::detail::families {

/// The pair (a, b) is vertex a · |right| + b. Two pairs are near if they are near in both places.
Graph strong_product(const Graph& left, const Graph& right);
/// The vertices of `right` follow those of `left`, and each is joined to each of those.
Graph join(const Graph& left, const Graph& right);
/// `length` copies of the source, each joined to the next, and the last to the target along a graph map.
Graph mapping_cylinder(const Graph& source, const Graph& target, std::span<const Vertex> images, std::uint64_t length);
/// The cylinder of the map to a point, the apex.
Graph cone(const Graph& graph, std::uint64_t length);
/// Joins the vertices that are at most `steps` apart.
Graph power(Context& context, const Graph& graph, std::uint64_t steps);

struct Quotient {
  Graph graph;
  std::vector<Vertex> images;           ///< the graph map onto it
  std::vector<Vertex> representatives;  ///< for each of its vertices, one that maps there
};
/// Identifies each vertex v with `partners[v]`. The classes are in the order of their first vertices, and one that has
/// a vertex that is its own partner is represented by it.
Quotient quotient(const Graph& graph, std::span<const Vertex> partners);

}  // namespace dhom::detail::families
