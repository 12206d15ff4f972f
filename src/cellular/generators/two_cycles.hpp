#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "cellular/generators/shortening.hpp"
#include "cluster/cluster.hpp"
#include "elimination/integers/lattice.hpp"
#include "graph/chains.hpp"

namespace dhom::detail {

/// The 2-cycles dual to some cocycles.
///
/// Cocycle i is 1 on the cell of free wedge i, and the other cocycles are 0 there. All vanish on the pivots of ∂₂,
/// whose boundaries span every boundary. So that cell less a sum of pivots is a cycle, and is dual to them. The links'
/// forests give that sum by substitution, once the coefficients of the few other pivots are known: those that cancel
/// what the cell's boundary leaves on the forests' roots.
///
/// Over the integers, which the field then carries, a generator or one of the other pivots may be a sum of cells.
class TwoCycles {
 public:
  /// Collective. `own_pivots` are this rank's part of the pivots of ∂₂, and `closers` are all the sums among those.
  TwoCycles(Cluster& cluster, const AnchoredGraph& graph, const PrimeField& field, const SmallSummands& classes,
            const std::vector<Walk>& own_pivots, std::span<const std::vector<WalkTerm>> closers, std::uint64_t seed);

  /// For an index that is dealt to this rank. Nothing if the field cannot carry its integers.
  std::optional<Chain> cycle(std::size_t index);

 private:
  [[nodiscard]] std::span<const WalkTerm> sum(std::size_t index) const {
    return std::span(terms_).subspan(starts_[index], starts_[index + 1] - starts_[index]);
  }
  template <class Field>
  void solve_for_other_pivots(Field field, std::uint64_t seed);
  /// Leaves each cell once, with those first on which some cocycle is not zero. Returns their number.
  std::size_t merge(std::vector<WalkTerm>& cycle) const;
  void shorten(std::vector<WalkTerm>& cycle, std::size_t kept);

  Cluster& cluster_;
  PrimeField field_;
  const SmallSummands& classes_;
  LinkForests forests_;
  std::vector<WalkTerm> terms_;  // of a sum for each cocycle, each other pivot and each closer
  std::vector<std::size_t> starts_{0};
  std::size_t first_closer_ = 0;
  std::size_t count_;                       // of the cocycles
  std::vector<std::vector<Term>> weights_;  // by cycle: its coefficients on the sums
  CellValues values_;
  Shortener shortener_;
  double cells_per_cycle_;  // what shortening may look at, on average
  double cells_saved_up_;
};

}  // namespace dhom::detail
