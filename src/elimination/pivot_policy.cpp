#include "elimination/pivot_policy.hpp"

#include <algorithm>

#include "support/tuning.hpp"

namespace dhom::detail {
namespace {

/// Over the integers, which the field only carries. Every pivot is ±1.
class UnitPivots final : public PivotPolicy {
 public:
  UnitPivots(const Tuning& tuning, Scalar p, bool names_pivots) : PivotPolicy(tuning), names_pivots_(names_pivots) {
    keep_to_units(p);
  }

  [[nodiscard]] bool may_freeze() const override { return true; }
  /// A substitution multiplies a column's sum of magnitudes by at most that of a rule. So if heavy columns are left
  /// alone, no entry passes 2²⁸, and none wraps round p. First columns without a pivot are left alone too, since the
  /// others' pivots must stay independent of them, and leave the cokernel free.
  [[nodiscard]] bool freezes(std::uint64_t magnitude, bool is_first) const override {
    return magnitude > 1 << 14 || (is_first && has_given_up_first_columns);
  }
  [[nodiscard]] bool has_later_phases() const override { return false; }

  bool adjust_fill(const SparseRound& round, std::int64_t& fill) override {
    if (!round.has_first_columns || round.pivots > 0) return PivotPolicy::adjust_fill(round, fill);
    has_given_up_first_columns = fill == any_fill;
    fill = has_given_up_first_columns ? -2 : any_fill;
    return true;
  }

 private:
  [[nodiscard]] bool is_patient(const SparseRound& round) const override {
    const bool is_worth_it = names_pivots_ || round.entries <= tuning().elimination.small_entries;
    return is_worth_it && round.pivots * tuning().integers.rows_per_pivot > round.rows;
  }

  bool names_pivots_;
};

}  // namespace

std::unique_ptr<PivotPolicy> PivotPolicy::of(const EliminationOptions& options, Scalar p, const Tuning& tuning) {
  if (p == 2 || options.pivots == Pivots::any) return std::make_unique<PivotPolicy>(tuning);
  return std::make_unique<UnitPivots>(tuning, p, options.exact_pivots);
}

bool PivotPolicy::adjust_fill(const SparseRound& round, std::int64_t& fill) {
  const tuning::Elimination& numbers = tuning_.elimination;
  if (round.pivots * numbers.rows_per_pivot <= round.rows) {
    if (fill >= numbers.most_fill && !round.has_first_columns && !is_patient(round)) return false;
    fill = std::min(2 * fill + 6, any_fill);
  }
  if (!round.has_first_columns) fill = std::min(fill, numbers.most_fill);
  return true;
}

}  // namespace dhom::detail
