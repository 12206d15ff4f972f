#pragma once

#include "verify/verify.hpp"

namespace dhom::detail::verify {

inline Finding check_solid_certificate(Cluster& cluster, const Subject& subject, const DualBases& bases) {
  return check_certificate(cluster, subject, 3, bases);
}

}  // namespace dhom::detail::verify
