#pragma once

#include <vector>

#include "support/context.hpp"
#include "topology/group/words.hpp"

namespace dhom::detail::topology {

/// Another presentation of the same group.
struct Simplified {
  std::vector<GroupWord> generators;  ///< each as a word in the old ones
  std::vector<GroupWord> relators;    ///< the shortest first
};

/// The work is bounded by a multiple of the relators' length, and the result depends on nothing but the arguments.
Simplified simplify(Context& context, std::size_t generators, std::vector<GroupWord> relators);

}  // namespace dhom::detail::topology
