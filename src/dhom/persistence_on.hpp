#pragma once

#include "dhom/access.hpp"
#include "dhom/persistence.hpp"
#include "persistence/filtration.hpp"

namespace dhom::detail {

/// Collective: only rank 0 passes a filtration and gets the bars.
dhom::Persistence persistence_on(Cluster& cluster, Filtration filtration, const PersistenceOptions& options);

}  // namespace dhom::detail
