#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "persistence/values/rules.hpp"

namespace dhom::detail {

/// Takes a square matrix of weights row by row, and holds only one triangle: a weight above the diagonal waits in the
/// place of its mirror image. Two that differ only by rounding count as the one below, as in Ripser. The diagonal is no
/// part of a filtration, but shows whether the weights are distances.
class SquareMatrix {
 public:
  /// `rules` must outlive it.
  SquareMatrix(Vertex size, const ValueRules& rules);

  void add_row(std::span<const double> row);
  /// After the last row.
  CheckedFiltration finish() &&;

 private:
  double reconciled(double below, double above, Vertex column);

  const ValueRules& rules_;
  Filtration filtration_;
  Vertex row_ = 0;
  std::vector<double> diagonal_;
  /// The first row whose diagonal entry is not at distance 0, and that entry.
  std::optional<std::pair<Vertex, double>> odd_diagonal_;
  std::string first_misprint_;  ///< of the pairs that differ by more than rounding, but only in their last digits
  std::uint64_t misprints_ = 0;
  bool diagonal_is_greatest_ = true;  ///< in each row
};

/// The n for which `count` is n (n − 1) / 2; 1 for no values.
std::optional<Vertex> triangle_side(std::uint64_t count);

enum class Triangle { lower, upper };

/// The weights on one side of the diagonal, row by row, without the diagonal. SciPy's condensed form is the upper.
CheckedFiltration filtration_of_triangle(std::vector<double> weights, Triangle triangle, const ValueRules& rules);

}  // namespace dhom::detail
