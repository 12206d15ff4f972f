#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "cellular/job.hpp"
#include "cellular/waves/findings.hpp"
#include "elimination/quotient.hpp"

namespace dhom::detail {

/// H₁ and H₂ of the anchors so far, as two quotients that take in the waves' blocks. The edges go first, since the
/// cells that they select as pivots of ∂₂ are relations among the wedges. A checkpoint may fall within either.
template <class Field>
class WaveQuotients {
 public:
  struct Draws {
    Draw edges;
    Draw wedges;
  };

  WaveQuotients(const Job& job, Field field);

  /// Collective. `found.boundaries` has the forests' cells in degree 2, and then the candidates. This rank found them
  /// in its `ranges`, or in an earlier run.
  void extend(Findings found, std::span<const AnchorRange> ranges, Draws draws);
  /// Whether they were restored from within `extend`.
  [[nodiscard]] bool are_interrupted() const { return h1.is_interrupted() || h2.is_interrupted(); }
  /// Collective. Finishes that call.
  void resume(Draws draws);

  /// Once the last batch is in.
  [[nodiscard]] std::uint64_t second_betti() const {
    return h2.dimension() - (loops_before_ ? *loops_before_ - h1.dimension() : 0);
  }

  void save(StateWriter& writer) const;
  void restore(const StateReader& reader);

  Quotient<Field> h1;  ///< edges modulo the spanning forest and ∂₂
  Quotient<Field> h2;  ///< wedges modulo the pivots of ∂₂ and the columns so far
  std::uint64_t own_pivots = 0;
  std::vector<Walk> pivot_cells;
  std::vector<Walk> other_cells;  ///< for generators over the integers: the candidates that were not selected

 private:
  /// The selected candidates drop out of ∂₃, by a relation each.
  void drop_pivots(const std::vector<std::size_t>& selected);
  void extend_wedges(Draw draw);

  const Job& job_;
  Field field_;
  /// The last batch over a field need not say which candidates are pivots, which can take far more fill than to count
  /// them. Then this is the dimension of `h1` without the candidates, and each pivot stays a class of `h2`.
  std::optional<std::uint64_t> loops_before_;
  // These wait for the edges.
  std::vector<RowId> candidates_;
  std::vector<RowId> wedge_rows_;
  Columns relations_;
};

}  // namespace dhom::detail
