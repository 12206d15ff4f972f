#include "formats/number_table.hpp"

#include <algorithm>
#include <unordered_set>

#include "formats/infer/rules.hpp"
#include "formats/isolation/isolation.hpp"
#include "formats/parse/workbook.hpp"
#include "formats/readers.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail {
namespace formats {
namespace {

NumberTable numbers_in_grid(const Grid& grid, const Source& source) {
  if (const std::size_t margin = grid.margin_of_square(); margin > 0) {
    NumberTable table = numbers_of_table(Table(grid.text(margin), grid, source));
    if (looks_like_distances(table)) return table;
  }
  return numbers_of_table(Table(grid.text(), grid, source));
}

NumberTable numbers_in(Source& source) {
  if (source.content() == Content::workbook) return numbers_in_grid(sheet_of(source), source);
  if (source.content() == Content::hdf5 || source.content() == Content::matlab) {
    return read_isolated(source, Wanted::numbers).numbers;
  }
  if (source.content() != Content::text) return read_array_numbers(source);
  if (const auto format = bracketed_format(source.head(), source.extension())) {
    return numbers_in_grid(grid_of_brackets(source, *format), source);
  }
  return numbers_of_table(table_of(source.rest(), source));
}

}  // namespace
}  // namespace formats

std::size_t NumberTable::number_of(std::size_t column) const {
  for (const std::size_t skipped : skipped_columns) column += skipped <= column ? 1U : 0U;
  return column + 1;
}

std::string NumberTable::name_of(std::size_t column) const {
  const bool has_name = column < column_names.size() && !column_names[column].empty();
  return has_name ? terminal_text(column_names[column]) : std::to_string(number_of(column));
}

void NumberTable::set_width(std::size_t width) {
  row_starts = {0};
  while (row_starts.back() < values.size()) row_starts.push_back(row_starts.back() + width);
}

bool NumberTable::has_equal_rows() const {
  for (std::size_t i = 1; i < row_count(); ++i) {
    if (row(i).size() != row(0).size()) return false;
  }
  return true;
}

std::size_t NumberTable::width() const {
  for (std::size_t i = 1; i < row_count(); ++i) {
    if (row(i).size() == row(0).size()) continue;
    formats::Place{file}.refuse(
        "{}: the row has {}, but the first has {}{}", place_of(i, 0), counted(row(i).size(), "number"), row(0).size(),
        formats::has_triangular_rows(*this) ? "; for a triangle of distances, give --format distance" : "");
  }
  return row(0).size();
}

void NumberTable::transpose() {
  const std::size_t rows = row_count();
  const std::size_t columns = width();
  const std::vector<double> stored = values;
  for (std::size_t at = 0; at < stored.size(); ++at) values[at % columns * rows + at / columns] = stored[at];
  set_width(rows);
  row_names.swap(column_names);
  lines.clear();
  skipped_columns.clear();
}

std::string NumberTable::place_of(std::size_t row, std::size_t column) const {
  if (row >= lines.size()) return fmt::format("row {}, column {}", row + 1, number_of(column));
  return fmt::format("{} {}, column {}", row_unit, lines[row], number_of(column));
}

NumberTable read_number_table(const std::string& path, const ReadOptions& options) {
  ReadOptions any_format = options;
  if (std::ranges::count(filtration_formats(), options.format) == 0) any_format.format.clear();
  formats::Source source(path, any_format);
  NumberTable table = formats::numbers_in(source);

  table.file = source.file().file;
  if (!source.wrapping().empty()) table.account.format += fmt::format(" ({})", source.wrapping());
  table.account.dropped.insert(table.account.dropped.end(), source.origin().dropped.begin(),
                               source.origin().dropped.end());
  table.account.doubts.insert(table.account.doubts.end(), source.origin().warnings.begin(),
                              source.origin().warnings.end());
  return table;
}

Labels labels_if_distinct(std::vector<std::string> names, std::size_t vertex_count) {
  const std::unordered_set<std::string_view> distinct(names.begin(), names.end());
  if (names.size() != vertex_count || distinct.size() != vertex_count) return {};
  return {.names = std::move(names)};
}

}  // namespace dhom::detail
