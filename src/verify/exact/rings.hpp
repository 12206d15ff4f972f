#pragma once

#include "algebra/field.hpp"
#include "algebra/integer.hpp"

/// What the elimination needs of its coefficients.
namespace dhom::detail::verify {

struct Residues {
  using Value = Scalar;
  PrimeField field;

  [[nodiscard]] Value of(std::int32_t number) const { return field.from_integer(number); }
  [[nodiscard]] Value negated(Value a) const { return field.negate(a); }
  /// a + b c
  [[nodiscard]] Value plus_product(Value a, Value b, Value c) const { return field.reduce(std::uint64_t{b} * c + a); }
  [[nodiscard]] Value inverse_of_unit(Value a) const { return a == 1 || a == of(-1) ? a : field.invert(a); }
  static bool is_unit(Value a) { return a != 0; }
  static std::uint64_t steps_for(Value /*a*/) { return 6; }
};

struct WholeNumbers {
  using Value = Integer;

  static Value of(std::int32_t number) { return number; }
  static Value negated(const Value& a) { return -a; }
  static Value plus_product(const Value& a, const Value& b, const Value& c) { return a + b * c; }
  static Value inverse_of_unit(const Value& a) { return a; }
  static bool is_unit(const Value& a) { return a.is_unit(); }
  static std::uint64_t steps_for(const Value& a) { return a.bits() < 32 ? 12 : 200 + a.bits() * a.bits() / 4096; }
};

}  // namespace dhom::detail::verify
