#include "persistence/values/matrices.hpp"

#include <cmath>

#include "persistence/values/similarity.hpp"
#include "persistence/values/weights.hpp"
#include "support/error.hpp"
#include "support/words.hpp"

namespace dhom::detail {

SquareMatrix::SquareMatrix(Vertex size, const ValueRules& rules) : rules_(rules) {
  filtration_.vertex_count = size;
  filtration_.distances.resize(pair_index(size, 0));
}

void SquareMatrix::add_row(std::span<const double> row) {
  const Vertex size = filtration_.vertex_count;
  if (row.size() != size || row_ == size) fail(ExitStatus::bad_input, "the matrix is not square");
  double* const below = filtration_.distances.data() + pair_index(row_, 0);
  for (Vertex column = 0; column < row_; ++column) {
    const bool is_plain = row[column] == below[column] && rules_.combine != Combine::sum;
    const double weight = is_plain ? row[column] : reconciled(row[column], below[column], column);
    below[column] = distance_of(weight, rules_, [&] { return rules_.wording.cell(row_, column); });
  }
  for (Vertex column = row_ + 1; column < size; ++column) filtration_.distances[pair_index(column, row_)] = row[column];

  // Programs put 0, NaN or infinity on a diagonal that means nothing.
  const double diagonal = row[row_];
  const bool is_odd = std::isfinite(diagonal) && std::abs(diagonal) > rounding_allowance &&
                      rules_.weights != Weights::inverse &&
                      unchecked_distance(diagonal, rules_.weights.value_or(Weights::distance)) > rounding_allowance;
  if (rules_.keeps_diagonal) diagonal_.push_back(diagonal);
  if (is_odd && !odd_diagonal_ && !rules_.keeps_diagonal) odd_diagonal_ = {row_, diagonal};
  diagonal_is_greatest_ = diagonal_is_greatest_ && is_odd &&
                          std::none_of(row.begin(), row.end(), [&](double weight) { return weight > diagonal; });
  ++row_;
}

double SquareMatrix::reconciled(double below, double above, Vertex column) {
  if (std::isnan(below) || std::isnan(above)) {
    if (rules_.skips_missing) return std::isnan(below) ? above : below;
    return settle_bad_weight(std::nan(""), rules_, [&] {
      return std::isnan(above) ? rules_.wording.cell(column, row_) : rules_.wording.cell(row_, column);
    });
  }
  if (rules_.combine != Combine::refuse)
    return combined(below, above, rules_.combine) / (rules_.combine == Combine::mean ? 2 : 1);
  if (are_one_weight(below, above, rules_)) return below;
  const auto asymmetry = [&] {
    return fmt::format("{}: the matrix is not symmetric, with {} here and {} at {}", rules_.wording.cell(row_, column),
                       below, above, rules_.wording.cell(column, row_));
  };
  if (!are_one_weight(below, above, rules_, printing_allowance))
    fail(ExitStatus::bad_input, "{}; {}", asymmetry(), advice_to_combine(rules_));
  if (misprints_++ == 0) first_misprint_ = asymmetry();
  return below;
}

CheckedFiltration SquareMatrix::finish() && {
  if (row_ != filtration_.vertex_count) fail(ExitStatus::bad_input, "the matrix is not square");
  CheckedFiltration checked{std::move(filtration_), {}, std::move(diagonal_)};
  if (misprints_ > 0) {
    checked.warnings.push_back(fmt::format("{}. As only last digits differ, in {}, the lower triangle was used; or {}",
                                           first_misprint_, counted(misprints_, "pair"), advice_to_combine(rules_)));
  }
  if (odd_diagonal_ && diagonal_is_greatest_ && !rules_.weights) {
    checked.warnings.push_back(similarity_warning("the diagonal holds the greatest of each row", rules_.wording));
    return checked;
  }
  if (odd_diagonal_) {
    const auto [at, value] = *odd_diagonal_;
    checked.warnings.push_back(fmt::format("{}: the diagonal holds {}, which was ignored: every vertex is there from 0",
                                           rules_.wording.cell(at, at), value));
  }
  warn_of_similarities(checked, rules_);
  return checked;
}

std::optional<Vertex> triangle_side(std::uint64_t count) {
  const auto side = static_cast<Vertex>(std::llround(0.5 + std::sqrt(0.25 + 2 * static_cast<double>(count))));
  return pair_index(side, 0) == count ? std::optional(side) : std::nullopt;
}

CheckedFiltration filtration_of_triangle(std::vector<double> weights, Triangle triangle, const ValueRules& rules) {
  const std::optional<Vertex> side = triangle_side(weights.size());
  if (!side) fail(ExitStatus::bad_input, "{} values are not a triangle, which has n (n - 1) / 2", weights.size());
  for (std::size_t i = 0; i < weights.size(); ++i)
    weights[i] = distance_of(weights[i], rules, [&] { return rules.wording.entry(i); });
  if (triangle == Triangle::upper) {
    std::vector<double> lower(weights.size());
    const double* next = weights.data();
    for (Vertex row = 0; row < *side; ++row) {
      for (Vertex column = row + 1; column < *side; ++column) lower[pair_index(column, row)] = *next++;
    }
    weights = std::move(lower);
  }
  CheckedFiltration checked{{.vertex_count = *side, .distances = std::move(weights)}, {}};
  warn_of_similarities(checked, rules);
  return checked;
}

}  // namespace dhom::detail
