#pragma once

#include <vector>

#include "cluster/cluster.hpp"
#include "verify/subject.hpp"

namespace dhom::detail::verify {

/// Removes the edges of dominated vertices, other than the kept ones, for as long as there are any. That changes the
/// homology only in degree 0. Refutes the certificate unless what is left has no triangle and no K₂,₃. Collective.
Graph rigid_retract(Cluster& cluster, const Subject& subject, int degree, const std::vector<bool>& is_kept);

}  // namespace dhom::detail::verify
