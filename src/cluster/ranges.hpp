#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "cluster/cluster.hpp"

namespace dhom::detail {

/// The cells and embeddings whose last vertex lies in [first, last).
struct AnchorRange {
  std::uint32_t first;
  std::uint32_t last;
};

/// Collective. Rank 0 cuts each of its `spans` into ranges of about equal work, at least `ranges_per_rank` for each
/// rank where the span allows and none much above `most_work`, and hands each to the rank that has least of that span
/// so far. Returns this rank's, in order.
std::vector<AnchorRange> hand_out_ranges(Cluster& cluster, std::span<const AnchorRange> spans,
                                         const std::function<std::uint64_t(std::uint32_t)>& work_at,
                                         std::uint64_t ranges_per_rank, std::uint64_t most_work);

}  // namespace dhom::detail
