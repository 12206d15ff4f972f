#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "formats/account.hpp"

namespace dhom::detail {

/// Rows of numbers, without the titles, header and row names around them. The rows of a text may differ in length, as
/// those of a triangle do. An empty cell, NA or NaN is NaN, but empty cells at the end of a row are left out unless
/// a header or a longer row shows that they are there. "inf" is infinity.
struct NumberTable {
  std::string file;  ///< as messages name it
  std::vector<double> values;
  std::vector<std::size_t> row_starts{0};    ///< in `values`, and then its end
  std::vector<std::string> column_names;     ///< empty if there is no header; none stands for the row names
  std::vector<std::string> row_names;        ///< empty if there are none
  std::vector<std::uint64_t> lines;          ///< of each row; empty where the format has no lines
  std::string row_unit = "line";             ///< what `lines` counts
  std::vector<std::size_t> skipped_columns;  ///< of the file, from 0 and ascending: row names, and text
  formats::Account account;
  std::string stated_format;  ///< such as "point-cloud", if the file says what its numbers are
  std::size_t layers = 1;     ///< of a batch: so many tables of one size follow each other

  [[nodiscard]] std::size_t row_count() const { return row_starts.size() - 1; }
  [[nodiscard]] std::span<const double> row(std::size_t i) const {
    return std::span(values).subspan(row_starts[i], row_starts[i + 1] - row_starts[i]);
  }
  void end_row(std::uint64_t line) {
    row_starts.push_back(values.size());
    lines.push_back(line);
  }
  /// Cuts the values into rows of one length.
  void set_width(std::size_t width);
  [[nodiscard]] bool has_equal_rows() const;
  /// The number of columns. Refuses rows of different lengths.
  [[nodiscard]] std::size_t width() const;
  /// Of one with equal rows. Its columns' names and its rows' change places too.
  void transpose();
  /// As the user counts them: from 1, with the columns that were skipped.
  [[nodiscard]] std::size_t number_of(std::size_t column) const;
  /// Its name, or else that number.
  [[nodiscard]] std::string name_of(std::size_t column) const;
  /// Like "line 12, column 3" or "row 11, column 3", as the user would count them in the file.
  [[nodiscard]] std::string place_of(std::size_t row, std::size_t column) const;
};

/// Reads text, .xlsx, JSON, .npy, .npz, .mat or HDF5, packed or not. An array with one axis is one row. It uses
/// `header`, `dataset` and `encoding` of the options. Refuses a cell that is neither a number nor a missing value.
NumberTable read_number_table(const std::string& path, const ReadOptions& options);

/// The names, if they are as many as the vertices and tell them apart; or else none.
Labels labels_if_distinct(std::vector<std::string> names, std::size_t vertex_count);

}  // namespace dhom::detail
