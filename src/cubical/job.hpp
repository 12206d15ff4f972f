#pragma once

#include <cstdint>
#include <string_view>

#include "algebra/field.hpp"
#include "cluster/cluster.hpp"
#include "cubical/chain_group.hpp"

namespace dhom::detail::cubical {

/// What the stages of the cubical method share.
struct CubicalJob {
  Cluster& cluster;
  Scalar field;
  unsigned max_degree;
  Symmetry symmetry;
  std::uint64_t seed;

  std::uint64_t own_columns = 0;
  std::uint64_t own_pivots = 0;
  bool has_answered_signal = false;

  /// Whether the cubes of this degree need no table. Each lower one does, to pair the cubes of the next.
  [[nodiscard]] bool works_on_orbits(unsigned degree) const {
    return symmetry == Symmetry::divided && degree == max_degree && degree >= 2 && degree <= highest_stored_degree;
  }
  /// Reports progress on "`verb` `degree`-cubes", and answers SIGUSR1. Local.
  void advance(std::string_view verb, unsigned degree, double share_done);
};

}  // namespace dhom::detail::cubical
