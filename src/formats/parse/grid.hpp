#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/account.hpp"
#include "formats/source.hpp"

namespace dhom::detail::formats {

/// Cells from a format that is not delimited text, such as a sheet or a data frame in JSON, on their way to a Table.
/// They are spelled as CSV, with a line for each row, so that one set of rules judges every table.
class Grid {
 public:
  Grid(std::string format, const Source& source) : account_{std::move(format)}, source_(&source) {}

  /// `number` counts from 1, and may skip rows. The default is the next.
  void start_row(std::uint64_t number = 0);
  /// `column` counts from 1, and may skip columns. The default is the next.
  void add_cell(std::string_view value, std::size_t column = 0);
  /// The format says whether the first row is a header.
  void set_header(bool header) { header_ = header; }
  /// The format says that both the rows and the columns have labels.
  void set_cross_table() { is_cross_table_ = true; }
  [[nodiscard]] bool is_cross_table() const { return is_cross_table_; }
  /// People typed it, so there may be titles and totals. Its rows are padded to one length.
  void allow_titles() { is_typed_ = true; }

  /// For each column that has formulas without a result, from 0, the first row that has one, from 1.
  std::map<std::size_t, std::uint64_t>& uncomputed() { return uncomputed_; }
  [[nodiscard]] const std::map<std::size_t, std::uint64_t>& uncomputed() const { return uncomputed_; }

  [[nodiscard]] bool is_empty() const { return width_ == 0; }
  [[nodiscard]] bool is_typed() const { return is_typed_; }
  [[nodiscard]] std::optional<bool> header() const { return header_; }
  [[nodiscard]] Place here() const { return {source_->file().file, rows_.size(), "row"}; }
  Account& account() { return account_; }
  [[nodiscard]] const Account& account() const { return account_; }
  /// The empty columns to the left of a block that is about as high as it is wide, as a matrix is, or else 0.
  [[nodiscard]] std::size_t margin_of_square() const;
  /// Leaves out up to `margin` empty cells at the start of each row.
  [[nodiscard]] std::string text(std::size_t margin = 0) const;

 private:
  struct Extent {
    std::size_t end = 0;  ///< in `cells_`
    std::size_t width = 0;
    std::size_t indent = 0;  ///< the columns that it skips before its first cell
  };

  Account account_;
  const Source* source_;
  std::string cells_;
  std::map<std::size_t, std::uint64_t> uncomputed_;
  std::vector<Extent> rows_;
  std::size_t width_ = 0;
  std::optional<bool> header_;
  bool is_typed_ = false;
  bool is_cross_table_ = false;
};

}  // namespace dhom::detail::formats
