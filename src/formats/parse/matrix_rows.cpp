#include "formats/parse/matrix_rows.hpp"

#include <cmath>

#include "support/words.hpp"

namespace dhom::detail::formats {

namespace {

void read_row(const Row& row, const Frame& frame, const Place& place, Vertex i, FramedMatrix& matrix) {
  const std::size_t end = frame.first_column + frame.size;
  if (row.fields.size() < end || !row[end].empty() || row.fields.size() > end + 1) {
    place.refuse("{} in a row of a matrix that has {}", counted(row.fields.size(), "field"), end);
  }
  if (frame.first_column > 0) matrix.row_labels.emplace_back(row[0]);
  matrix.cells.add_line(row.line);
  for (Vertex j = 0; j < frame.size; ++j) {
    const std::string_view field = row[frame.first_column + j];
    const auto value = field == "-" ? no_weight : numeric_value(field);
    if (!value || starts_with_spreadsheet_error(i == j ? "" : field)) {
      place.refuse("{} is not a number, and so neither an edge nor its absence", cited(field));
    }
    if (!field.empty()) matrix.cells.add({i, j}, *value);
    if (std::isfinite(*value)) (i + 1 < frame.size ? matrix.sums_above_last : matrix.last_row)[j] += *value;
    matrix.whole = matrix.whole && (j >= 2 || std::isnan(*value) || *value == std::floor(*value));
    matrix.has_gaps = matrix.has_gaps || field.empty() || (i != j && std::isnan(*value));
  }
}

}  // namespace

FramedMatrix read_matrix(const Table& table, const Frame& frame) {
  FramedMatrix matrix;
  matrix.sums_above_last.resize(frame.size);
  matrix.last_row.resize(frame.size);
  Vertex count = 0;
  Row row;
  for (RowReader rows = table.rows_from(*frame.first_row); rows.next(row); ++count) {
    if (count == frame.size) table.place_of(row).refuse("the matrix has more rows than its {} columns", frame.size);
    read_row(row, frame, table.place_of(row), count, matrix);
  }
  if (count < frame.size) {
    table.source().file().refuse("the matrix has {} columns but {}: it is cut short, or is no adjacency matrix",
                                 frame.size, counted(count, "row"));
  }
  return matrix;
}

}  // namespace dhom::detail::formats
