#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "formats/infer/rules.hpp"

namespace dhom::detail::formats {

/// Decides which cells of a dense matrix are edges, whatever the file that it came from.
///
/// A zero or a missing value is no edge. Nor is infinity, in a matrix that has no zero off its diagonal: there the
/// cells are distances. Every other number is an edge, and its weight.
class MatrixCells {
 public:
  /// `value` is `no_weight` for NaN, NA and the like.
  void add(Edge cell, double value);
  /// Of the next row.
  void add_line(std::uint64_t line) { lines_.push_back(line); }
  /// Column j becomes column `new_columns[j]`.
  void move_columns(std::span<const Vertex> new_columns);

  [[nodiscard]] bool is_binary() const { return binary_; }
  [[nodiscard]] bool has_zero_diagonal() const;
  /// The cells must have come in ascending order.
  [[nodiscard]] bool is_symmetric() const;
  /// Gives the draft its edges. It must know its vertex count.
  void move_to(Draft& draft, const ReadOptions& options) &&;

 private:
  void remark_on_absences(Account& account, const ReadOptions& options) const;
  [[nodiscard]] bool may_be_incidence(std::uint64_t size) const;

  std::vector<Edge> entries_;  ///< the cells that are neither zero nor missing
  std::vector<double> values_;
  std::vector<std::uint64_t> lines_;
  bool binary_ = true;
  // These count cells off the diagonal.
  std::uint64_t zeros_ = 0;
  std::uint64_t missing_ = 0;
  std::uint64_t infinite_ = 0;
};

inline bool is_entry(double value) { return value != 0 && !std::isnan(value); }
inline bool is_lower_half(const NumberTable& table) { return table.row(0).size() == 1; }

/// Of a square table, whose columns are in the order of its rows.
Draft read_adjacency(const NumberTable& table, const Source& source);
/// The rows are one set of vertices, and the columns another.
Draft read_biadjacency(const NumberTable& table, const Source& source);
/// A row for each vertex and a column for each edge, or the other way round.
Draft read_incidence(const NumberTable& table, const Source& source);
bool is_incidence(const NumberTable& table);
/// Whether the rows grow from one cell, or shrink to one, by a cell at a time.
bool is_triangle(const NumberTable& table);
/// The lower or the upper half of an adjacency matrix.
Draft read_triangle(const NumberTable& table, bool has_diagonal, const Source& source);

}  // namespace dhom::detail::formats
