#pragma once

#include <optional>
#include <span>
#include <vector>

#include "persistence/clouds/all_pairs.hpp"

namespace dhom::detail::barcodes {

/// The pairs that may matter in degrees 0 and 1 after the early edges, once those leave no 1-class. Any other pair has
/// a path of at most three shorter edges beside it, so it joins no components and starts no class.
struct LatePairs {
  /// They join components, in this order.
  std::vector<ValuedEdge> joins;
  /// No later pair starts a class.
  double last_birth = 0;
};

/// `early` has all pairs up to the value `cut`. Gives up, with nothing, if too many pairs need a close look.
std::optional<LatePairs> late_pairs(Context& context, const AllPairs& pairs, std::span<const ValuedEdge> early,
                                    double cut, double threshold);

}  // namespace dhom::detail::barcodes
