#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/graph.hpp"
#include "support/context.hpp"

/// Graphs whose vertices are combinatorial objects.
namespace dhom::detail::families {

/// A set, a permutation or the like, as a list of numbers from 0.
using Object = std::vector<Vertex>;

struct ObjectGraph {
  Graph graph;
  std::vector<Object> objects;  ///< by vertex, in lexicographic order
};

/// The subsets of one size, ascending. They are joined if they are disjoint.
ObjectGraph kneser(Context& context, std::uint64_t elements, std::uint64_t size);
/// Likewise, if they differ in one element.
ObjectGraph johnson(Context& context, std::uint64_t elements, std::uint64_t size);
/// The cube with opposite corners identified. A corner is `dimension` bits, of which the first is 0.
ObjectGraph folded_cube(Context& context, std::uint64_t dimension);
/// The group that the permutations generate, with g joined to g∘s for each of them. A permutation is its list of
/// images, and fixes what lies beyond that.
ObjectGraph cayley(Context& context, std::vector<Object> generators);
/// The permutations, joined by swaps of two adjacent places.
ObjectGraph permutahedron(Context& context, std::uint64_t letters);
/// The triangulations of a polygon with `dimension` + 3 corners, joined by flips. Each is its diagonals, end to end.
ObjectGraph associahedron(Context& context, std::uint64_t dimension);
/// The points and edges on the outside of a grid with so many points along each side.
ObjectGraph grid_boundary(Context& context, std::span<const std::uint64_t> sides);
/// The faces of a simplicial complex that are not empty, each joined to those with one vertex less.
ObjectGraph face_poset(Context& context, std::vector<Object> facets);

}  // namespace dhom::detail::families
