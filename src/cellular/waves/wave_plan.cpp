#include "cellular/waves/wave_plan.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "support/tuning.hpp"

namespace dhom::detail {

/// The lists of hubs are mostly left unread, so long ones count for less.
std::uint64_t WavePlanner::link_work(Vertex anchor) const {
  const std::uint64_t spokes = job_.graph.earlier(anchor).size();
  return 200 + 100 * spokes + std::min<std::uint64_t>(job_.anchor_counts.paths[anchor], 400 * spokes);
}

/// By its cells, in steps of a factor 2.
std::size_t WavePlanner::kind_of(Vertex anchor) const {
  return static_cast<std::size_t>(std::bit_width(job_.anchor_counts.cells[anchor]));
}

void WavePlanner::record(Vertex anchor, std::uint64_t steps) {
  own_sums_[2 * kind_of(anchor)] += link_work(anchor);
  own_sums_[2 * kind_of(anchor) + 1] += steps;
}

/// A kind that has not been met is taken to be like the one below it.
void WavePlanner::learn() {
  job_.cluster.sum_each(own_sums_);
  for (std::size_t kind = 0; kind < kind_count; ++kind) {
    if (own_sums_[2 * kind] > 0) {
      steps_per_work_[kind] = static_cast<double>(own_sums_[2 * kind + 1]) / static_cast<double>(own_sums_[2 * kind]);
    } else if (kind > 0 && steps_per_work_[kind] == 0) {
      steps_per_work_[kind] = steps_per_work_[kind - 1];
    }
  }
  own_sums_ = {};
}

WavePlanner::NextWaves WavePlanner::plan(Vertex first) {
  learn();
  Cluster& cluster = job_.cluster;
  const tuning::Waves& tuning = job_.context().tuning->waves;
  const auto ranks = static_cast<Vertex>(cluster.size());
  const Vertex count = job_.graph.vertex_count();
  const Vertex least = tuning.least_wave_anchors * (1 + (ranks - 1) / 16);
  const std::uint64_t horizon =
      std::min<std::uint64_t>(count, (std::uint64_t{first} + 4 * least) * tuning.planned_growth);
  // Many ranks lose more by waiting for each other than by reading values that change.
  const Vertex divisor = ranks < 8 ? tuning.wave_divisor : (tuning.wave_divisor + 1) / 2;
  NextWaves planned;
  std::vector<std::uint32_t> costs;
  const Vertex start = first;
  while (cluster.is_root() && first < horizon) {
    const Vertex end = first + std::min(count - first, std::max(least, first / divisor));
    Vertex last = first;
    for (std::uint64_t total = 0; last < end && total < ranks * tuning.most_wave_work; ++last) {
      const std::uint64_t work = link_work(last);
      total += work;
      costs.push_back(static_cast<std::uint32_t>(
          std::min(static_cast<double>(work) * (1 + steps_per_work_[kind_of(last)]) / 16, 1e9)));
    }
    planned.waves.push_back({std::exchange(first, last), last});
  }
  planned.own_ranges = hand_out_ranges(
      cluster, planned.waves, [&](Vertex anchor) { return costs[anchor - start]; }, tuning.ranges_per_rank,
      ~std::uint64_t{0});
  cluster.broadcast(planned.waves);
  return planned;
}

}  // namespace dhom::detail
