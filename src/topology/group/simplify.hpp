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

/// `words` are the relators. The work is bounded by a multiple of their length, and the result is deterministic.
Simplified simplify(Context& context, std::size_t generators, std::vector<GroupWord> words);

}  // namespace dhom::detail::topology
