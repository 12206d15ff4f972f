// Adjacency matrices as text, with or without labels above and beside them; and tables that are meant as matrices, but
// are none.
#include "formats/infer/rules.hpp"

namespace dhom::detail::formats {
namespace {

/// Whether it could be an entry of a matrix.
bool is_cell(std::string_view field) { return field == "-" || numeric_value(field); }
bool is_bit(std::string_view field) { return numeric_value(field) == 0 || numeric_value(field) == 1; }

/// Whether it has fields from that column on, and all pass the test.
bool is_cells(const Row& row, std::size_t first_column, bool (*test)(std::string_view) = is_cell) {
  return row.fields.size() > first_column && all_of(std::span(row.fields).subspan(first_column), test);
}

/// Such as 1, 2, 3 or V1, V2, V3, which R and pandas put where there are no names.
template <class Labels>
bool are_made_up(const Labels& labels) {
  Fields numbers(labels.begin(), labels.end());
  for (std::string_view& label : numbers) label.remove_prefix(label.starts_with('V') || label.starts_with('X') ? 1 : 0);
  return count_from(0, numbers) || count_from(1, numbers);
}

/// The sample without the titles above a matrix. It has no rows if the options rule a matrix out.
struct Block {
  explicit Block(const Inference& guess) : table(guess.table), rows(guess.sample), width(guess.width) {
    if (all_of(rows, [&](const Row& row) { return row[width - 1].empty(); })) --width;
    const auto is_title = [&](const Row& row) {
      const bool is_lone = row.filled().size() == 1;
      return row.fields.size() + 1 < width || (is_lone && row.fields.size() < width) ||
             (!is_cells(row, 0) &&
              (row.fields.size() > width + 1 || rows[1].after_blank_line || (is_lone && !is_cells(rows[1], 1))));
    };
    while (rows.size() > 2 && rows.size() + 20 > guess.sample.size() && is_title(rows[0])) rows = rows.subspan(1);
    const ReadOptions& options = guess.options;
    if (options.format != "matrix" && (guess.is_told_edges || !options.source.empty() || table.is_ours())) rows = {};
  }

  /// Of the whole table, as far as it matters.
  [[nodiscard]] std::size_t height() const {
    if (counted_rows > 0) return counted_rows;
    Row row;
    for (RowReader reader = table.rows_from(rows[0]); counted_rows < 2 * width + 3 && reader.next(row);) ++counted_rows;
    return counted_rows;
  }

  /// Whether the labels above the columns come again beside the rows, of which there are about as many.
  [[nodiscard]] bool header_names_the_rows() const {
    // Totals, groups and lost lines make up to this many rows or columns that have no partner.
    constexpr std::size_t slack = 2;
    if (width < 4 || is_number(rows[0][0]) || table.options().header == false || height() > width + slack ||
        height() + slack < width)
      return false;
    const std::set<std::string_view> above(rows[0].fields.begin(), rows[0].fields.end());
    const Profiles columns(rows.subspan(1));
    const auto mirrors = [&](const Profile& beside) {
      const std::size_t shared = how_many_in(above, beside.values);
      // pandas numbers both the columns and the rows of a short list of edges.
      return beside.values.size() + 2 >= rows.size() && shared >= (beside.has_words ? 3U : 5U) &&
             shared + slack + 1 >= rows.size();
    };
    return mirrors(columns[0]) || mirrors(columns[1]);
  }

  /// Then the first row and column are more likely cells than labels.
  [[nodiscard]] bool has_numeric_corner() const {
    return is_number(rows[0][0]) && rows[0].filled().size() >= width && !table.options().header;
  }

  const Table& table;
  Rows rows;
  std::size_t width;  ///< without the empty field that a separator at the end of each line leaves
  mutable std::size_t counted_rows = 0;
};

/// Where a square of `size` cells lies in a block.
struct Frame {
  std::size_t top;   ///< 1 if the columns have labels
  std::size_t side;  ///< 1 if the rows have
  std::size_t size;
};

/// The ways in which the table's shape allows a matrix.
std::vector<Frame> frames_of(const Block& block) {
  const Rows rows = block.rows;
  const Fields filled = rows[0].filled();
  const std::size_t width = block.width;
  const std::optional<bool> header = block.table.options().header;
  const auto counts = [&](std::size_t size) {
    return filled.size() == size && count_from(count_in(filled[0]).value_or(0), filled);
  };
  std::vector<Frame> frames;
  const auto consider = [&](std::size_t top, std::size_t side) {
    const auto has_bits = [&](const Row& row) { return is_cells(row, side, is_bit); };
    if (block.height() != width - side + top || block.height() == top || !is_cells(rows[top], side) ||
        header == (top == 0))
      return;
    if (top == 1 && name_the_ends(rows[0].fields, Evidence::roles) && !(width > 3 && all_of(rows.subspan(1), has_bits)))
      return;
    if (top == 1 && ((!are_distinct(filled) && is_cells(rows[0], 1)) ||
                     (side == 0 && is_cells(rows[0], 0) && !counts(width) && !header)))
      return;
    frames.push_back({top, side, width - side});
  };
  // A matrix with blanks for zeros starts with an empty corner too, and its first row mirrors its first column.
  const auto is_id = [](std::string_view field) { return whole_number(field).has_value(); };
  const bool has_blank_diagonal = rows.size() > 1 && rows[0][0].empty() && is_cells(rows[0], 0) && !counts(width - 1) &&
                                  !header &&
                                  (filled.size() + 1 < width || rows[1][1].empty() || !all_of(filled, is_id));
  if (width > (block.has_numeric_corner() ? 3U : 2U) && rows.size() > 1 && !has_blank_diagonal) consider(1, 1);
  if (block.header_names_the_rows()) return frames;
  if (is_cells(rows[0], 0)) consider(0, 0);
  consider(1, 0);
  if (!is_cells(rows[0], 0) || (count_in(rows[0][0]) <= 1 && count_in(rows.back()[0]) >= rows.size() - 1))
    consider(0, 1);
  return frames;
}

struct FramedMatrix {
  /// Refuses a table that does not fill the frame with numbers.
  FramedMatrix(const Block& block, Frame at) : frame(at), sums_above_last(at.size), last_row(at.size) {
    const Fields& top = block.rows[0].fields;
    const auto end = top.end() - (top.size() > frame.size && top.back().empty() ? 1 : 0);
    if (frame.top > 0 && std::cmp_greater_equal(end - top.begin(), frame.size))
      column_labels.assign(end - static_cast<std::ptrdiff_t>(frame.size), end);
    const Table& table = block.table;
    Vertex count = 0;
    table.rows_from(block.rows[frame.top]).for_each([&](const Row& row) { add(row, table.place_of(row), count++); });
    if (count < frame.size)
      table.source().refuse("the matrix has {} columns but {}: it is cut short, or is no adjacency matrix", frame.size,
                            counted(count, "row"));
  }

  void add(const Row& row, const Place& place, Vertex i) {
    if (i == frame.size) place.refuse("the matrix has more rows than its {} columns", frame.size);
    const std::size_t end = frame.side + frame.size;
    if (row.fields.size() < end || !row[end].empty() || row.fields.size() > end + 1) {
      place.refuse("{} in a row of a matrix that has {}", counted(row.fields.size(), "field"), end);
    }
    if (frame.side > 0) row_labels.emplace_back(row[0]);
    cells.add_row({}, 0, row.line);
    for (Vertex j = 0; j < frame.size; ++j) {
      const std::string_view field = row[frame.side + j];
      const auto value = field == "-" ? no_weight : numeric_value(field);
      if (!value || starts_with_spreadsheet_error(i == j ? "" : field)) {
        place.refuse("{} is not a number, and so neither an edge nor its absence", cited(field));
      }
      if (!field.empty()) cells.add({i, j}, *value);
      if (std::isfinite(*value)) (i + 1 < frame.size ? sums_above_last : last_row)[j] += *value;
      whole = whole && (j >= 2 || std::isnan(*value) || is_whole(*value));
      has_gaps = has_gaps || field.empty() || (i != j && std::isnan(*value));
    }
  }

  /// Puts the columns in the rows' order. False if the two have different labels.
  bool align_columns(const Place& place) {
    Names rows;
    for (const std::string& label : row_labels) rows.add(label, place);
    std::vector<Vertex> vertex_of;
    for (const std::string_view label : column_labels) vertex_of.push_back(rows.find(label).value_or(no_vertex));
    if (vertex_of.size() != frame.size || has(vertex_of, no_vertex) || !are_distinct(vertex_of)) return false;
    cells.move_columns(vertex_of);
    return true;
  }

  /// A square of numbers with few rows may as well be a list of edges with weights. Rows and columns with different
  /// labels may be the same vertices all the same.
  [[nodiscard]] bool is_convincing(bool aligned, const Place& place) const {
    const std::size_t size = frame.size;
    const bool zero_diagonal = cells.has_zero_diagonal();
    const bool symmetric = cells.is_symmetric();
    if (aligned) return size > 2 || (zero_diagonal && symmetric) || !is_number(row_labels[0]);
    const bool made_up = are_made_up(row_labels) || are_made_up(column_labels);
    const bool sides_match = symmetric ? zero_diagonal || (made_up && size > 3) : zero_diagonal && made_up && size > 4;
    if (size < 3 || (frame.top + frame.side == 2 && !sides_match)) return false;
    if (symmetric && (size > 3 || zero_diagonal)) return true;
    if (has_gaps) return size >= 5 && (zero_diagonal || !whole);
    if (cells.is_binary()) return true;
    if (frame.side > 0 && size < 5) return false;
    if (!whole || (size >= 5 && zero_diagonal)) return true;
    if (size < 5 && !zero_diagonal && !symmetric) return false;
    place.refuse(
        "this square of numbers may be an adjacency matrix or {} edges with extra columns; give --format matrix or "
        "--format edgelist",
        size);
  }

  /// The margins of a pivot table keep it square, and would add a vertex that is joined to all others.
  [[nodiscard]] bool has_margins() const {
    const auto is_close = [](double sum, double last) { return std::abs(sum - last) <= 0.01 * std::abs(last); };
    if (frame.size < 4 || !std::equal(sums_above_last.begin(), sums_above_last.end() - 1, last_row.begin(), is_close))
      return false;
    return (!row_labels.empty() && names_totals(row_labels.back())) ||
           (last_row.back() != 0 && is_close(sums_above_last.back(), last_row.back()));
  }

  Draft draft(const Table& table) && {
    Draft made(table.source(), table.account(), frame.size);
    std::string& format = made.account.format;
    format = format == "edge list" ? "adjacency matrix" : "adjacency matrix in " + format;
    if (frame.side == 0 || (are_made_up(row_labels) && !are_made_up(column_labels)))
      row_labels.assign(column_labels.begin(), column_labels.end());
    if (!made.prefer_captions(std::move(row_labels)) && frame.top + frame.side > 0)
      made.account.drop(indistinct_labels);
    std::move(cells).move_to(made);
    return made;
  }

  Frame frame;
  Fields column_labels;
  MatrixCells cells;
  std::vector<std::string> row_labels;
  bool whole = true;  ///< in the first two columns
  bool has_gaps = false;
  std::vector<double> sums_above_last;  ///< by column
  std::vector<double> last_row;
};

/// A cross table of a list of edges has a row for each first end and a column for each second one. So each side
/// has labels of its own, and those that they share need not meet on the diagonal.
bool is_cross_table(const Block& block) {
  const Rows rows = block.rows;
  if (rows.size() < 4 || rows[0].fields.size() < 5 || block.table.options().header == false) return false;
  const Row& top = rows[0];
  const auto above = std::span(top.fields).subspan(1);
  const auto beside = values_of(rows.subspan(1), 0);
  const std::size_t height = rows.size() - 1;
  if (is_number(top[0]) || has(above, "") || !are_distinct(top.filled()) || beside.size() < height) return false;
  const auto is_absent = [](std::string_view cell) { return cell.empty() || numeric_value(cell) == 0; };
  std::size_t in_place = 0;
  std::size_t absent = 0;
  std::size_t on_diagonal = 0;
  for (std::size_t at = 1; at < rows.size(); ++at) {
    const Row& row = rows[at];
    if (row.fields.size() != top.fields.size() || !is_cells(row, 1) || names_totals(row[0])) return false;
    absent += how_many(std::span(row.fields).subspan(1), is_absent);
    on_diagonal += is_absent(row[at]) ? 0U : 1U;
    in_place += row[0] == top[at] ? 1U : 0U;
  }
  // A short list of edges may have an index and numbered columns, and a square may have one side numbered anew.
  if (are_made_up(above) && (height > 2 * above.size() || above.size() < 5)) return false;
  if (height == above.size() && on_diagonal == 0) return false;
  const std::size_t shared = how_many_in(beside, above);
  const std::size_t shorter = std::min(height, above.size());
  return shared > in_place && shared < shorter && 3 * shared >= shorter && 3 * absent >= height * above.size();
}

enum class Likeness { none, some, great };

/// Read as edges, a matrix that has lost a row, or that joins two sets of vertices, would give two vertices.
Likeness likeness_to_matrix(const Block& block) {
  const Rows rows = block.rows;
  const std::size_t width = block.width;
  if (width < 3 || rows.size() < 2 || name_the_ends(rows[0].fields)) return Likeness::none;
  const Rows body = rows.subspan(1);
  const bool words_beside = none_of(body, [](const Row& row) { return is_cells(row, 0); });
  const bool labelled = rows[0][0].empty() || words_beside;
  Fields cells;
  for (const Row& row : body) {
    for (std::size_t column = labelled ? 1 : 0; column < std::min<std::size_t>(row.fields.size(), 8); ++column)
      cells.push_back(row[column]);
  }
  const std::size_t zeros = how_many(cells, [](std::string_view cell) { return numeric_value(cell) == 0; });
  if (all_of(cells, is_bit) && zeros > 0 && rows.size() + width > 6 &&
      (width > 3 || !labelled || (rows[0][0].empty() && words_beside)))
    return Likeness::great;
  const bool is_crossed = block.table.grid() != nullptr && block.table.grid()->is_cross_table;
  const bool framed = rows[0][0].empty() &&
                      (is_crossed || (words_beside && width > 3 && !end_columns_among(rows[0].fields))) &&
                      all_of(body, [](const Row& row) { return is_cells(row, 1); });
  if (framed) return Likeness::great;
  const bool wide = width >= 16 && is_cells(body[0], 1) && rows.size() > 2 && block.height() < 2 * width;
  const bool sparse = width >= 8 && 2 * zeros > cells.size();
  // Beside an index and under numbered columns, the ends of edges would be whole numbers.
  const bool measured = rows[0][0].empty() && is_cells(rows[0], 1) && width > 3 && rows.size() < 2 * width &&
                        (Profiles(body)[1].has_fractions || Profiles(body)[2].has_fractions);
  return wide || sparse || measured || block.header_names_the_rows() ? Likeness::some : Likeness::none;
}

void settle_matrix(Inference& guess, const Block& block, Frame frame, Draft draft) {
  guess.titles = guess.sample.size() - block.rows.size();
  if (frame.side > 0) guess.row_names = 0;
  if (frame.top > 0) guess.names = block.rows[0].fields;
  if (frame.top > 0 && guess.names.size() < frame.side + frame.size) guess.names.insert(guess.names.begin(), "");
  guess.settle(Reading::Form::matrix, std::move(draft), frame.top);
}

void settle_biadjacency(Inference& guess) {
  guess.settle_by_numbers(Reading::Form::biadjacency,
                          read_biadjacency(numbers_of_table(guess.table), guess.table.source()));
}

}  // namespace

void incidence_as_told(Inference& guess) {
  if (guess.options.format == "incidence")
    guess.settle_by_numbers(Reading::Form::incidence,
                            read_incidence(numbers_of_table(guess.table), guess.table.source()));
}

void matrix_of_two_sides(Inference& guess) {
  if (guess.options.bipartite != true) return;
  const Block block(guess);
  if (!block.rows.empty() &&
      (guess.options.format == "matrix" || is_cross_table(block) || likeness_to_matrix(block) != Likeness::none))
    settle_biadjacency(guess);
}

void cross_table(Inference& guess) {
  const Block block(guess);
  if (!is_cross_table(block)) return;
  if (guess.options.format != "matrix")
    guess.refuse(
        "the rows and the columns of this matrix share some labels; give --format matrix if a label is one vertex "
        "wherever it stands, or --bipartite if they are two sets of vertices");
  const Fields& top = block.rows[0].fields;
  Draft draft(guess.table.source(), guess.table.account());
  draft.account.format = "cross table in " + draft.account.format;
  // The labels are distinct, so the columns are the first vertices.
  for (const std::string_view label : std::span(top).subspan(1)) draft.names.add(label, guess.file);
  MatrixCells cells;
  guess.table.rows_from(block.rows[1]).for_each([&](const Row& row) {
    if (row.fields.size() != top.size() || !is_cells(row, 1))
      guess.table.refuse(row, "expected a label and {} numbers", top.size() - 1);
    const Vertex v = draft.names.add(row[0], guess.table.place_of(row));
    for (Vertex at = 0; at + 1 < top.size(); ++at) cells.add({v, at}, numeric_value(row[at + 1]).value_or(no_weight));
  });
  std::move(cells).move_to(draft);
  settle_matrix(guess, block, {1, 1, top.size() - 1}, std::move(draft));
}

/// A data frame may have the names of its rows in its last column.
void names_after_the_matrix(Inference& guess) {
  const Rows rows = Block(guess).rows;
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
  const Block block(guess);
  const Rows rows = block.rows;
  if (rows.empty()) return;
  const bool told = guess.options.format == "matrix";
  for (const Frame& frame : frames_of(block)) {
    std::optional<FramedMatrix> matrix;
    try {
      matrix.emplace(block, frame);
    } catch (const Error&) {
      if (told || frame.size >= 8) throw;
      continue;
    }
    if (!told && frame.top < frame.side && rows[0][0].empty() && are_made_up(rows[0].filled())) continue;
    const bool two_sets = frame.top + frame.side == 2;
    const bool aligned = two_sets && matrix->align_columns(guess.table.place_of(rows[0]));
    if (two_sets && block.has_numeric_corner() && !(aligned && matrix->cells.is_binary())) continue;
    if (!told && !matrix->is_convincing(aligned, guess.table.place_of(rows[frame.top]))) continue;
    if (!told && matrix->has_margins())
      guess.refuse(
          "the last row of this matrix sums up the others; delete that row and the last column, or give --format "
          "matrix if they are a vertex");
    if (guess.options.bipartite == true) return settle_biadjacency(guess);
    return settle_matrix(guess, block, frame, std::move(*matrix).draft(guess.table));
  }
  const Frame bare{0, 0, rows[0].fields.size()};
  if (told) settle_matrix(guess, block, bare, FramedMatrix(block, bare).draft(guess.table));
}

/// Says what keeps a table that is meant as a matrix from being an adjacency matrix.
void other_matrix(Inference& guess) {
  const Block block(guess);
  const Rows rows = block.rows;
  const Likeness likeness = likeness_to_matrix(block);
  if (likeness == Likeness::none) return;
  const std::string_view as_list = likeness == Likeness::some ? "; if it lists edges, give --format edgelist" : "";
  const auto odd = std::ranges::find_if(rows, [&](const Row& row) {
    return &row == rows.data() ? is_cells(row, 1) && !is_cells(row, 0) && is_cells(rows[1], 0)
                               : row.fields.size() != guess.width || !is_cells(row, 1);
  });
  if (odd != rows.end()) {
    const auto word = std::find_if_not(odd->fields.begin() + (odd == rows.begin() ? 0 : 1), odd->fields.end(), is_cell);
    const std::string fault = word == odd->fields.end() ? "square: this row has " + counted(odd->fields.size(), "field")
                                                        : "all numbers: it holds " + cited(*word);
    guess.table.refuse(*odd, "this looks like an adjacency matrix, but it is not {}{}", fault, as_list);
  }
  const NumberTable numbers = numbers_of_table(guess.table);
  const std::size_t columns = numbers.row(0).size();
  if (numbers.row_count() == columns) {
    guess.refuse(
        "the rows and the columns of this matrix have different labels; give --bipartite if they are two sets of "
        "vertices, or --format matrix if they are the same ones{}",
        as_list);
  }
  guess.refuse(
      "this {} x {} matrix is not square; unless it is cut short, give {}--bipartite if its rows and columns are two "
      "sets of vertices{}",
      numbers.row_count(), columns, is_incidence(numbers) ? "--format incidence if it is an incidence matrix, or " : "",
      as_list);
}

}  // namespace dhom::detail::formats
