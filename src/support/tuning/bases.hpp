#pragma once

#include <cstdint>

namespace dhom::detail::tuning {

struct Integers {
  /// Euclid's algorithm finishes a core of some 60 rows within this many operations. A larger one goes modulo primes.
  std::uint64_t most_euclid_work = 1 << 18;
  /// A column that is left over costs far more than over a field, so where rounds are cheap, or the pivots are to be
  /// dropped from the next matrix, they go on until there are this many rows for each pivot.
  std::uint64_t rows_per_pivot = 1000;
};

/// These decide how short the cycles are, too. The efforts are in proportion to what a plain run costs.
struct Generators {
  /// A step of the search for a shortest 1-cycle takes a few nanoseconds.
  std::uint64_t loop_steps_per_edge = 60;
  std::uint64_t loop_steps_at_least = 1 << 21;
  /// Shortening takes about a microsecond for each cell that it looks at. The wedges are those that are not zero.
  std::uint64_t shortened_per_edge = 3;
  std::uint64_t shortened_per_wedge = 3;
  std::uint64_t shortened_at_least = 1 << 16;
  /// A pass has a table of all pairs of the cycle's vertices.
  std::uint64_t most_shortened_vertices = 1500;
  /// Vertices from outside a short cycle take off a further eighth. More than these gain little, and each brings the
  /// work of several cells.
  std::uint64_t guests = 16;
  std::uint64_t cells_per_guest = 6;
};

}  // namespace dhom::detail::tuning
