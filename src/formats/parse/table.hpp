#pragma once

#include <cstdint>
#include <functional>
#include <list>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/parse/draft.hpp"

namespace dhom::detail::formats {

/// Opens an edge list of ours. It tells the reader that there is no header, so that nothing is left to guess.
inline constexpr std::string_view edge_list_banner = "# dhom-mpi edge list";

/// How a table's text splits into fields.
struct Dialect {
  char separator = ' ';           ///< a space stands for any run of blanks
  std::string label_marks;        ///< those of # and % that start labels in this table, and not only comments
  std::size_t width = 0;          ///< the usual number of fields
  bool spaces_if_no_tab = false;  ///< a row without a tab splits at blanks
};

struct Row {
  Fields fields;  ///< trimmed, and without their quotes
  std::uint64_t line = 1;
  std::size_t offset = 0;  ///< of its first byte in the text
  bool after_blank_line = false;
  bool indented = false;
  std::list<std::string> unescaped;  ///< holds the fields that differ from their text

  /// Empty past the row's end.
  [[nodiscard]] std::string_view operator[](std::size_t column) const {
    return column < fields.size() ? fields[column] : std::string_view();
  }
  /// The fields that are not empty.
  [[nodiscard]] Fields filled() const;
};

/// Splits a table into rows, and skips comments, ruled lines and rows with nothing in them. Quotes are as in RFC 4180.
class RowReader {
 public:
  /// `start` is where `offset` lies.
  RowReader(std::string_view text, Dialect dialect, Place start, std::size_t offset = 0)
      : text_(text), dialect_(std::move(dialect)), place_(start), at_(offset) {}

  bool next(Row& row);
  /// Calls `visit` for each row that is left.
  template <class Visit>
  void for_each(const Visit& visit) {
    for (Row row; next(row);) visit(row);
  }

 private:
  void split(Row& row);
  [[nodiscard]] bool separates(char c) const;
  [[nodiscard]] bool ends_field(std::size_t at) const;
  [[nodiscard]] std::size_t closing_quote(bool backslash_escapes) const;
  std::string_view take_quoted(Row& row);
  std::string_view take_plain();
  void skip_group();
  void finish_line();

  std::string_view text_;
  Dialect dialect_;
  Place place_;
  std::size_t at_;
  char separator_ = ' ';
  bool groups_close_ = true;
};

using Rows = std::span<const Row>;

/// One field of each row.
Fields column_of(Rows rows, std::size_t column);

/// The fields of one line, even if it is a comment. Empty if its quotes do not close.
Row split_line(std::string_view line, char separator);

/// Cells from a format that is not delimited text, such as a sheet or a data frame in JSON, on their way to a Table.
/// They are spelled as CSV, with a line for each row, so that one set of rules judges every table.
class Grid {
 public:
  Grid(std::string format, const Source& source) : account{std::move(format)}, source_(&source) {}

  /// `number` counts from 1, and may skip rows. The default is the next.
  void start_row(std::uint64_t number = 0);
  /// `column` counts from 1, and may skip columns. The default is the next.
  void add_cell(std::string_view value, std::size_t column = 0);
  [[nodiscard]] bool is_empty() const { return width_ == 0; }
  [[nodiscard]] Place here() const { return {source_->file().file, rows_.size(), "row"}; }
  /// The empty columns to the left of a block that is about as high as it is wide, as a matrix is, or else 0.
  [[nodiscard]] std::size_t margin_of_square() const;
  /// Leaves out up to `margin` empty cells at the start of each row.
  [[nodiscard]] std::string text(std::size_t margin = 0) const;

  Account account;
  std::optional<bool> header;   ///< if the format says whether the first row is one
  bool is_cross_table = false;  ///< the format says that both the rows and the columns have labels
  bool is_typed = false;        ///< by people, so there may be titles and totals. Its rows are padded to one length
  /// For each column that has formulas without a result, from 0, the first row that has one, from 1.
  std::map<std::size_t, std::uint64_t> uncomputed;

 private:
  struct Extent {
    std::size_t end = 0;  ///< in `cells_`
    std::size_t width = 0;
    std::size_t indent = 0;  ///< the columns that it skips before its first cell
  };

  const Source* source_;
  std::string cells_;
  std::vector<Extent> rows_;
  std::size_t width_ = 0;
};

/// Text in rows and columns, with the first rows at hand to judge it by.
class Table {
 public:
  static constexpr std::size_t sample_rows = 1000;

  /// The rows start at the offset `start`.
  Table(std::string_view text, Dialect dialect, std::size_t start, const Source& source);
  /// `text` is the grid's. Both must outlive the table.
  Table(std::string_view text, const Grid& grid, const Source& source);

  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] const Grid* grid() const { return grid_; }
  [[nodiscard]] const Source& source() const { return *source_; }
  [[nodiscard]] const ReadOptions& options() const { return options_; }
  [[nodiscard]] const Dialect& dialect() const { return dialect_; }
  [[nodiscard]] std::span<const Row> sample() const { return sample_; }
  /// The comments above the first row, without their marks.
  [[nodiscard]] const Fields& preamble() const { return preamble_; }
  /// Whether it is of a kind that usually has a header.
  [[nodiscard]] bool is_spreadsheet() const;
  /// Whether dhom-mpi wrote it, with no header.
  [[nodiscard]] bool is_ours() const { return text_.starts_with(edge_list_banner); }
  /// Whether a program's format vouches for every row, so that none is a title, a total or a typing error.
  [[nodiscard]] bool is_exact() const { return grid_ != nullptr ? !grid_->is_typed : is_ours(); }
  /// Its format, and what was left out above the sample.
  [[nodiscard]] const Account& account() const { return account_; }
  Account& account() { return account_; }

  [[nodiscard]] Place place_of(const Row& row) const {
    return {source_->file().file, row.line, grid_ != nullptr ? "row" : "line"};
  }
  template <class... Args>
  [[noreturn]] void refuse(const Row& row, fmt::format_string<Args...> cause, Args&&... args) const {
    place_of(row).refuse(cause, std::forward<Args>(args)...);
  }
  /// From `row` to the end of the whole table.
  [[nodiscard]] RowReader rows_from(const Row& row) const { return {text_, dialect_, place_of(row), row.offset}; }
  /// Whether `label` is a field of any row below `row` that is not a copy of it.
  [[nodiscard]] bool recurs(const Row& row, std::string_view label) const;

 private:
  void take_sample(std::size_t start);

  std::string_view text_;
  const Source* source_;
  const Grid* grid_ = nullptr;
  ReadOptions options_;
  Dialect dialect_;
  Fields preamble_;
  std::vector<Row> sample_;
  Account account_;
};

/// All that there is to decide about a table. A parser does what it says, and nothing else.
struct Reading {
  enum class Form { edges, edges_in_columns, lists, matrix, biadjacency, incidence, triangle, numbers };

  Form form = Form::edges;
  std::size_t titles = 0;  ///< the rows of the sample above the header
  std::size_t header_rows = 0;
  Fields names;                          ///< of the columns, as far as they have any
  std::optional<std::size_t> row_names;  ///< their column
  Notation notation;

  [[nodiscard]] std::string_view name_of(std::size_t column) const {
    return column < names.size() ? names[column] : "";
  }

  // Of edges.
  std::size_t source = 0;
  std::size_t target = 1;
  bool ends_are_joined = false;  ///< both are in column `source`, as Cytoscape's "A (pp) B"
  std::optional<std::size_t> weight;
  std::string weight_name;
  bool zero_may_mean_no_edge = false;
  bool bipartite = false;
  bool format_names_the_rest = false;  ///< as KONECT's does: after the weight comes a time

  /// Of numbers: their columns, ascending; and all beyond the widest row of the sample.
  std::vector<std::size_t> values;
};

/// The one place where a table's ledger is kept: whatever the reading gives no role is entered as dropped, with the
/// ground that its cells and the options give for that. Also enters the columns' roles, and the options that pin them.
void keep_ledger(const Table& table, const Reading& reading, Account& account);

/// The next row of a list of edges. Columns that the ledger does not know yet are entered there.
void add_edge_row(const Table& table, const Reading& reading, const Row& row, Draft& draft);
/// The rows of a table of numbers, up to one that `ends_table`.
NumberTable read_number_rows(const Table& table, const Reading& reading,
                             const std::function<bool(Row&, RowReader&)>& ends_table);

/// A and B of "A (kind) B", as Cytoscape names an edge.
std::optional<std::pair<std::string_view, std::string_view>> joined_ends(std::string_view name);
/// Such as "2", "V3" or "X3", which a program made up.
bool is_made_up_name(std::string_view name);
/// Whether the column counts the rows, from 0 or from 1. Filtering a data frame leaves gaps, which `gaps` allows.
bool counts_rows(Rows rows, std::size_t column, bool gaps = false);
std::size_t widest_of(Rows rows);

}  // namespace dhom::detail::formats
