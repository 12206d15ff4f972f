#pragma once

#include <vector>

#include "graph/graph.hpp"

namespace dhom::detail {

/// The partitions of a larger cube's corners are too many to list. third/derivation/ prunes those of the 4-cube.
inline constexpr unsigned max_shape_dimension = 3;

/// A map on the 2ᴰ corners of the cube Qᴰ. Bit i of a corner's index is its coordinate i + 1.
using CubeMap = std::vector<Vertex>;

unsigned dimension_of(const CubeMap& cube);

/// The face on which coordinate `axis` + 1 equals `side`.
CubeMap face_of(const CubeMap& cube, unsigned axis, unsigned side);

/// Whether two opposite faces are equal.
bool is_degenerate(const CubeMap& cube);

/// The images of the cube's edges, less the loops: each once, with first < second, in ascending order.
std::vector<Edge> image_edges(const CubeMap& cube);

/// One map for each partition of the corners. Classes are numbered in the order of their first corners.
/// Refuses a dimension above `max_shape_dimension`, and says how many partitions it has.
std::vector<CubeMap> corner_partitions(unsigned dimension);

/// The least partition among the images of this one under the cube's symmetries.
CubeMap least_symmetric_partition(const CubeMap& partition);

}  // namespace dhom::detail
