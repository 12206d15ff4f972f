#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/number_table.hpp"
#include "formats/parse/grid.hpp"
#include "formats/parse/notation.hpp"
#include "formats/parse/rows.hpp"
#include "formats/parse/weights.hpp"

namespace dhom::detail::formats {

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
  [[nodiscard]] const std::vector<std::string_view>& preamble() const { return preamble_; }
  /// Whether it is of a kind that usually has a header.
  [[nodiscard]] bool is_spreadsheet() const;
  /// Whether dhom-mpi wrote it, with no header.
  [[nodiscard]] bool is_ours() const;
  /// Whether a program's format vouches for every row, so that none is a title, a total or a typing error.
  [[nodiscard]] bool is_exact() const { return grid_ != nullptr ? !grid_->is_typed() : is_ours(); }
  /// Its format, and what was left out above the sample.
  [[nodiscard]] const Account& account() const { return account_; }
  Account& account() { return account_; }

  [[nodiscard]] Place place_of(const Row& row) const {
    return {source_->file().file, row.line, grid_ != nullptr ? "row" : "line"};
  }
  /// From `row` to the end of the whole table.
  [[nodiscard]] RowReader rows_from(const Row& row) const { return {text_, dialect_, place_of(row), row.offset}; }
  /// Whether `label` is a field of any row below `row` that is not a copy of it.
  [[nodiscard]] bool recurs(const Row& row, std::string_view label) const;

 private:
  void read_preamble();
  void take_sample();

  std::string_view text_;
  const Source* source_;
  const Grid* grid_ = nullptr;
  ReadOptions options_;
  Dialect dialect_;
  std::size_t start_ = 0;
  std::vector<std::string_view> preamble_;
  std::vector<Row> sample_;
  Account account_;
};

using Rows = std::span<const Row>;

/// All that there is to decide about a table. A parser does what it says, and nothing else.
struct Reading {
  enum class Form { edges, edges_in_columns, lists, matrix, biadjacency, incidence, triangle, numbers };

  Form form = Form::edges;
  std::size_t titles = 0;  ///< the rows of the sample above the header
  std::size_t header_rows = 0;
  std::vector<std::string_view> names;   ///< of the columns, as far as they have any
  std::optional<std::size_t> row_names;  ///< their column
  Notation notation;

  // Of edges.
  std::size_t source = 0;
  std::size_t target = 1;
  bool ends_are_joined = false;  ///< both are in column `source`, as Cytoscape's "A (pp) B"
  std::optional<std::size_t> weight;
  std::string weight_name;
  bool zero_may_mean_no_edge = false;
  bool bipartite = false;
  bool format_names_the_rest = false;  ///< as KONECT's does: after the weight comes a time

  std::vector<std::size_t>
      values;  ///< of numbers: their columns, ascending; and all beyond the widest row of the sample
};

/// The one place where a table's ledger is kept: whatever the reading gives no role is entered as dropped, with the
/// ground that its cells and the options give for that. Also enters the columns' roles, and the options that pin them.
void keep_ledger(const Table& table, const Reading& reading, Account& account);

/// Takes the rows of a list of edges one by one.
class EdgeRows {
 public:
  EdgeRows(const Table& table, const Reading& reading, Account account);
  void add(const Row& row);
  /// Gives the draft its vertices.
  void finish();

  Draft draft;
  Names names;

 private:
  double weight_of(std::string_view field, const Place& place);

  const Table& table_;
  const Reading& reading_;
  WeightAttributes attributes_;
  std::size_t width_;  ///< of the ledger
};

/// Takes the rows of a table of numbers one by one.
class NumberRows {
 public:
  NumberRows(const Table& table, const Reading& reading);
  void add(const Row& row);
  NumberTable finish(Account account) &&;

 private:
  const Table& table_;
  const Reading& reading_;
  std::vector<bool> is_skipped_;
  std::optional<std::size_t> field_count_;
  bool is_rectangle_ = true;
  NumberTable numbers_;
};

/// A and B of "A (kind) B", as Cytoscape names an edge.
std::optional<std::pair<std::string_view, std::string_view>> joined_ends(std::string_view name);
/// Such as "2", "V3" or "X3", which a program made up.
bool is_made_up_name(std::string_view name);
/// Whether the column counts the rows, from 0 or from 1. Filtering a data frame leaves gaps, which `gaps` allows.
bool counts_rows(Rows rows, std::size_t column, bool gaps = false);

}  // namespace dhom::detail::formats
