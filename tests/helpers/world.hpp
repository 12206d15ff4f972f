#pragma once

#include "cluster/cluster.hpp"

namespace dhom::testing {

/// Every rank that the test program was started on.
Cluster& world();

}  // namespace dhom::testing
