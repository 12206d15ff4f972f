#pragma once

#include <cstdint>
#include <vector>

#include "cluster/cluster.hpp"

/// The finite checks of docs/theory/cubes.md, in one degree n from 2 to 5. Each is collective, exact, and independent
/// of the number of ranks. They share no code with the computation.
namespace dhom::detail::cubes {

struct CheckOutcome {
  std::uint64_t cases = 0;
  std::uint64_t failures = 0;
  /// The first case that fails, as the class of each vertex.
  std::vector<std::uint8_t> example;
};

/// Check E: the immersed faces cancel in each (n + 1)-cube that has an injective face, and is not immersed.
CheckOutcome check_cancelling_faces(Cluster& cluster, unsigned n);
/// Check F: each map from Qⁿ⁻¹ with a doubled corner has a contractible model.
CheckOutcome check_doubled_faces(Cluster& cluster, unsigned n);
/// Check G: each n-cube that no symmetry or move makes earlier has a contractible model.
CheckOutcome check_unmoved_cubes(Cluster& cluster, unsigned n);

}  // namespace dhom::detail::cubes
