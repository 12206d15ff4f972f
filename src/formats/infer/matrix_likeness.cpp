#include "formats/infer/matrix_likeness.hpp"

#include <algorithm>
#include <set>

#include "formats/infer/names.hpp"
#include "formats/parse/matrix_cells.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {

std::size_t usual_width(const Table& table) {
  const std::size_t width = table.dialect().width;
  const bool trailing = std::ranges::all_of(table.sample(), [&](const Row& row) { return row[width - 1].empty(); });
  return trailing ? width - 1 : width;
}

std::size_t count_rows(const Table& table, const Row& first, std::size_t enough) {
  std::size_t count = 0;
  Row row;
  for (RowReader rows = table.rows_from(first); count < enough && rows.next(row);) ++count;
  return count;
}

bool is_cells(const Row& row, std::size_t first_column) {
  const auto is_cell = [](std::string_view field) { return field == "-" || numeric_value(field); };
  return row.fields.size() > first_column && std::ranges::all_of(std::span(row.fields).subspan(first_column), is_cell);
}

bool header_names_the_rows(const Table& table, Rows rows) {
  // Totals, groups and lost lines make up to this many rows or columns that have no partner.
  constexpr std::size_t slack = 2;
  const std::size_t width = usual_width(table);
  if (width < 4 || real_number(rows[0][0]) || !table.options().header.value_or(true)) return false;
  const std::size_t height = count_rows(table, rows[0], width + slack + 1);
  if (height > width + slack || height + slack < width) return false;
  const Rows body = rows.subspan(1);
  const std::set<std::string_view> above(rows[0].fields.begin(), rows[0].fields.end());
  const auto mirrors = [&](std::size_t column) {
    const auto beside = values_of(body, column);
    const auto shared = static_cast<std::size_t>(
        std::ranges::count_if(beside, [&](std::string_view label) { return above.contains(label); }));
    // pandas numbers both the columns and the rows of a short list of edges.
    const std::size_t least = profile_of(body, column).has_words ? 3 : 5;
    return beside.size() + 1 >= body.size() && shared >= least && shared + slack >= body.size();
  };
  return mirrors(0) || mirrors(1);
}

Likeness likeness_to_matrix(const Table& table, Rows rows) {
  const std::size_t width = usual_width(table);
  if (width < 3 || rows.size() < 2) return Likeness::none;
  const auto ends = end_columns_among(rows[0].fields);
  if (ends && ends->evidence < EndColumns::Evidence::weak) return Likeness::none;
  const Rows body = rows.subspan(1);
  const bool words_beside = std::ranges::none_of(body, [](const Row& row) { return is_cells(row, 0); });
  const bool labelled = rows[0][0].empty() || words_beside;
  std::size_t zeros = 0;
  std::size_t ones = 0;
  std::size_t cells = 0;
  for (const Row& row : body) {
    for (std::size_t column = labelled ? 1 : 0; column < std::min<std::size_t>(row.fields.size(), 8); ++column) {
      const auto value = numeric_value(row[column]);
      zeros += value == 0 ? 1U : 0U;
      ones += value == 1 ? 1U : 0U;
      ++cells;
    }
  }
  if (zeros + ones == cells && zeros > 0 && rows.size() + width > 6 &&
      (width > 3 || !labelled || (rows[0][0].empty() && words_beside)))
    return Likeness::great;
  const bool is_crossed = table.grid() != nullptr && table.grid()->is_cross_table();
  const bool framed = rows[0][0].empty() && (is_crossed || (words_beside && width > 3 && !ends)) &&
                      std::ranges::all_of(body, [](const Row& row) { return is_cells(row, 1); });
  if (framed) return Likeness::great;
  const bool wide =
      width >= 16 && is_cells(body[0], 1) && rows.size() > 2 && count_rows(table, rows[0], 2 * width) < 2 * width;
  const bool sparse = width >= 8 && 2 * zeros > cells;
  // Beside an index and under numbered columns, the ends of edges would be whole numbers.
  const bool measured = rows[0][0].empty() && is_cells(rows[0], 1) && width > 3 && rows.size() < 2 * width &&
                        (profile_of(body, 1).has_fractions || profile_of(body, 2).has_fractions);
  return wide || sparse || measured || header_names_the_rows(table, rows) ? Likeness::some : Likeness::none;
}

void refuse_other_matrix(const Table& table, Rows rows, Likeness likeness) {
  const std::string_view as_list = likeness == Likeness::some ? "; if it lists edges, give --format edgelist" : "";
  const auto odd = std::ranges::find_if(rows, [&](const Row& row) {
    return &row == rows.data() ? is_cells(row, 1) && !is_cells(row, 0) && is_cells(rows[1], 0)
                               : row.fields.size() != table.dialect().width || !is_cells(row, 1);
  });
  if (odd != rows.end()) {
    const auto is_word = [](std::string_view field) { return field != "-" && !numeric_value(field); };
    const auto word = std::find_if(odd->fields.begin() + (odd == rows.begin() ? 0 : 1), odd->fields.end(), is_word);
    table.place_of(*odd).refuse("this looks like an adjacency matrix, but it is {}{}",
                                word == odd->fields.end()
                                    ? fmt::format("not square: this row has {}", counted(odd->fields.size(), "field"))
                                    : "not all numbers: it holds " + cited(*word),
                                as_list);
  }
  const NumberTable numbers = numbers_of_table(table);
  const std::size_t columns = numbers.row(0).size();
  if (numbers.row_count() == columns) {
    table.source().file().refuse(
        "the rows and the columns of this matrix have different labels; give --bipartite if they are two sets of "
        "vertices, or --format matrix if they are the same ones{}",
        as_list);
  }
  table.source().file().refuse(
      "this {} x {} matrix is not square; unless it is cut short, give {}--bipartite if its rows and columns are two "
      "sets of vertices{}",
      numbers.row_count(), columns, is_incidence(numbers) ? "--format incidence if it is an incidence matrix, or " : "",
      as_list);
}

}  // namespace dhom::detail::formats
