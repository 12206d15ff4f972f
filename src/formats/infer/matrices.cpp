// Adjacency matrices as text, with or without labels above and beside them.
#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "formats/infer/matrix_likeness.hpp"
#include "formats/infer/names.hpp"
#include "formats/parse/matrix_rows.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

constexpr std::string_view settle = "give --format matrix or --format edgelist";

std::vector<std::string_view> column_labels(const Frame& frame) {
  if (frame.header == nullptr) return {};
  std::span fields(frame.header->fields);
  if (fields.size() > frame.size && fields.back().empty()) fields = fields.first(fields.size() - 1);
  if (fields.size() < frame.size) return {};
  return {fields.end() - static_cast<std::ptrdiff_t>(frame.size), fields.end()};
}

/// Puts the columns in the rows' order. False if the two have different labels.
bool align_columns(const Frame& frame, const Place& place, FramedMatrix& matrix) {
  Names rows;
  for (const std::string& label : matrix.row_labels) rows.add(label, place);
  std::vector<Vertex> vertex_of;
  for (const std::string_view label : column_labels(frame)) vertex_of.push_back(rows.find(label).value_or(no_vertex));
  std::vector<Vertex> sorted = vertex_of;
  std::ranges::sort(sorted);
  if (sorted.size() != frame.size || sorted.back() == no_vertex || std::ranges::adjacent_find(sorted) != sorted.end()) {
    return false;
  }
  matrix.cells.move_columns(vertex_of);
  return true;
}

/// Such as 1, 2, 3 or V1, V2, V3, which R and pandas put where there are no names.
template <class Labels>
bool are_made_up(const Labels& labels) {
  std::optional<std::uint64_t> previous;
  for (std::string_view label : labels) {
    label.remove_prefix(label.starts_with('V') || label.starts_with('X') ? 1 : 0);
    const auto number = count_in(label);
    if (!number || (previous ? *number != *previous + 1 : *number > 1)) return false;
    previous = number;
  }
  return true;
}

/// Whether rows and columns with different labels are the same vertices all the same.
bool match_by_position(const Frame& frame, const FramedMatrix& matrix) {
  const bool zero_diagonal = matrix.cells.has_zero_diagonal();
  const bool made_up = are_made_up(matrix.row_labels) || are_made_up(column_labels(frame));
  return matrix.cells.is_symmetric() ? zero_diagonal || (made_up && frame.size > 3)
                                     : zero_diagonal && made_up && frame.size > 4;
}

/// A square of numbers with few rows may as well be a list of edges with weights.
bool is_convincing(const Table& table, const Frame& frame, const FramedMatrix& matrix, bool aligned) {
  const bool zero_diagonal = matrix.cells.has_zero_diagonal();
  const bool symmetric = matrix.cells.is_symmetric();
  if (aligned) return frame.size > 2 || (zero_diagonal && symmetric) || !real_number(matrix.row_labels[0]);
  if (frame.size < 3) return false;
  if (symmetric && (frame.size > 3 || zero_diagonal)) return true;
  if (matrix.has_gaps) return frame.size >= 5 && (zero_diagonal || !matrix.whole);
  if (matrix.cells.is_binary()) return true;
  if (frame.first_column > 0 && frame.size < 5) return false;
  if (!matrix.whole || (frame.size >= 5 && zero_diagonal)) return true;
  if (frame.size < 5 && !zero_diagonal && !symmetric) return false;
  table.place_of(*frame.first_row)
      .refuse("this square of numbers may be an adjacency matrix or {} edges with extra columns; {}", frame.size,
              settle);
}

/// The margins of a pivot table keep it square, and would add a vertex that is joined to all others.
void refuse_margins(const Table& table, const FramedMatrix& matrix) {
  const auto is_close = [](double sum, double last) { return std::abs(sum - last) <= 0.01 * std::abs(last); };
  const auto sums = std::span(matrix.sums_above_last).first(matrix.last_row.size() - 1);
  if (sums.size() < 3 || !std::ranges::equal(sums, std::span(matrix.last_row).first(sums.size()), is_close)) return;
  const double grand_total = matrix.last_row.back();
  const bool is_named = !matrix.row_labels.empty() && names_totals(matrix.row_labels.back());
  if (!is_named && (grand_total == 0 || !is_close(matrix.sums_above_last.back(), grand_total))) return;
  table.source().file().refuse(
      "the last row of this matrix sums up the others; delete that row and the last column, or give --format matrix "
      "if they are a vertex");
}

Draft draft_of(const Table& table, const Frame& frame, FramedMatrix matrix) {
  Draft draft{table.account(), frame.size};
  draft.account.format =
      draft.account.format == "edge list" ? "adjacency matrix" : "adjacency matrix in " + draft.account.format;

  const auto above = column_labels(frame);
  if (frame.first_column == 0 || (are_made_up(matrix.row_labels) && !are_made_up(above))) {
    matrix.row_labels.assign(above.begin(), above.end());
  }
  if (!prefer_captions(draft, std::move(matrix.row_labels)) && (frame.header != nullptr || frame.first_column > 0)) {
    draft.account.dropped.emplace_back(indistinct_labels);
  }
  std::move(matrix.cells).move_to(draft, table.options());
  return draft;
}

/// pandas' default header: 0, 1, 2, …
bool counts_columns(const Row& row, std::size_t size) {
  const auto filled = row.filled();
  for (std::size_t column = 0; column < filled.size(); ++column) {
    if (count_in(filled[column]) != column + count_in(filled[0]).value_or(0)) return false;
  }
  return filled.size() == size;
}

bool has_distinct_fields(const Row& row) {
  auto fields = row.filled();
  std::ranges::sort(fields);
  return std::ranges::adjacent_find(fields) == fields.end();
}

/// Then the first row and column are more likely cells than labels.
bool has_numeric_corner(const Table& table, const Row& top) {
  return real_number(top[0]) && top.filled().size() >= usual_width(table) && !table.options().header;
}

/// A matrix with blanks for zeros starts with an empty corner too, and its first row mirrors its first column.
bool is_row_of_blank_diagonal(const Table& table, std::span<const Row> rows) {
  const std::size_t size = usual_width(table) - 1;
  if (!rows[0][0].empty() || !is_cells(rows[0], 0) || counts_columns(rows[0], size) || table.options().header)
    return false;
  const auto filled = rows[0].filled();
  return filled.size() < size || rows[1][1].empty() ||
         !std::ranges::all_of(filled, [](auto f) { return bool(whole_number(f)); });
}

bool is_binary_block(Rows rows, std::size_t first_column) {
  return std::ranges::all_of(rows, [&](const Row& row) {
    const auto is_bit = [](std::string_view field) { return numeric_value(field) == 0 || numeric_value(field) == 1; };
    return row.fields.size() > first_column && std::ranges::all_of(std::span(row.fields).subspan(first_column), is_bit);
  });
}

/// The ways in which the table's shape allows a matrix.
std::vector<Frame> frames_of(const Table& table, std::span<const Row> rows) {
  const std::size_t width = usual_width(table);
  const std::size_t height = count_rows(table, rows[0], width + 2);
  const std::optional<bool> header = table.options().header;
  const auto ends = end_columns_among(rows[0].fields);
  const bool names_ends = ends && ends->evidence <= EndColumns::Evidence::roles;
  std::vector<Frame> frames;
  const auto consider = [&](std::size_t top, std::size_t side) {
    if (height != width - side + top || height == top || !is_cells(rows[top], side)) return;
    if (top == 1 ? !header.value_or(true) || (names_ends && !(width > 3 && is_binary_block(rows.subspan(1), side)))
                 : header.value_or(false))
      return;
    if (top == 1 && !has_distinct_fields(rows[0]) && is_cells(rows[0], 1)) return;
    if (top == 1 && side == 0 && is_cells(rows[0], 0) && !counts_columns(rows[0], width) && !header) return;
    frames.push_back({top == 1 ? rows.data() : nullptr, &rows[top], side, width - side});
  };
  if (width > (has_numeric_corner(table, rows[0]) ? 3U : 2U) && rows.size() > 1 &&
      !is_row_of_blank_diagonal(table, rows))
    consider(1, 1);
  if (header_names_the_rows(table, rows)) return frames;
  if (is_cells(rows[0], 0)) consider(0, 0);
  consider(1, 0);
  if (!is_cells(rows[0], 0) || (count_in(rows[0][0]) <= 1 && count_in(rows.back()[0]) >= rows.size() - 1))
    consider(0, 1);
  return frames;
}

/// A cross table of a list of edges has a row for each first end and a column for each second one. So each side
/// has labels of its own, and those that they share need not meet on the diagonal.
bool is_cross_table(const Table& table, std::span<const Row> rows) {
  const Row& top = rows[0];
  if (rows.size() < 4 || top.fields.size() < 5 || real_number(top[0]) || !has_distinct_fields(top) ||
      !table.options().header.value_or(true)) {
    return false;
  }
  std::map<std::string_view, std::size_t> columns;
  for (std::size_t column = 1; column < top.fields.size(); ++column) columns.emplace(top[column], column);
  std::size_t shared = 0;
  std::size_t shifted = 0;
  std::size_t absent = 0;
  std::size_t on_diagonal = 0;
  for (std::size_t at = 1; at < rows.size(); ++at) {
    const Row& row = rows[at];
    if (row.fields.size() != top.fields.size() || !is_cells(row, 1) || row[0].empty() || names_totals(row[0]))
      return false;
    const auto is_absent = [](std::string_view cell) { return cell.empty() || numeric_value(cell) == 0; };
    absent += static_cast<std::size_t>(std::ranges::count_if(std::span(row.fields).subspan(1), is_absent));
    on_diagonal += is_absent(row[at]) ? 0U : 1U;
    const auto column = columns.find(row[0]);
    if (column == columns.end()) continue;
    ++shared;
    shifted += column->second != at ? 1U : 0U;
  }
  const std::size_t height = rows.size() - 1;
  // A short list of edges may have an index and numbered columns, and a square may have one side numbered anew.
  if (are_made_up(std::span(top.fields).subspan(1)) && (height > 2 * columns.size() || columns.size() < 5))
    return false;
  if (height == columns.size() && on_diagonal == 0) return false;
  return shifted > 0 && shared < std::min(height, columns.size()) && 3 * shared >= std::min(height, columns.size()) &&
         !columns.contains("") && values_of(rows.subspan(1), 0).size() == height &&
         3 * absent >= height * columns.size();
}

/// The sample without the titles above a matrix, or nothing if the options rule a matrix out.
Rows rows_of_matrix(const Table& table) {
  const ReadOptions& options = table.options();
  if (options.format != "matrix" && (options.format == "edgelist" || !options.source.empty() || table.is_ours()))
    return {};
  Rows rows = table.sample();
  const std::size_t width = usual_width(table);
  const auto is_title = [&](const Row& row) {
    return row.fields.size() + 1 < width || (row.filled().size() == 1 && row.fields.size() < width) ||
           (!is_cells(row, 0) && (row.fields.size() > width + 1 || rows[1].after_blank_line ||
                                  (row.filled().size() == 1 && !is_cells(rows[1], 1))));
  };
  while (rows.size() > 2 && rows.size() + 20 > table.sample().size() && is_title(rows[0])) rows = rows.subspan(1);
  return rows;
}

void settle_matrix(Inference& guess, const Frame& frame, Draft draft) {
  guess.titles = static_cast<std::size_t>((frame.header != nullptr ? frame.header : frame.first_row) -
                                          guess.table.sample().data());
  if (frame.first_column > 0) guess.row_names = 0;
  if (frame.header != nullptr) guess.names = frame.header->fields;
  if (frame.header != nullptr && guess.names.size() < frame.first_column + frame.size)
    guess.names.insert(guess.names.begin(), "");
  guess.settle(Reading::Form::matrix, std::move(draft), frame.header != nullptr);
}

void settle_biadjacency(Inference& guess) {
  guess.settle_by_numbers(Reading::Form::biadjacency,
                          read_biadjacency(numbers_of_table(guess.table), guess.table.source()));
}

Draft read_cross_table(const Table& table, std::span<const Row> rows) {
  const Row& top = rows[0];
  Names names;
  std::vector<Vertex> columns;
  for (const std::string_view label : std::span(top.fields).subspan(1))
    columns.push_back(names.add(label, table.place_of(top)));
  Draft draft{table.account()};
  draft.account.format = "cross table in " + draft.account.format;
  MatrixCells cells;
  Row row;
  for (RowReader reader = table.rows_from(rows[1]); reader.next(row);) {
    const Place place = table.place_of(row);
    if (row.fields.size() != top.fields.size() || !is_cells(row, 1))
      place.refuse("expected a label and {} numbers", columns.size());
    const Vertex v = names.add(row[0], place);
    for (std::size_t at = 0; at < columns.size(); ++at)
      cells.add({v, columns[at]}, numeric_value(row[at + 1]).value_or(no_weight));
  }
  std::move(names).move_to(draft);
  std::move(cells).move_to(draft, table.options());
  merge_numeric_labels(draft, table.source().file());
  return draft;
}

}  // namespace

void matrix_of_two_sides(Inference& guess) {
  const Rows rows = guess.options.bipartite.value_or(false) ? rows_of_matrix(guess.table) : Rows();
  if (rows.empty()) return;
  if (guess.options.format == "matrix" || is_cross_table(guess.table, rows) ||
      likeness_to_matrix(guess.table, rows) != Likeness::none)
    settle_biadjacency(guess);
}

void cross_table(Inference& guess) {
  const Rows rows = rows_of_matrix(guess.table);
  if (!is_cross_table(guess.table, rows.empty() ? guess.table.sample().first(1) : rows)) return;
  if (guess.options.format == "matrix")
    return settle_matrix(guess, {rows.data(), &rows[1], 1, rows[0].fields.size() - 1},
                         read_cross_table(guess.table, rows));
  guess.file().refuse(
      "the rows and the columns of this matrix share some labels; give --format matrix if a label is one vertex "
      "wherever it stands, or --bipartite if they are two sets of vertices");
}

/// A data frame may have the names of its rows in its last column.
void names_after_the_matrix(Inference& guess) {
  const Rows rows = rows_of_matrix(guess.table);
  if (rows.size() < 4 || rows[0].fields.size() != rows.size() || numeric_value(rows[1][rows.size() - 1]) ||
      guess.options.bipartite.value_or(false))
    return;
  const std::set<std::string_view> above(rows[0].fields.begin(), rows[0].fields.end() - 1);
  if (above != values_of(rows.subspan(1), rows.size() - 1) || above.size() + 1 != rows.size()) return;
  NumberTable numbers = numbers_of_table(guess.table);
  if (numbers.row_count() != above.size() || numbers.width() != above.size()) return;
  put_columns_in_row_order(numbers);
  guess.settle_by_numbers(Reading::Form::matrix, read_adjacency(numbers, guess.table.source()));
}

void square_of_numbers(Inference& guess) {
  const Table& table = guess.table;
  const Rows rows = rows_of_matrix(table);
  if (rows.empty()) return;
  const bool told = guess.options.format == "matrix";
  for (const Frame& frame : frames_of(table, rows)) {
    std::optional<FramedMatrix> matrix;
    try {
      matrix = read_matrix(table, frame);
    } catch (const Error&) {
      if (told || frame.size >= 8) throw;
      continue;
    }
    const bool two_sets = frame.header != nullptr && frame.first_column > 0;
    if (!told && frame.header == nullptr && frame.first_column > 0 && rows[0][0].empty() &&
        are_made_up(rows[0].filled()))
      continue;
    const bool aligned = two_sets && align_columns(frame, table.place_of(rows[0]), *matrix);
    if (two_sets && has_numeric_corner(table, rows[0]) && !(aligned && matrix->cells.is_binary())) continue;
    if (two_sets && !aligned && !told && !match_by_position(frame, *matrix)) continue;
    if (!told && !is_convincing(table, frame, *matrix, aligned)) continue;
    if (!told) refuse_margins(table, *matrix);
    if (guess.options.bipartite.value_or(false)) return settle_biadjacency(guess);
    return settle_matrix(guess, frame, draft_of(table, frame, std::move(*matrix)));
  }
  const Frame bare{nullptr, rows.data(), 0, rows[0].fields.size()};
  if (told) settle_matrix(guess, bare, draft_of(table, bare, read_matrix(table, bare)));
}

void other_matrix(Inference& guess) {
  const Rows rows = rows_of_matrix(guess.table);
  const Likeness likeness = rows.empty() ? Likeness::none : likeness_to_matrix(guess.table, rows);
  if (likeness != Likeness::none) refuse_other_matrix(guess.table, rows, likeness);
}

}  // namespace dhom::detail::formats
