#pragma once

#include <cstdint>

#include "cluster/cluster.hpp"
#include "verify/subject.hpp"

namespace dhom::detail::verify {

/// What a certificate of one degree has shown.
struct Finding {
  std::uint64_t classes = 0;        ///< a lower bound on the Betti number
  std::uint64_t support_cells = 0;  ///< of all the cocycles together
  bool is_dual = true;              ///< the pairing is not just invertible, but the identity
  /// Over the integers, numbers that divide the orders of the other cycles, where those are finite.
  std::vector<std::string> orders{};
};

/// Checks that the cycles are cycles, that the cocycles are cocycles, and that their pairing is invertible; or else
/// throws ExitStatus::refuted. Vertices and coefficients must be in range, and the degree from 1 to 3. Collective.
Finding check_certificate(Cluster& cluster, const Subject& subject, int degree, const DualBases& bases);

/// b₀: the components that have none of the vertices `except`.
std::uint64_t count_components(const Graph& graph, std::span<const Vertex> except = {});

}  // namespace dhom::detail::verify
