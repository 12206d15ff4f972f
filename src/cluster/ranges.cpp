#include "cluster/ranges.hpp"

#include <algorithm>
#include <queue>
#include <utility>

namespace dhom::detail {

std::vector<AnchorRange> hand_out_ranges(Cluster& cluster, std::span<const AnchorRange> spans,
                                         const std::function<std::uint64_t(std::uint32_t)>& work_at,
                                         std::uint64_t ranges_per_rank, std::uint64_t most_work) {
  const auto ranks = static_cast<std::size_t>(cluster.size());
  std::vector<std::vector<AnchorRange>> assigned(ranks);
  struct Cut {
    std::uint64_t work;
    AnchorRange range;
  };
  std::vector<Cut> cuts;
  using Load = std::pair<std::uint64_t, std::size_t>;
  std::size_t turn = 0;
  for (const AnchorRange span : cluster.is_root() ? spans : spans.first(0)) {
    std::uint64_t total = 0;
    for (std::uint32_t anchor = span.first; anchor < span.last; ++anchor) total += work_at(anchor);
    const std::uint64_t target = std::clamp<std::uint64_t>(total / (ranks * ranges_per_rank), 1, most_work);
    cuts.clear();
    for (std::uint32_t last = span.last; last > span.first;) {
      std::uint32_t first = last;
      std::uint64_t work = 0;
      while (first > span.first && work < target) work += work_at(--first);
      cuts.push_back({work, {first, std::exchange(last, first)}});
    }
    // The heavy ones go first, and the light ones fill the gaps. The ranks take turns to be the first.
    std::ranges::sort(cuts, std::greater(), [](const Cut& cut) { return std::pair(cut.work, cut.range.first); });
    std::priority_queue<Load, std::vector<Load>, std::greater<>> lightest;
    for (std::size_t place = 0; place < ranks; ++place) lightest.emplace(0, place);
    for (const auto [work, range] : cuts) {
      const auto [load, place] = lightest.top();
      lightest.pop();
      lightest.emplace(load + work, place);
      assigned[(turn + place) % ranks].push_back(range);
    }
    turn += cuts.size();
  }
  std::vector<AnchorRange> own = cluster.exchange(std::move(assigned)).values;
  std::ranges::sort(own, {}, &AnchorRange::first);
  return own;
}

}  // namespace dhom::detail
