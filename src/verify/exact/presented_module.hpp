#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "algebra/field.hpp"
#include "support/context.hpp"
#include "verify/exact/budget.hpp"

namespace dhom::detail::verify {

struct Multiple {
  std::uint32_t cell;
  std::int32_t coefficient;
  friend auto operator<=>(const Multiple&, const Multiple&) = default;  // NOLINT(modernize-use-nullptr): Clang 14 errs
};
using Relation = std::vector<Multiple>;

/// Sorts it by cell, adds up like terms, and drops zeros.
void collect_terms(Relation& relation);

/// What the relations span.
struct RelationSpan {
  std::uint64_t rank = 0;
  std::vector<std::string> torsion{};  ///< of the quotient, over the integers: the invariant factors above 1
  /// Some relations, by their places in the order of adding, that are a basis of a direct summand.
  std::vector<std::uint32_t> pivots{};
};

/// The free module on some cells, modulo relations, by Gaussian elimination that takes short relations first.
class PresentedModule {
 public:
  /// It holds at most `most_terms` at once, and else throws OverBudget.
  static std::unique_ptr<PresentedModule> over(Scalar field, std::uint32_t cells, Context& context, Budget& budget,
                                               std::uint64_t most_terms);
  virtual ~PresentedModule() = default;

  /// Its terms must be collected, and its cells their own `names`.
  virtual void add(std::span<const Multiple> relation) = 0;
  /// Uses the relations x = 0 and x = ±y, which make no other longer. Then it replaces each of `names` by what is
  /// equal to it and has not gone; the coefficient 0 stands for zero.
  virtual void simplify(std::span<Multiple> names) = 0;
  /// Uses all the relations. Nothing may follow it.
  virtual RelationSpan finish() = 0;
};

}  // namespace dhom::detail::verify
