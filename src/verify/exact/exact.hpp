#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "algebra/field.hpp"
#include "cluster/cluster.hpp"
#include "graph/graph.hpp"

/// Homology once more, from every cell, with no random choice: docs/theory/certificates.md has the argument.
/// An `effort` of 1 allows two million cells in a degree, and about a minute.
namespace dhom::detail::verify {

/// The second graph of a pair.
struct Part {
  std::vector<Vertex> vertices;
  Graph edges;  ///< on all the vertices of the whole
};

struct ExactGroup {
  std::uint64_t rank = 0;
  std::vector<std::string> torsion{};
};

/// From degree 0 up to `max_degree`, to 3, or to where the effort is spent, whichever is least. Collective.
std::vector<ExactGroup> exact_homology(Cluster& cluster, const Graph& graph, const Part* part, Scalar field,
                                       unsigned max_degree, double effort);

struct PolygonCounts {
  std::uint64_t triangles = 0;
  std::uint64_t squares = 0;
};
/// Collective.
PolygonCounts count_polygons(Cluster& cluster, const Graph& graph);
/// Nothing if there are too many to list. Collective.
std::optional<std::uint64_t> count_solids(Cluster& cluster, const Graph& graph, double effort);

}  // namespace dhom::detail::verify
