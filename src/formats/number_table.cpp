#include "formats/number_table.hpp"

#include "formats/distances/reading.hpp"
#include "formats/isolation/isolation.hpp"
#include "formats/parse/workbook.hpp"
#include "formats/readers.hpp"
#include "formats/table/table.hpp"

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
  return numbers_of_table(Table(source.rest(), source));
}

}  // namespace
}  // namespace formats

std::size_t NumberTable::number_of(std::size_t column) const {
  for (const std::size_t skipped : skipped_columns) column += skipped <= column ? 1U : 0U;
  return column + 1;
}

std::string NumberTable::place_of(std::size_t row, std::size_t column) const {
  if (row >= lines.size()) return fmt::format("row {}, column {}", row + 1, number_of(column));
  return fmt::format("{} {}, column {}", row_unit, lines[row], number_of(column));
}

NumberTable read_number_table(const std::string& path, const ReadOptions& options) {
  ReadOptions any_format = options;
  any_format.format.clear();
  formats::Source source(path, any_format);
  NumberTable table = formats::numbers_in(source);
  table.name = input_name(path);
  table.file = source.file().file;
  if (!source.wrapping().empty()) table.how_read += fmt::format(" ({})", source.wrapping());
  return table;
}

}  // namespace dhom::detail
