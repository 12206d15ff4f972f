#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>

#include "persistence/values/rules.hpp"

namespace dhom::detail {

/// Single precision leaves errors of about this size in numbers near 1.
inline constexpr double rounding_allowance = 1e-6;

/// A matrix that was printed with five digits may differ from its mirror image in the last.
inline constexpr double printing_allowance = 2e-4;

/// The place of the pair `row` > `column` in `Filtration::distances`.
constexpr std::uint64_t pair_index(std::uint64_t row, std::uint64_t column) { return row * (row - 1) / 2 + column; }

/// Negative or NaN if the weight makes no distance. What is below zero only by rounding is zero.
inline double unchecked_distance(double weight, Weights weights) {
  constexpr double double_rounding = 1e-12;
  if (weights == Weights::distance) return weight <= 0 && weight > -double_rounding ? 0 : weight;
  if (weights == Weights::inverse) return weight < 0 ? weight : 1 / std::abs(weight);
  const double distance = 1 - (weights == Weights::complement ? weight : std::abs(weight));
  return distance < 0 && distance > -rounding_allowance ? 0 : distance;
}

/// For a weight whose unchecked distance is negative or NaN: infinity if it is missing and may be, or else a refusal.
double settle_bad_weight(double weight, const ValueRules& rules, const std::function<std::string()>& place);

template <class Place>
double distance_of(double weight, const ValueRules& rules, const Place& place) {
  const double distance = unchecked_distance(weight, rules.weights.value_or(Weights::distance));
  return distance >= 0 || (rules.allows_negative && distance < 0) ? distance : settle_bad_weight(weight, rules, place);
}

/// Whether two weights for one pair differ only by rounding.
inline bool are_one_weight(double one, double other, const ValueRules& rules, double allowance = rounding_allowance) {
  if (one == other) return true;
  // A correlation's error does not shrink with it.
  const bool is_correlation = rules.weights == Weights::complement || rules.weights == Weights::absolute_complement;
  const double scale = is_correlation ? 1 : std::min(std::abs(one), std::abs(other));
  return std::abs(one - other) <= allowance * scale + 1e-14;
}

/// The least, the greatest, or for a mean the sum. It does not depend on the order of the two.
inline double combined(double one, double other, Combine combine) {
  if (combine == Combine::mean || combine == Combine::sum) return one + other;
  return combine == Combine::max ? std::max(one, other) : std::min(one, other);
}

/// "choose one with --combine min, max, mean or sum", in the caller's wording.
std::string advice_to_combine(const ValueRules& rules);

}  // namespace dhom::detail
