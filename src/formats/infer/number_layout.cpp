// Finds the numbers of a table among its titles, its header and the names of its rows.
#include <functional>
#include <set>

#include "formats/infer/rules.hpp"

namespace dhom::detail::formats {
namespace {

bool is_text(std::string_view field) { return !Notation{}.number_of(field); }

/// Its numbers less its words, in the columns of numbers.
std::ptrdiff_t balance_of(const Inference& guess, const Row& row) {
  std::ptrdiff_t balance = 0;
  for (std::size_t column = 0; column < row.fields.size(); ++column) {
    if (!guess.is_text_column(column) && !row[column].empty()) balance += is_text(row[column]) ? -1 : 1;
  }
  return balance;
}

/// More of its cells are numbers than words. One word among numbers is a mistake, and is refused later. The first
/// row of a triangle may have only its name.
bool is_data(const Inference& guess, const Row& row) {
  const Row& top = guess.sample[0];
  const std::ptrdiff_t balance = balance_of(guess, row);
  return balance > 0 || (balance == 0 && guess.is_text_column(0) && row.fields.size() > 1 && row.filled().size() == 1 &&
                         &row != &top && !top[1].empty() && !names_time(row[0]));
}

bool ascend(std::span<const std::string_view> numbers, auto value_of) {
  return std::ranges::adjacent_find(numbers, std::greater_equal(), value_of) == numbers.end();
}

/// Numbers may name the columns: over an index, or as pandas' 0, 1, 2, … over fractions or over a square.
bool is_numeric_header(Inference& guess, const Row& row, Rows below) {
  if (below.empty()) return false;
  const auto starts_filled = [](const Row& other) { return !other[0].empty(); };
  const auto is_full = [](const Row& other) { return other.filled().size() == 3; };
  // pandas' stack() leaves the two levels of its index without names.
  if (row.fields == Fields{"", "", "0"} && all_of(below, is_full)) return true;
  const bool corner = row[0].empty() ? all_of(below, starts_filled) : names_row_numbers(row[0]);
  // A pivot table has the name of its index in the corner.
  const bool is_pivot =
      is_text(row[0]) && !guess.is_text_column(0) && row.fields.size() > 3 && Profiles(below)[0].is_whole;
  const auto names = std::span(row.fields).subspan(corner || is_pivot || guess.is_text_column(0) ? 1 : 0);
  // Times or wavelengths are the same as those beside the rows, or are in order over an index.
  if (corner && names.size() >= 3 && below.size() >= 2 && !below[0][1].empty() && all_of(names, is_number) &&
      ((below[0][0] == names[0] && below[1][0] == names[1]) || (counts_rows(below, 0) && ascend(names, real_number))))
    return true;
  if (names.empty() || !all_of(names, is_count)) return false;
  if (is_pivot && !corner) return ascend(names, count_in) && values_of(below, 0).size() == below.size();
  if (corner && (!row[0].empty() || counts_rows(below, 0, true) || guess.is_text_column(0) || !below[0][1].empty()))
    return true;
  if (!count_from(0, names)) return false;
  if (row.indented && names.size() > 1 && below[0].fields.size() == names.size() + 1) return true;  // over an index
  if (names.size() < 2 || below.size() + 1 == names.size()) return false;
  if (below.size() == names.size() || !any_of(below[0].fields, is_count)) return true;
  guess.doubt(
      "the first row was read as numbers, but pandas writes such a header; say which with --header or --no-header");
  return false;
}

/// A word among the numbers of a short first row makes it look like a header.
void refuse_spoilt_first_row(const Inference& guess, std::size_t at) {
  const Rows rows = guess.sample;
  const Row& row = rows[at];
  const bool is_under_names = at > 0 && rows[at - 1].filled().size() == row.filled().size();
  bool has_measurement = false;
  std::optional<std::size_t> word;
  for (std::size_t column = 0; column < row.fields.size(); ++column) {
    if (guess.is_text_column(column) || row[column].empty()) continue;
    if (is_text(row[column]) && !word) word = column;
    has_measurement |= real_number(row[column]) && (is_under_names || !count_in(row[column]));
  }
  if (!word || !has_measurement || names_row_numbers(row[*word])) return;
  guess.table.refuse(row, "{} in column {} is not a number; if this row names the columns, give --header",
                     cited(row[*word]), *word + 1);
}

std::size_t variety_of(const Row& row) {
  const auto filled = row.filled();
  return std::set(filled.begin(), filled.end()).size();
}

/// A header's rows are as wide as the data. The one that tells most columns apart names them, and units do not.
void take_header(Inference& guess, std::size_t first, std::size_t end) {
  const Rows rows = guess.sample;
  const auto is_full = [&](const Row& row) {
    return row.fields.size() == rows[first].fields.size() && 3 * row.filled().size() > row.fields.size() &&
           row.filled().size() > 1;
  };
  while (first > 0 && !rows[first].after_blank_line && is_full(rows[first - 1]) &&
         balance_of(guess, rows[first - 1]) < 0)
    --first;
  guess.set_heading(first, end - first);
  guess.is_settled = false;
  for (const Row& row : rows.subspan(first, end - first)) {
    if (variety_of(row) > variety_of(*guess.header)) guess.header = &row;
  }
  guess.names = guess.header->fields;
  if (const Row& last = rows[end - 1]; last.filled().size() == 1 && !last[0].empty()) guess.names[0] = last[0];
}

/// A title, a header or a note, where a row of numbers should be, ends the table. This enters the rest in the ledger.
bool ends_the_table(Inference& guess, Row& row, std::size_t width_above, RowReader& rows) {
  if (guess.table.is_exact() || width_above < 2) return false;
  const bool is_header = guess.header != nullptr && row.fields == guess.header->fields;
  const bool stands_out =
      row.after_blank_line || ((row.fields.back().empty() || is_text(row.fields.back())) &&
                               (balance_of(guess, row) < 0 || (row.fields.size() == 1 && width_above > 2)));
  if ((!is_header && !(stands_out && all_of(row.filled(), is_text))) || is_date_or_time(row[0])) return false;
  const std::uint64_t first = row.line;
  bool has_numbers = false;
  while (!has_numbers && rows.next(row)) has_numbers = balance_of(guess, row) > 0;
  Dropped& rest = guess.account.drop(has_numbers ? "a second table" : "notes at the foot",
                                     has_numbers ? Ground::guess : Ground::no_numbers, first);
  rest.doubt =
      fmt::format("a second table starts on line {}, and was left out; --last-line {} confirms that", first, first - 1);
  if (has_numbers) guess.account.pin("--last-line", first - 1);
  return true;
}

}  // namespace

/// By the lower half of the sample, which has no titles; or of its first block, since another table may follow.
void text_columns(Inference& guess) {
  const Rows rows = guess.body;
  const auto is_full = [&](const Row& row) { return row.fields.size() == guess.width && !is_text(row.fields.back()); };
  std::size_t end = std::min<std::size_t>(rows.size(), 6);
  while (end < rows.size() && !(rows[end].after_blank_line && is_full(rows[end - 1]) && is_full(rows[end / 2]))) ++end;
  const Rows lower = rows.first(end).subspan(end / 2);
  guess.is_text.resize(std::max(lower.back().fields.size(), lower[0].fields.size()));
  for (std::size_t column = 0; column < guess.is_text.size(); ++column) {
    const auto is_word = [&](const Row& row) { return is_text(row[column]); };
    const auto is_no_number = [&](const Row& row) { return is_word(row) || is_missing_value(row[column]); };
    guess.is_text[column] = all_of(lower, is_no_number) && any_of(lower, is_word) &&
                            (lower.size() > 1 || column == 0 || guess.table.is_exact());
  }
}

/// R prints distances without the first row and the last column, under labels that may be numbers.
void printed_distances(Inference& guess) {
  const Rows rows = guess.body;
  if (rows.size() < 4 || rows[0].fields.size() < 3 || !guess.options.header.value_or(true) || !rows[0].indented) return;
  for (std::size_t at = 1; at < std::min(rows.size(), rows[0].fields.size()); ++at) {
    if (rows[at].fields.size() != at + 1 || rows[at][0] != rows[0][at]) return;
  }
  if (rows.size() != rows[0].fields.size() + 1 && rows.size() < Table::sample_rows)
    guess.refuse(
        "R printed these distances in several blocks, or not all of them; save as.matrix of them with write.csv");
  guess.set_heading(0, 1);
  guess.names = rows[0].fields;
  guess.names.insert(guess.names.begin(), "");
  guess.row_names = 0;
}

void rows_above_the_numbers(Inference& guess) {
  const Rows rows = guess.body;
  const std::optional<bool> told = guess.options.header;
  const bool is_exact = guess.table.is_exact() || guess.options.header_rows;
  std::size_t first = 0;
  while (!is_exact && first < rows.size() && !is_data(guess, rows[first])) ++first;
  if (first == rows.size()) guess.refuse("there are no numbers in it");
  guess.set_heading(first, 0);
  guess.is_settled = false;
  if (!told.value_or(true)) return;
  // pandas gives the name of the index a row of its own, under a header of several rows.
  const std::size_t end = first;
  if (first > 1 && rows[first - 1].filled().size() == 1 &&
      rows[first - 1].fields.size() == rows[first - 2].fields.size() && rows[first - 2].filled().size() > 2 &&
      !rows[first - 1][0].empty()) {
    --first;
  }
  const std::size_t width = rows[end].filled().size();
  const std::size_t above = first > 0 ? rows[first - 1].filled().size() : 0;
  if (first > 0 && (above > 1 || width == 1 || (width == 2 && rows[first - 1][0].empty())) &&
      (above + 1 >= width || !guess.by_blanks)) {
    if (!told) refuse_spoilt_first_row(guess, first - 1);
    take_header(guess, first - 1, end);
  } else if (told || is_numeric_header(guess, rows[end], rows.subspan(end + 1))) {
    take_header(guess, end, end + 1);
  }
  if (guess.body.empty()) guess.refuse("there are no numbers in it");
}

/// Under names that repeat, whole numbers may tell the columns apart, as "left, 1" and "left, 2".
void second_header_row(Inference& guess) {
  if (guess.header == nullptr || guess.table.is_exact() || guess.options.header_rows || guess.body.size() < 4) return;
  const Row& row = guess.body[0];
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  std::string_view group;
  std::size_t count = 0;
  std::size_t fractions = 0;
  for (std::size_t column = 0; column < row.fields.size(); ++column) {
    if (guess.is_text_column(column) || (column == 0 && !is_count(row[0]))) continue;
    if (!is_count(row[column])) return;
    if (!(*guess.header)[column].empty()) group = (*guess.header)[column];
    pairs.emplace(group, row[column]);
    ++count;
    fractions += !is_count(guess.body[1][column]) && !is_count(guess.body[2][column]) ? 1U : 0U;
  }
  const bool names_repeat = variety_of(*guess.header) + 1 < count;
  const bool stands_out = 4 * fractions > 3 * count && count > 4 && variety_of(row) > count / 2;
  if (pairs.size() < count || count < 3 ||
      !(names_repeat ? 2 * fractions > count || variety_of(row) < count : stands_out))
    return;
  const std::size_t above = guess.titles + guess.header_rows;
  // The name of pandas' index, in a row of its own, leaves no doubt.
  if (const Row& next = guess.body[1]; names_repeat && next.filled().size() == 1 && is_text(next[0]))
    return take_header(guess, guess.titles, above + 2);
  guess.doubt("line {} was read as {}, but may be {}; say which with --header-rows {} or --header-rows {}", row.line,
              names_repeat ? "a second header row" : "data", names_repeat ? "data" : "a second header row", above + 1,
              above);
  if (!names_repeat) return;
  take_header(guess, guess.titles, above + 1);
  if (is_text(row[0]) || row[0].empty()) guess.row_names = 0;
}

/// numpy.savetxt writes its header as a comment.
void names_in_a_comment(Inference& guess) {
  const auto& comments = guess.table.preamble();
  if (guess.header != nullptr || guess.titles > 0) return;
  std::size_t best = 0;  // a line of units has fewer different words than one of names
  for (std::size_t back = 1; back <= std::min<std::size_t>(comments.size(), 3); ++back) {
    for (const char separator : {guess.table.dialect().separator, ',', ' '}) {
      const Row row = split_line(comments[comments.size() - back], separator);
      const auto is_prose = [](std::string_view word) {
        return is_one_of(word, {"the", "of", "and", "by", "from", "with", "on", "in"}) || word.ends_with(':');
      };
      if (row.fields.size() != guess.body[0].fields.size() || row.fields.size() < 2 || !row.unescaped.empty() ||
          !is_text(row[0]) || (separator == ' ' && any_of(row.fields, is_prose) && !end_columns_among(row.fields))) {
        continue;
      }
      if (variety_of(row) > best) guess.names = row.fields;
      best = std::max(best, variety_of(row));
    }
  }
}

void names_of_rows(Inference& guess) {
  Fields& names = guess.names;
  const Rows rows = guess.body;
  const Profile& first = guess.columns[0];
  const bool distinct = first.values.size() == rows.size();
  // R, and pandas between blanks, write no name above the row names.
  if (guess.header != nullptr && names.size() + 1 == rows[0].fields.size() && !rows[0].fields.back().empty() &&
      (distinct || (guess.header->indented && names[0] == "0"))) {
    names.insert(names.begin(), "");
    guess.row_names = 0;
  } else if (!names.empty() && distinct && rows[0].fields.size() > 1) {
    const bool mirrors = rows.size() > 1 && names.size() > 2 && rows[0][0] == names[1] && rows[1][0] == names[2];
    const bool clock = names_edge_data(names[0]) && !names_weights(names[0]) && first.rises;
    const bool is_pivot =
        is_text(names[0]) && names.size() > 3 && is_count(names[1]) && is_count(names.back()) && first.is_whole;
    if (is_pivot || names_row_numbers(names[0]) || lower_case(names[0]) == "id" || mirrors || clock)
      guess.row_names = 0;
  }
  if (guess.is_text_column(0)) guess.row_names = 0;
  // Beside a matrix they may stand anywhere, and so may the dates of series.
  const std::set<std::string_view> above(names.begin(), names.end());
  for (std::size_t column = 1; column < guess.is_text.size(); ++column) {
    if (!guess.is_text[column] || guess.columns[column].values.size() < rows.size()) continue;
    if (std::ranges::includes(above, guess.columns[column].values) ||
        (!guess.row_names && guess.columns[column].is_dates)) {
      if (guess.row_names == 0) guess.is_text[0] = true;
      guess.row_names = column;
    }
  }
}

NumberTable numbers_of_table(const Table& table) {
  Inference guess(table);
  guess.form = Reading::Form::numbers;
  layout_rules.apply(guess);
  if (std::optional<NumberTable> series = series_in_long_form(guess)) return std::move(*series);
  for (std::size_t column = 0, width = widest_of(guess.body); column < width; ++column) {
    if (column != guess.row_names && !guess.is_text_column(column)) guess.values.push_back(column);
  }
  guess.notation = notation_of(table, guess.body, guess.values, guess.account);
  if (guess.account.format == "edge list") guess.account.format = "text";
  keep_ledger(table, guess, guess.account);
  std::size_t width = 0;
  NumberTable numbers = read_number_rows(table, guess, [&](Row& row, RowReader& rows) {
    return ends_the_table(guess, row, std::exchange(width, row.fields.size()), rows);
  });
  numbers.account = std::move(guess.account);
  return numbers;
}

}  // namespace dhom::detail::formats
