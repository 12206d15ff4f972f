#pragma once

#include <cstdint>

namespace dhom::detail::tuning {

struct Elimination {
  /// The most entries that a Markowitz pivot may add. What needs more is cheaper in the dense phase.
  std::int64_t most_fill = 16;
  /// A round passes over every column, so the allowed fill rises once it takes fewer pivots than one in so many rows.
  std::uint64_t rows_per_pivot = 40;
  /// Sweeps for columns of one entry are cheaper than rounds. They start if there is one for so many rows, and go on
  /// while each finds one for so many entries.
  std::uint64_t rows_per_unit_column = 200;
  std::uint64_t entries_per_unit_column = 2400;
  /// Bounds what a rank sends in one round.
  std::uint64_t most_rule_entries = 1 << 23;
  /// A component with at most this many entries is left to one rank, since messages would cost more than the work.
  std::uint64_t small_entries = 1 << 17;
  /// Below this size a dense phase costs more to set up than to run, so components are bundled.
  std::uint64_t bundle_entries = 1 << 13;
  /// The ranks set aside at most one in so many rows before they confer. More would widen the dense core.
  std::uint64_t rows_per_dense_row = 2048;
  /// Enough to hide the latency of a gathering, and few enough for the cache.
  std::uint64_t columns_per_gathering = 1 << 15;
  /// While it forms the core, a rank has a line for each row anyway, so it can afford about as much towards a copy of
  /// the columns on its host.
  std::uint64_t shared_bytes_per_row = 128;
  /// Four random places for each equation keep the rank, nearly always, if there are 3% more lines than variables.
  /// Each further try adds as many places, and after so many the core is not compressed.
  std::uint64_t places = 4;
  std::uint64_t variables_per_spare_line = 32;
  std::uint64_t spare_lines = 128;
  std::uint64_t compressions = 4;
  /// A wide core with fewer equations costs less than a second triangulation.
  std::uint64_t least_equations_to_transpose = 64;
};

}  // namespace dhom::detail::tuning
