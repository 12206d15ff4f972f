/// Fundamental groups, maps and local homology. Part of dhom/dhom.hpp.
///
/// Each call throws std::invalid_argument, TooLarge or Cancelled.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "dhom/graph.hpp"
#include "dhom/homology.hpp"

namespace dhom {

/// A presentation of the discrete fundamental group A₁ of one component.
struct FundamentalGroup {
  Vertex base = 0;
  /// For each generator, a walk whose first and last vertex is the base.
  std::vector<std::vector<Vertex>> loops;
  /// A letter is a generator's number from 1, or its negative for the inverse.
  std::vector<std::vector<std::int32_t>> relators;
  /// Such as "trivial", "free of rank 3" or "Z^2", if the presentation plainly shows that; otherwise empty.
  std::string evidently;

  /// Defines the group G in "gap", "magma", "sage" or "sympy".
  [[nodiscard]] std::string program(std::string_view system) const;
};

FundamentalGroup fundamental_group(const Graph& graph, Vertex base = 0, const Control& control = {});
/// Of each component, based at its first vertex, in the order of those.
std::vector<FundamentalGroup> fundamental_groups(const Graph& graph, const Control& control = {});

/// The homology of the graph relative to the graph without one vertex.
struct LocalHomology {
  /// By vertex, and then by degree.
  std::vector<std::vector<std::uint64_t>> betti;
  /// Over the integers, likewise: the invariant factors above 1, ascending, in decimal. Empty over a field.
  std::vector<std::vector<std::vector<std::string>>> torsion;
};

/// Takes `max_degree`, up to 3, `field`, `seed`, `control` and `threads`. Degree 3 and the integers are far slower.
LocalHomology local_homology(const Graph& graph, const Options& options = {});

/// A multiple of one generator of a basis. In degree 0 those are the components, in the order of their first vertices.
struct Coordinate {
  std::size_t generator = 0;
  /// Over a field, or for a generator of finite order, it is a residue from 1.
  std::int64_t coefficient = 0;
  /// One beyond 63 bits is here in decimal, and `coefficient` is 0.
  std::string large_coefficient{};

  friend bool operator==(const Coordinate&, const Coordinate&) = default;
};
/// Its coordinates that are not zero, ascending. So it is empty just if its cycles bound.
using HomologyClass = std::vector<Coordinate>;

/// The class of any cycle, in the basis of `homology`, which must be the graph's and have generators. A chain that is
/// no cycle is refused. A cell of degree 3 lists the vertices of a basic shape, as those of the generators do.
HomologyClass class_of(const Graph& graph, const Homology& homology, unsigned degree, const Chain& cycle);

/// What a graph map does in homology.
struct InducedMap {
  /// By degree. Over the integers they are the ranks of the images.
  std::vector<std::uint64_t> ranks;
  /// By degree, the class of the image of each of the source's generators: the columns of the matrix.
  std::vector<std::vector<HomologyClass>> columns;
  /// With their generators if the options ask for them. The bases are those of `homology` in either case.
  Homology source;
  Homology target;
};

/// `images` has the image of each vertex. Takes the options of `local_homology`, and `generators`.
InducedMap induced_map(const Graph& source, const Graph& target, const std::vector<Vertex>& images,
                       const Options& options = {});

}  // namespace dhom
