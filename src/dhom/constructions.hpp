/// Graphs that are built from others, and named families. Part of dhom/dhom.hpp.
///
/// A size that makes no sense throws std::invalid_argument, and one that cannot be held throws TooLarge.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "dhom/graph.hpp"

namespace dhom {

/// A graph whose labels say what each vertex is, as those of `dhom-mpi generate` do.
struct LabelledGraph {
  /// Without labels, each vertex is called by its number. Otherwise they must be distinct, and one for each vertex.
  LabelledGraph(Graph unlabelled = {}, std::vector<std::string> names = {});  // NOLINT(*-explicit-*)

  Graph graph;
  std::vector<std::string> labels;
};

namespace constructions {

/// A graph map is the list of its vertices' images.
using Images = std::vector<Vertex>;

Graph cycle(std::uint64_t vertices);
Graph path(std::uint64_t vertices);
Graph complete(std::uint64_t vertices);
Graph hypercube(std::uint64_t dimension);
/// The box product of cycles of these lengths.
Graph torus(const std::vector<std::uint64_t>& sides);
/// A cycle of even length, whose vertices are joined to two poles in turn. The poles come last.
Graph greene_sphere(std::uint64_t equator = 8);

/// The subsets of one size, joined if they are disjoint.
LabelledGraph kneser(std::uint64_t elements, std::uint64_t size);
/// The subsets of one size, joined if they differ in one element.
LabelledGraph johnson(std::uint64_t elements, std::uint64_t size);
/// The cube with opposite corners identified.
LabelledGraph folded_cube(std::uint64_t dimension);
/// Of the group that the permutations generate. Each is the list of the images of 0, 1, …, and g is joined to g∘s.
LabelledGraph cayley(const std::vector<std::vector<Vertex>>& generators);
LabelledGraph permutahedron(std::uint64_t letters);
/// The flip graph of a polygon with `dimension` + 3 corners.
LabelledGraph associahedron(std::uint64_t dimension);
/// The outside of a grid with so many points along each side.
LabelledGraph grid_boundary(const std::vector<std::uint64_t>& sides);
/// The Hasse diagram of the faces, but for the empty one, of the simplicial complex with these facets.
LabelledGraph face_poset(const std::vector<std::vector<Vertex>>& facets);

/// In both products, the pair (a, b) is vertex a · |right| + b.
LabelledGraph box_product(const LabelledGraph& left, const LabelledGraph& right);
LabelledGraph strong_product(const LabelledGraph& left, const LabelledGraph& right);
/// In these two, the vertices of `right` follow those of `left`.
LabelledGraph disjoint_union(const LabelledGraph& left, const LabelledGraph& right);
LabelledGraph join(const LabelledGraph& left, const LabelledGraph& right);
/// In these three, the graph keeps its vertices and labels. Its copies follow, and then the apex, poles or target.
LabelledGraph cone(const LabelledGraph& graph, std::uint64_t length);
LabelledGraph suspension(const LabelledGraph& graph, std::uint64_t length);
LabelledGraph mapping_cylinder(const LabelledGraph& source, const LabelledGraph& target, const Images& map,
                               std::uint64_t length);
/// Joins the vertices that are at most `steps` apart.
LabelledGraph power(const LabelledGraph& graph, std::uint64_t steps);

struct Quotient : LabelledGraph {
  Images map;  ///< onto it
};
/// Identifies each vertex v with `partners[v]`.
Quotient quotient(const LabelledGraph& graph, const Images& partners);

}  // namespace constructions
}  // namespace dhom
