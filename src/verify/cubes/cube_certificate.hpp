#pragma once

#include "verify/verify.hpp"

namespace dhom::detail::verify {

/// `check_certificate` in degree 4 or 5, over a field or the integers. The cells are immersed cubes, with their corners
/// in binary order. It rests on the theorem of docs/theory/cubes.md, and shares no code with the computation.
/// Collective.
Finding check_cube_certificate(Cluster& cluster, const Subject& subject, int degree, const DualBases& bases);

}  // namespace dhom::detail::verify
