#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/distances/filtration_input.hpp"
#include "formats/parse/matrix_cells.hpp"
#include "persistence/values/rules.hpp"

/// The readers behind `read_filtration`, and what they share.
namespace dhom::detail::formats {

/// One file on its way to a filtration. The file can be opened more than once, even if it is a pipe.
class FiltrationReading {
 public:
  FiltrationReading(const std::string& path, FiltrationOptions options);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const FiltrationOptions& options() const { return options_; }
  [[nodiscard]] const std::string& format() const { return options_.read.format; }
  /// For the readers of tables and graphs, which do not know this folder's formats.
  [[nodiscard]] ReadOptions general_options() const;
  [[nodiscard]] std::unique_ptr<Bytes> open() const;
  /// Of the file as it is stored, which may be packed.
  [[nodiscard]] std::uint64_t stored_bytes() const;
  [[nodiscard]] Place file() const { return {file_}; }
  /// Worded for the command line. A reader adds its own words for places.
  [[nodiscard]] ValueRules rules() const;

  /// Runs a step of persistence/values, and puts the file's name before its refusals.
  [[nodiscard]] InputFiltration checked(const std::function<CheckedFiltration()>& step) const;
  /// Refuses options that say nothing about `what` the file turned out to be, rather than ignore them.
  void refuse_unused(std::string_view what, bool is_measurements, bool is_triangle) const;

 private:
  std::string path_;
  std::string file_;
  FiltrationOptions options_;
};

// plain_rows.cpp: the fast path, for text that is nothing but numbers. Neither refuses anything.

/// Nothing unless the text is a symmetric matrix with no fault. It never holds more than one triangle.
std::optional<InputFiltration> stream_plain_square(const FiltrationReading& reading);
std::optional<NumberTable> read_plain_table(const FiltrationReading& reading);

// table_kinds.cpp

/// The number of columns. Refuses rows of different lengths.
std::size_t width_of(const NumberTable& table);
bool has_equal_rows(const NumberTable& table);
/// Square, symmetric, and with one value all along the diagonal, from `first_column` on.
bool looks_like_distances(const NumberTable& table, std::size_t first_column = 0);
/// Takes a column of ids beside a matrix of distances for the names of its rows.
void settle_first_column(NumberTable& table, const FiltrationReading& reading);
/// Takes away a first row of whole numbers that gives the table's size, or names its columns.
void settle_first_row(NumberTable& table, const FiltrationReading& reading);
/// The format of a table for which the user named none; "edgelist" for a graph. Refuses one that may be two things.
std::string format_of(NumberTable& table, const FiltrationReading& reading);

// distance_tables.cpp

/// "distance", "lower-distance" or "upper-distance".
InputFiltration read_distance_table(NumberTable table, std::string_view format, const FiltrationReading& reading);
/// Whether the rows grow, or shrink, by one value each.
bool has_triangular_rows(const NumberTable& table);
/// What is common to every square matrix, once it is read.
void describe_square(InputFiltration& input, const FiltrationReading& reading);

// measurements.cpp

/// "point-cloud" or "series".
InputMeasurements measurements_of(NumberTable table, std::string_view format, const FiltrationReading& reading);

// weighted_edges.cpp

InputFiltration read_edges(InputGraph graph, const FiltrationReading& reading);
/// Ripser's "sparse": rows of two indices from 0 and a value.
InputFiltration read_triplets(NumberTable table, const FiltrationReading& reading);

// ripser_binary.cpp

bool starts_like_dipha(std::string_view head);
InputFiltration read_dipha(const FiltrationReading& reading);
InputFiltration read_binary_triangle(const FiltrationReading& reading);

/// Puts the table's own account and warnings before those of `input`.
void add_account(InputFiltration& input, const NumberTable& table);
/// The names, if they are as many as the vertices and tell them apart; or else none.
Labels labels_if_distinct(std::vector<std::string> names, std::size_t vertex_count);

}  // namespace dhom::detail::formats
