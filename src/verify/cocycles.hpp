#pragma once

#include "cluster/cluster.hpp"
#include "verify/cochains.hpp"
#include "verify/subject.hpp"

namespace dhom::detail::verify {

/// Refutes the certificate unless every cochain vanishes on the boundary of every singular cube of one degree more;
/// in degree 3, on every copy of the basic 4-shapes, which span those.
/// The cochains' cells must lie in the graph. Collective: the work is dealt among the workers.
void check_cocycles(Cluster& cluster, const Subject& subject, int degree, const Cochains& cochains);

}  // namespace dhom::detail::verify
