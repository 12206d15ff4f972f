#pragma once

#include <string>
#include <vector>

#include "dhom/access.hpp"
#include "dhom/persistence.hpp"
#include "persistence/analysis/sample.hpp"

namespace dhom::detail {

/// What a dhom::Filtration holds.
struct CheckedSample {
  Sample sample;
  std::vector<std::string> warnings{};
  bool has_vertex_values = false;

  /// Copies it only if another filtration shares it.
  static CheckedSample of(dhom::Filtration filtration);
};

/// Collective: only rank 0's filtration is read, and only it gets the bars. It refuses options that differ among ranks.
dhom::Persistence persistence_on(Cluster& cluster, dhom::Filtration filtration, const PersistenceOptions& options);

}  // namespace dhom::detail
