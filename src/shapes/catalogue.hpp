#pragma once

#include <cstdint>

#include "shapes/shape.hpp"

namespace dhom::detail {

struct QuotientCounts {
  std::uint64_t partitions = 0;
  std::uint64_t nonzero = 0;  ///< those that are not degenerate, and whose boundary is not zero in the field
  std::uint64_t orbits = 0;   ///< of those, under the cube's symmetries
  std::uint64_t classes = 0;  ///< of those, under graph isomorphisms that carry boundary to boundary
};

/// The quotients of a cube, up to isomorphism of shapes.
struct Catalogue {
  QuotientCounts counts;
  /// One unnamed shape from each class, by vertices, then edges, then faces. Isomorphic graphs are equal here.
  ShapeList classes;
};

Catalogue classify_quotients(unsigned dimension, Model model, Scalar field);

/// A seed gives the same order on every platform.
void shuffle_shapes(ShapeList& list, std::uint64_t seed);

}  // namespace dhom::detail
