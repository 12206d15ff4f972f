#pragma once

#include <cstdint>
#include <vector>

#include "persistence/analysis/sample.hpp"

namespace dhom::detail {

/// Stretches of a table's rows. The first starts at row 0, and each lies wholly in the table.
struct Windows {
  std::uint64_t length = 0;
  std::uint64_t step = 1;

  /// Refuses windows of which the table has none.
  [[nodiscard]] std::uint64_t count_in(const Measurements& table, OptionName named) const;
};

struct Window {
  Sample sample;
  /// For each of its vertices, the table's column, or for points its row.
  std::vector<Vertex> vertices;
  std::vector<Vertex> left_out;
};

/// Of `whole`, only the table and the vertex values are read. A series or point that cannot be compared in these rows,
/// such as a constant series under a correlation, is left out if the table skips what is missing, and otherwise
/// refused.
Window window_of(const Sample& whole, std::size_t first_row, std::size_t length, const Wording& wording);

}  // namespace dhom::detail
