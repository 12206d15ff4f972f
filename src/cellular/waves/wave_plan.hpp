#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "cellular/job.hpp"

namespace dhom::detail {

/// Rank 0 cuts the anchors into waves and hands out their ranges, a few waves at a time. It estimates an anchor's cost
/// from its counts, and corrects that by what earlier anchors of its kind have really cost. Costs are counted in steps,
/// and not on a clock, so that a run can be repeated.
class WavePlanner {
 public:
  struct NextWaves {
    std::vector<AnchorRange> waves;
    std::vector<AnchorRange> own_ranges;  ///< ascending
  };

  explicit WavePlanner(const Job& job) : job_(job) {}

  /// Collective. At least one wave, from the anchor `first` on.
  NextWaves plan(Vertex first);
  /// For one of this rank's anchors: the steps that it took beyond the building of its link.
  void record(Vertex anchor, std::uint64_t steps);

 private:
  static constexpr std::size_t kind_count = 33;

  [[nodiscard]] std::uint64_t link_work(Vertex anchor) const;
  [[nodiscard]] std::size_t kind_of(Vertex anchor) const;
  /// Collective.
  void learn();

  const Job& job_;
  std::array<std::uint64_t, 2 * kind_count> own_sums_{};  // by kind: the work of the links, and the steps beyond it
  std::array<double, kind_count> steps_per_work_{};
};

}  // namespace dhom::detail
