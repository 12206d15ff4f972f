#pragma once

#include "support/random.hpp"
#include "support/tuning.hpp"

namespace dhom::detail::testing {

/// Waves of a few anchors, and by the seed: all listed, none, or some.
inline Tuning tiny_tuning(std::uint64_t seed) {
  constexpr std::int64_t no_limit = std::int64_t{1} << 60;
  Tuning tuning;
  tuning::Waves& waves = tuning.waves;
  Random random(seed);
  waves.search_efforts = {20, 100, 500, no_limit};
  waves.least_wedges_for_early_search = random.below(2) * 1000;
  waves.least_wave_anchors = 2 + static_cast<std::uint32_t>(random.below(8));
  waves.least_new_rows = 1 + random.below(30);
  waves.listing_growth = 2;
  waves.free_listing_steps = std::array<std::int64_t, 4>{no_limit, 0, 0, 200}.at(random.below(4));
  waves.search_steps_per_wedge = random.below(2) == 0 ? 0 : 60;
  waves.matching_passes = random.below(5);
  waves.first_cube_effort = static_cast<std::int64_t>(random.below(2) * 20);
  waves.last_cube_effort = static_cast<std::int64_t>(random.below(2) * 20);
  waves.least_list_for_stages = waves.anchors_per_live_one_for_stages = 0;
  waves.first_stage_vertices = 2;
  if (random.below(3) == 0) {
    tuning.elimination = {
        .most_fill = -2, .small_entries = 0, .places = 1, .variables_per_spare_line = 1 << 20, .spare_lines = 0};
  }
  waves.removes_folds = random.below(4) == 0;  // which leaves little of many small graphs
  if (random.below(2) == 0) waves.most_vertices_for_arrays = 4;
  tuning.elimination.least_equations_to_transpose = seed % 2;
  tuning.workers.per_host = static_cast<int>(random.below(3));
  return tuning;
}

}  // namespace dhom::detail::testing
