#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/number_table.hpp"
#include "formats/parse/draft.hpp"
#include "formats/table/grid.hpp"
#include "formats/table/rows.hpp"

namespace dhom::detail::formats {

/// Text in rows and columns, with the first rows at hand to judge it by.
class Table {
 public:
  static constexpr std::size_t sample_rows = 1000;

  /// Works out the dialect. Refuses a table with no row.
  Table(std::string_view text, const Source& source);
  /// `text` is the grid's. Both must outlive the table.
  Table(std::string_view text, const Grid& grid, const Source& source);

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
  /// Its format, and any doubt about its comments.
  [[nodiscard]] Account account() const;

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
  void find_label_marks();

  std::string_view text_;
  const Source* source_;
  const Grid* grid_ = nullptr;
  ReadOptions options_;
  Dialect dialect_;
  std::size_t start_ = 0;
  std::vector<std::string_view> preamble_;
  std::vector<Row> sample_;
  std::uint64_t doubtful_comment_line_ = 0;
};

inline Table table_of(std::string_view text, const Source& source) { return {text, source}; }

/// The separator and its variants, from the first lines that are not comments.
Dialect dialect_of(std::string_view text, const Source& source);

/// The rows at the top of the sample that are not data.
struct Heading {
  std::size_t titles = 0;
  bool has_header = false;

  [[nodiscard]] std::size_t rows() const { return titles + (has_header ? 1 : 0); }
};
Heading heading_of(const Table& table);

/// Where a table's edges are.
struct Layout {
  Account account;
  const Row* header = nullptr;
  std::span<const Row> body;  ///< the sample's share of it; never empty
  std::size_t source = 0;
  std::size_t target = 1;
  bool ends_are_named = false;   ///< by the header, or by the user
  bool ends_are_joined = false;  ///< both are in column `source`, as Cytoscape's "A (pp) B"
  std::optional<std::size_t> weight;
  std::string weight_name;
  bool zero_may_mean_no_edge = false;
  bool bipartite = false;
  /// If not empty, the header names two kinds of vertex, and this is the warning for the case that their ids overlap.
  std::string two_kinds_warning;
  /// The numbers of the body's first row, if that may be a line of sizes.
  std::vector<std::uint64_t> sizes;
};
Layout layout_of(const Table& table);
/// Refuses what a program printed for the eye, where a row is not an edge as it stands.
void refuse_printout(const Table& table, std::span<const Row> body);
/// The last step of `layout_of`: sets `source` and `target`, and accounts for the other columns.
void choose_columns(const Table& table, Layout& layout);
using ColumnNames = std::vector<std::string_view>;
/// For a table whose names do not tell the ends.
void choose_ends_by_values(const Table& table, const ColumnNames& names, Layout& layout);

/// Whether `sizes` is "n m", "m n n" or "n n m" for these counts, or is one of the two counts alone.
bool sizes_match(std::span<const std::uint64_t> sizes, std::uint64_t edge_lines, std::uint64_t labels);

/// The line "n m" of a file that has lost some rows is read as an edge. `labels` are all the labels, ascending.
void remark_on_stale_sizes(std::span<const std::uint64_t> sizes, std::span<const std::int64_t> labels,
                           std::uint64_t edge_lines, Account& account);

/// The number of edges that a comment in the style of SNAP, KONECT or dhom-mpi gives, or 0.
std::uint64_t declared_edge_lines(const Table& table);

/// Merges labels that no eye can tell apart, and remarks on a pair that differ only in case, spaces or a full stop.
void reconcile_spellings(Draft& draft);

/// Each gives nothing if the table is not of its form, and refuses one that may or may not be.
std::optional<Draft> read_as_adjacency_lists(const Table& table);
std::optional<Draft> read_as_matrix(const Table& table);
/// Whether the sample leaves it open that `read_as_adjacency_lists` accepts or refuses the table.
bool may_be_adjacency_lists(const Table& table);
Draft read_as_edge_list(const Table& table, Layout layout);

/// The graph of a table, in whichever form it has one.
Draft draft_of_table(const Table& table);
NumberTable numbers_of_table(const Table& table);

}  // namespace dhom::detail::formats
