#pragma once

#include <cstdint>
#include <functional>
#include <map>

#include "cluster/cluster.hpp"
#include "verify/subject.hpp"

namespace dhom::detail::verify {

/// What a certificate of one degree has shown.
struct Finding {
  std::uint64_t classes = 0;  ///< a lower bound on the Betti number
  bool is_dual = true;        ///< the pairing is not just invertible, but the identity
  /// Over the integers, numbers that divide the orders of the other cycles, where those are finite.
  std::vector<std::string> orders{};
};

/// The cocycles' values on one cycle, with no zero entry.
using PairingRow = std::map<std::size_t, Integer>;

/// Over a field it must be invertible, and over the integers the identity.
Finding check_pairing(const Subject& subject, int degree, const DualBases& bases,
                      const std::function<PairingRow(std::size_t cycle)>& row_of);

/// Checks that the cycles are cycles, that the cocycles are cocycles, and that their pairing is invertible; or else
/// throws ExitStatus::refuted. Vertices and coefficients must be in range, and the degree from 1 to 3. Collective.
Finding check_certificate(Cluster& cluster, const Subject& subject, int degree, const DualBases& bases);

/// b₀: the components that have none of the vertices `except`.
std::uint64_t count_components(const Graph& graph, std::span<const Vertex> except = {});

}  // namespace dhom::detail::verify
