#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "persistence/clouds/near_search.hpp"

namespace dhom::detail::barcodes {

/// The pairs up to `threshold` in which one is among the `count` nearest of the other, or as near as the last of them.
/// Vertex v stands for `copies[v]` points.
std::vector<ValuedEdge> nearest_pairs(Context& context, const NearSearch& search, std::span<const Vertex> copies,
                                      std::uint64_t count, double threshold);

/// Likewise, for a list of edges.
void keep_nearest_edges(Context& context, Filtration& filtration, std::uint64_t count);

}  // namespace dhom::detail::barcodes
