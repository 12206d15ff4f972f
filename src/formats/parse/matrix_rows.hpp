#pragma once

#include <string>
#include <vector>

#include "formats/parse/matrix_cells.hpp"

namespace dhom::detail::formats {

/// Where a square of `size` cells lies in the table.
struct Frame {
  const Row* header;
  const Row* first_row;
  std::size_t first_column;  ///< 1 if the rows have labels
  std::size_t size;
};

struct FramedMatrix {
  MatrixCells cells;
  std::vector<std::string> row_labels;
  bool whole = true;  ///< in the first two columns
  bool has_gaps = false;
  std::vector<double> sums_above_last;  ///< by column
  std::vector<double> last_row;
};

/// Refuses a table that does not fill the frame with numbers.
FramedMatrix read_matrix(const Table& table, const Frame& frame);

}  // namespace dhom::detail::formats
