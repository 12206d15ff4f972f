// Finds the numbers of a table among its titles, its header and the names of its rows.
#include <algorithm>
#include <functional>

#include "formats/parse/weights.hpp"
#include "formats/table/column_names.hpp"
#include "formats/table/column_values.hpp"
#include "formats/table/table.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

bool is_text(std::string_view field) { return !numeric_value(field); }

class NumbersReader {
 public:
  explicit NumbersReader(const Table& table) : table_(table), rows_(table.sample()) {}

  NumberTable read() && {
    Account account = table_.account();
    find_text_columns();
    const std::size_t first = find_header();
    if (first == rows_.size()) table_.source().file().refuse("there are no numbers in it");
    rows_ = rows_.subspan(first);
    find_row_names();
    numbers_.row_unit = table_.place_of(rows_[0]).unit;
    Row row;
    for (RowReader reader = table_.rows_from(rows_[0]); reader.next(row);) add(row);
    name_columns();
    pad_rows();
    numbers_.how_read = account.format == "edge list" ? "text" : account.format;
    const std::size_t titles = first - (header_ != nullptr ? 1 : 0);
    if (titles > 0) numbers_.how_read += " below " + counted(titles, "title line");
    for (const Doubt& doubt : account.doubts) numbers_.warnings.push_back(doubt.text);
    return std::move(numbers_);
  }

 private:
  /// By the lower half of the sample, which has no titles.
  void find_text_columns() {
    const Rows lower = rows_.subspan(rows_.size() / 2);
    is_text_.resize(lower.back().fields.size());
    for (std::size_t column = 0; column < is_text_.size(); ++column) {
      is_text_[column] =
          std::ranges::all_of(lower, [&](const Row& row) { return row[column].empty() || is_text(row[column]); }) &&
          holds_words(lower, column) && (lower.size() > 1 || column == 0);
    }
  }

  [[nodiscard]] bool is_text_column(std::size_t column) const { return column < is_text_.size() && is_text_[column]; }

  /// More of its cells are numbers than words. One word among numbers is a mistake, and is refused later.
  [[nodiscard]] bool is_data(const Row& row) const {
    std::ptrdiff_t balance = 0;
    for (std::size_t column = 0; column < row.fields.size(); ++column) {
      if (!is_text_column(column) && !row[column].empty()) balance += is_text(row[column]) ? -1 : 1;
    }
    return balance > 0 || (balance == 0 && is_text_column(0) && row.fields.size() > 1 && row.filled().size() == 1 &&
                           &row != rows_.data() && !rows_[0][1].empty());
  }

  /// Times or wavelengths: the same as those beside the rows, or in order over an index.
  static bool names_by_fractions(std::span<const std::string_view> names, Rows below) {
    const auto is_number = [](std::string_view field) { return real_number(field).has_value(); };
    if (names.size() < 3 || below.size() < 2 || below[0][1].empty() || !std::ranges::all_of(names, is_number))
      return false;
    return (below[0][0] == names[0] && below[1][0] == names[1]) ||
           (counts_rows(below, 0) &&
            std::ranges::adjacent_find(names, std::greater_equal(), real_number) == names.end());
  }

  /// Numbers may name the columns: over an index, or as pandas' 0, 1, 2, … over fractions or over a square.
  bool is_numeric_header(const Row& row, Rows below) {
    if (below.empty()) return false;
    const auto starts_filled = [](const Row& other) { return !other[0].empty(); };
    const auto is_full = [](const Row& other) { return other.filled().size() == 3; };
    // pandas' stack() leaves the two levels of its index without names.
    if (row.fields == std::vector<std::string_view>{"", "", "0"} && std::ranges::all_of(below, is_full)) return true;
    const bool corner = row[0].empty() ? std::ranges::all_of(below, starts_filled) : names_row_numbers(row[0]);
    const auto is_count = [](std::string_view field) { return count_in(field).has_value(); };
    // A pivot table has the name of its index in the corner.
    const bool is_pivot =
        is_text(row[0]) && !is_text_column(0) && holds_whole_numbers(below, 0) && row.fields.size() > 3;
    const auto names = std::span(row.fields).subspan(corner || is_pivot || is_text_column(0) ? 1 : 0);
    if (corner && names_by_fractions(names, below)) return true;
    if (names.empty() || !std::ranges::all_of(names, is_count)) return false;
    if (is_pivot && !corner)
      return std::ranges::adjacent_find(names, std::greater_equal(), count_in) == names.end() &&
             values_of(below, 0).size() == below.size();
    if (corner && (!row[0].empty() || counts_rows(below, 0, true) || is_text_column(0) || !below[0][1].empty()))
      return true;
    for (std::size_t at = 0; at < names.size(); ++at) {
      if (count_in(names[at]) != at) return false;
    }
    if (row.indented && names.size() > 1 && below[0].fields.size() == names.size() + 1) return true;  // over an index
    if (names.size() < 2 || below.size() + 1 == names.size()) return false;
    if (below.size() == names.size() || !std::ranges::any_of(below[0].fields, is_count)) return true;
    numbers_.warnings.emplace_back(
        "the first row was read as numbers, but pandas writes such a header; say which with --header or --no-header");
    return false;
  }

  /// Returns the position of the first row of numbers.
  std::size_t find_header() {
    const std::optional<bool> told = table_.options().header;
    std::size_t first = 0;
    if (!table_.is_exact()) {
      first = static_cast<std::size_t>(std::ranges::find_if(rows_, [&](const Row& row) { return is_data(row); }) -
                                       rows_.begin());
    }
    if (first == rows_.size() || !told.value_or(true)) return first;
    const std::size_t width = rows_[first].filled().size();
    const std::size_t above = first > 0 ? rows_[first - 1].filled().size() : 0;
    const bool named = first > 0 && (above > 1 || width == 1 || (width == 2 && rows_[first - 1][0].empty())) &&
                       (above + 1 >= width || table_.dialect().separator != ' ');
    if (!named && (told || is_numeric_header(rows_[first], rows_.subspan(first + 1)))) {
      header_ = &rows_[first];
      return first + 1;
    }
    if (named) header_ = &rows_[first - 1];
    if (named && !told && !table_.is_exact()) refuse_spoilt_first_row(first - 1);
    return first;
  }

  /// A word among the numbers of a short first row makes it look like a header.
  void refuse_spoilt_first_row(std::size_t at) const {
    const Row& row = rows_[at];
    const bool is_under_names = at > 0 && rows_[at - 1].filled().size() == row.filled().size();
    bool has_measurement = false;
    std::optional<std::size_t> word;
    for (std::size_t column = 0; column < row.fields.size(); ++column) {
      if (is_text_column(column) || row[column].empty()) continue;
      if (is_text(row[column]) && !word) word = column;
      has_measurement |= real_number(row[column]) && (is_under_names || !count_in(row[column]));
    }
    if (!word || !has_measurement || names_row_numbers(row[*word])) return;
    table_.place_of(row).refuse("{} in column {} is not a number; if this row names the columns, give --header",
                                cited(row[*word]), *word + 1);
  }

  void find_row_names() {
    bool named = is_text_column(0);
    if (header_ != nullptr) {
      const std::string_view corner = (*header_)[0];
      const bool distinct = values_of(rows_, 0).size() == rows_.size();
      // R, and pandas between blanks, write no name above the row names.
      lacks_corner_ = header_->fields.size() + 1 == rows_[0].fields.size() && !rows_[0].fields.back().empty() &&
                      (distinct || (header_->indented && corner == "0"));
      const bool mirrors = rows_.size() > 1 && rows_[0][0] == (*header_)[1] && rows_[1][0] == (*header_)[2];
      const bool clock = names_edge_data(corner) && !names_weights(corner) && rises(rows_, 0);
      const bool is_pivot = is_text(corner) && header_->fields.size() > 3 && count_in((*header_)[1]) &&
                            count_in(header_->fields.back()) && holds_whole_numbers(rows_, 0);
      named = named || lacks_corner_ ||
              (distinct && rows_[0].fields.size() > 1 &&
               (is_pivot || names_row_numbers(corner) || lower_case(corner) == "id" || mirrors || clock));
    }
    if (named) numbers_.skipped_columns.push_back(0);
    has_row_names_ = named;
    for (std::size_t column = 1; column < is_text_.size(); ++column) {
      if (!is_text_[column]) continue;
      numbers_.skipped_columns.push_back(column);
      if (numbers_.skipped_columns.size() > 4) continue;
      numbers_.warnings.push_back(fmt::format("column {} holds text, and was left out", column + 1));
    }
  }

  [[nodiscard]] bool is_skipped(std::size_t column) const {
    return column == 0 ? has_row_names_ : is_text_column(column);
  }

  void add(const Row& row) {
    if (has_row_names_) numbers_.row_names.push_back(as_utf8(row[0]));
    std::size_t end = row.fields.size();
    is_rectangle_ = is_rectangle_ && end == rows_[0].fields.size();
    while (end > 0 && row[end - 1].empty()) --end;
    for (std::size_t column = 0; column < end; ++column) {
      if (is_skipped(column)) continue;
      const auto value = row[column] == "-" ? no_weight : numeric_value(row[column]);
      if (!value) table_.place_of(row).refuse("{} in column {} is not a number", cited(row[column]), column + 1);
      numbers_.values.push_back(*value);
    }
    numbers_.row_starts.push_back(numbers_.values.size());
    numbers_.lines.push_back(row.line);
  }

  void name_columns() {
    if (header_ == nullptr) return;
    for (std::size_t at = 0; at < header_->fields.size(); ++at) {
      if (!is_skipped(at + (lacks_corner_ ? 1 : 0))) numbers_.column_names.push_back(as_utf8((*header_)[at]));
    }
    while (!numbers_.column_names.empty() && numbers_.column_names.back().empty()) numbers_.column_names.pop_back();
  }

  /// Where all rows have as many fields, the empty ones at their ends are cells too.
  void pad_rows() {
    if (!is_rectangle_) return;
    std::size_t width = 0;
    for (std::size_t i = 0; i < numbers_.row_count(); ++i) width = std::max(width, numbers_.row(i).size());
    const std::size_t room = rows_[0].fields.size() - std::min(rows_[0].fields.size(), numbers_.skipped_columns.size());
    if (numbers_.column_names.size() <= room) width = std::max(width, numbers_.column_names.size());
    if (numbers_.column_names.size() != width) numbers_.column_names.clear();
    if (numbers_.values.size() == width * numbers_.row_count()) return;
    std::vector<double> values(width * numbers_.row_count(), no_weight);
    for (std::size_t i = 0; i < numbers_.row_count(); ++i)
      std::ranges::copy(numbers_.row(i), values.data() + i * width);
    for (std::size_t i = 0; i < numbers_.row_starts.size(); ++i) numbers_.row_starts[i] = i * width;
    numbers_.values = std::move(values);
  }

  const Table& table_;
  Rows rows_;
  const Row* header_ = nullptr;
  std::vector<bool> is_text_;
  bool has_row_names_ = false;
  bool lacks_corner_ = false;
  bool is_rectangle_ = true;
  NumberTable numbers_;
};

}  // namespace

NumberTable numbers_of_table(const Table& table) { return NumbersReader(table).read(); }

}  // namespace dhom::detail::formats
