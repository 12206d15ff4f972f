#include "elimination/integers/lifting.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "support/random.hpp"

namespace dhom::detail {
namespace {

using SmallColumn = std::span<const TriangularForm::Entry>;

/// Of 14 bits, so that a digit's combination over 2²¹ dense rows fits in a word.
std::int64_t small_weight(std::uint64_t seed, std::uint64_t index) {
  return static_cast<std::int64_t>(Random(seed, index).next() >> 50);
}

std::int64_t value_on(SmallColumn column, const std::vector<std::int64_t>& values) {
  std::int64_t sum = 0;
  for (const auto [row, value] : column) sum += value * values[row];
  return sum;
}

void subtract_multiple(std::vector<std::int64_t>& chain, std::int64_t factor, SmallColumn column) {
  for (const auto [row, value] : column) chain[row] -= factor * value;
}

/// Rational reconstruction: a short fraction shows as a huge quotient in Euclid's algorithm.
std::optional<Fraction> short_fraction(const Integer& value, const Integer& modulus) {
  constexpr std::uint64_t spare_bits = 64;
  std::array<Integer, 2> remainders = {modulus, value % modulus};
  std::array<Integer, 2> factors = {0, 1};
  while (remainders[1].bits() + factors[1].bits() + spare_bits > modulus.bits()) {
    if (remainders[1].is_zero()) return std::nullopt;
    const Integer quotient = remainders[0] / remainders[1];
    remainders[0] = remainders[0] - quotient * remainders[1];
    factors[0] = factors[0] - quotient * factors[1];
    std::swap(remainders[0], remainders[1]);
    std::swap(factors[0], factors[1]);
  }
  if (gcd(remainders[1], factors[1]) != 1) return std::nullopt;
  return Fraction{factors[1].is_negative() ? -remainders[1] : remainders[1], abs(factors[1])};
}

}  // namespace

Lifting::Lifting(const TriangularForm& form, const ModularCore& core, Side side, std::uint64_t seed)
    : form_(form),
      core_(core),
      side_(side),
      seed_(seed),
      by_row_(form.row_count()),
      scratch_(form.row_count()),
      digits_(core.rank()) {
  if (side == Side::columns) {
    for (std::uint32_t index = 0; index < form.equation_count(); ++index)
      subtract_multiple(by_row_, small_weight(~seed, index), form.equation(index));
    return;
  }
  for (const Row row : core.free_variables()) scratch_[row] = small_weight(~seed, row);
  for (Row row = form.dense_count(); row < form.row_count(); ++row) by_row_[row] = value_on(form.rule(row), scratch_);
  for (const std::uint32_t index : core.pivot_minor().equations)
    by_equation_.push_back(value_on(form.equation(index), scratch_));
}

void Lifting::solve_for_rows() {
  const WordModulus& modulus = core_.modulus();
  const ModularCore::Minor& minor = core_.pivot_minor();
  std::vector<std::int64_t>& values = scratch_;
  std::fill_n(values.begin(), form_.dense_count(), 0);
  for (Row row = form_.dense_count(); row < form_.row_count(); ++row)
    values[row] = modulus.reduce_signed(by_row_[row] - value_on(form_.rule(row), values));
  for (std::size_t k = 0; k < digits_.size(); ++k)
    digits_[k] = modulus.reduce_signed(by_equation_[k] - value_on(form_.equation(minor.equations[k]), values));
  core_.solve(digits_);

  for (std::size_t k = 0; k < digits_.size(); ++k) values[minor.variables[k]] = digits_[k];
  for (Row row = form_.dense_count(); row < form_.row_count(); ++row) {
    const std::int64_t wanted = by_row_[row] - value_on(form_.rule(row), values);
    values[row] = modulus.reduce_signed(wanted);
    by_row_[row] = (wanted - values[row]) / modulus.value();
  }
  for (std::size_t k = 0; k < digits_.size(); ++k)
    by_equation_[k] = (by_equation_[k] - value_on(form_.equation(minor.equations[k]), values)) / modulus.value();
}

void Lifting::solve_for_columns() {
  const WordModulus& modulus = core_.modulus();
  const ModularCore::Minor& minor = core_.pivot_minor();
  const auto subtract_rules = [&](std::vector<std::int64_t>& chain) {
    for (Row row = form_.row_count(); row-- > form_.dense_count();) {
      const std::int64_t digit = modulus.reduce_signed(chain[row]);
      chain[row] -= digit;
      subtract_multiple(chain, digit, form_.rule(row));
    }
  };
  scratch_ = by_row_;
  subtract_rules(scratch_);
  for (std::size_t k = 0; k < digits_.size(); ++k) digits_[k] = modulus.reduce_signed(scratch_[minor.variables[k]]);
  core_.solve_transposed(digits_);

  for (std::size_t k = 0; k < digits_.size(); ++k)
    subtract_multiple(by_row_, digits_[k], form_.equation(minor.equations[k]));
  subtract_rules(by_row_);
  for (std::int64_t& rest : by_row_) rest /= modulus.value();
}

std::uint64_t Lifting::next_digit() {
  const bool is_rows = side_ == Side::rows;
  is_rows ? solve_for_rows() : solve_for_columns();
  const std::vector<std::uint32_t>& unknowns = is_rows ? core_.pivot_minor().variables : core_.pivot_minor().equations;
  std::uint64_t combination = 0;
  for (std::size_t k = 0; k < digits_.size(); ++k)
    combination += static_cast<std::uint64_t>(small_weight(seed_, unknowns[k])) * digits_[k];
  return combination;
}

Fraction Lifting::solve(const std::function<void()>& poll) {
  Integer value;
  Integer power = 1;
  for (std::uint64_t digits = 1, next_try = 4;; ++digits) {
    if (poll) poll();
    value = value + power * static_cast<std::int64_t>(next_digit());
    power = power * std::int64_t{core_.modulus().value()};
    if (digits < next_try) continue;
    if (std::optional<Fraction> fraction = short_fraction(value, power)) return std::move(*fraction);
    next_try += 2 + digits / 8;
  }
}

}  // namespace dhom::detail
