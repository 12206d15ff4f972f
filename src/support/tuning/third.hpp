#pragma once

#include <cstdint>

namespace dhom::detail::tuning {

struct Third {
  /// The steps that a rule may take to find one 4-cube. More finds little more, and every critical cube pays them.
  std::int64_t descent_steps = 100;
  /// A wave of anchors takes each rank under a second, since a checkpoint has to wait for its end.
  std::uint64_t wave_work = 1 << 26;
  /// The steps of a round of the search for columns: from a few milliseconds to about a second.
  std::uint64_t least_effort = 20000;
  std::uint64_t most_effort = 1 << 22;
  std::uint64_t effort_per_row = 200;
  /// What one cell's search gets at first. Nearly all of a true class's cells need fewer, and a false class may die
  /// before its cells get more.
  std::uint64_t steps_for_small_shapes = 1 << 12;
  std::uint64_t steps_for_movable_shapes = 1 << 19;
  /// Remembered cubes are dropped when memory runs short, but not while they take less than this.
  std::uint64_t least_memo_bytes = 1 << 23;
  /// About a second. A graph whose 3-cells take longer to count has its ranks stated for the reduced complex.
  std::uint64_t most_counting_steps = 1 << 26;
};

}  // namespace dhom::detail::tuning
