#pragma once

#include "verify/verify.hpp"

namespace dhom::detail::verify {

/// `check_certificate` in degree 3, over a field. It rests on the theorem that the basic 4-shapes are universal, and
/// shares no code with the computation. Collective.
Finding check_solid_certificate(Cluster& cluster, const Subject& subject, const DualBases& bases);

}  // namespace dhom::detail::verify
