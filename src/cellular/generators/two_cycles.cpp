#include "cellular/generators/two_cycles.hpp"

#include <algorithm>

#include "cellular/cells.hpp"
#include "cellular/wedges.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {

TwoCycles::TwoCycles(Cluster& cluster, const AnchoredGraph& graph, const PrimeField& field, const DualForms& cocycles,
                     const std::vector<Walk>& own_pivots, std::uint64_t seed)
    : cluster_(cluster),
      field_(field),
      forests_(cluster.is_alone() ? LinkForests(graph, field, own_pivots)
                                  : LinkForests(graph, field, cluster.all_gather(own_pivots).values)),
      count_(cocycles.free_rows.size()),
      values_(graph, field, cocycles),
      shortener_(graph, field, values_) {
  for (const RowId row : cocycles.free_rows) cells_.push_back(cell_of(graph, graph.wedge_of(row)));
  cells_.insert(cells_.end(), forests_.other_pivots().begin(), forests_.other_pivots().end());
  cluster.context().log.debug("{} pivots of d2 are in no link's forest", cells_.size() - count_);
  if (field.characteristic() == 2) {
    solve_for_other_pivots(BinaryField{}, seed);
  } else {
    solve_for_other_pivots(field, seed);
  }

  const tuning::Generators& tuning = cluster.context().tuning->generators;
  cells_per_cycle_ = static_cast<double>(tuning.shortened_per_edge * graph.graph().edge_count() +
                                         tuning.shortened_per_wedge * cocycles.names.size()) /
                     static_cast<double>(count_);
  cells_saved_up_ = static_cast<double>(tuning.shortened_at_least);
}

/// A row for each cell and a column for each root: a form that vanishes on the columns leaves nothing on the roots.
template <class Field>
void TwoCycles::solve_for_other_pivots(Field field, std::uint64_t seed) {
  struct Incidence {
    RowId root;
    Term cell;
  };
  MatrixBuilder<Field> matrix;
  std::vector<std::vector<Incidence>> outgoing(static_cast<std::size_t>(cluster_.size()));
  for (std::size_t index = 0; index < cells_.size(); ++index) {
    if (!cluster_.is_dealt(index)) continue;
    cluster_.context().advance("closing 2-cycles", static_cast<double>(index) / static_cast<double>(cells_.size()));
    if (index < count_) matrix.add_free_row(index);
    for (const auto [root, coefficient] : forests_.on_roots(cells_[index]))
      outgoing[static_cast<std::size_t>(cluster_.dealt_to(root))].push_back({root, {index, coefficient}});
  }
  std::vector<Incidence> own = cluster_.exchange(std::move(outgoing)).values;
  std::ranges::sort(own, {}, &Incidence::root);
  std::vector<Term> terms;
  for (std::size_t i = 0; i < own.size(); ++i) {
    terms.push_back(own[i].cell);
    if (i + 1 < own.size() && own[i + 1].root == own[i].root) continue;
    Columns column;
    column.add_column(terms, field.characteristic());
    matrix.add_column(column, 0, 0);
    terms.clear();
  }
  own = std::vector<Incidence>();

  const DualForms forms = dual_forms(
      Elimination<Field>(cluster_, field, std::move(matrix), {.keep_rules = true, .seed = seed}), count_ + 1);
  if (forms.free_rows.size() != count_ || forms.free_rows.back() != count_ - 1)
    fail(ExitStatus::failure, "internal error: the pivots of the boundary map do not close the 2-cycles");
  weights_ = forms.own_forms(cluster_);
}

Chain TwoCycles::cycle(std::size_t index) {
  std::vector<WalkTerm> cycle = {{cells_[index], 1}};
  for (const auto [cell, weight] : std::exchange(weights_[index], {})) {
    if (cell != index) cycle.push_back({cells_[cell], static_cast<Scalar>(weight)});
  }
  if (!forests_.close(cycle)) fail(ExitStatus::failure, "internal error: a 2-cycle does not close");
  shorten(cycle);
  Chain chain;
  for (const auto& [walk, coefficient] : cycle) {
    const auto [cell, sign] = standard_cell(walk);
    chain.add(cell, sign > 0 ? coefficient : field_.negate(coefficient));
  }
  return chain;
}

/// Passes go on while each takes off a quarter. If there is effort to spare, they go on with guests until two gain
/// nothing.
void TwoCycles::shorten(std::vector<WalkTerm>& cycle) {
  const tuning::Generators& tuning = cluster_.context().tuning->generators;
  cells_saved_up_ += cells_per_cycle_;
  std::size_t guests = 0;
  for (unsigned turn = 0, in_vain = 0; in_vain < 2; ++turn) {
    const std::size_t before = cycle.size();
    const auto cost = static_cast<double>(before + tuning.cells_per_guest * guests);
    if (cost > cells_saved_up_ || before > 4 * tuning.most_shortened_vertices) return;
    cells_saved_up_ -= cost;
    shortener_.pass(cycle, turn, guests, tuning.most_shortened_vertices);
    if (4 * cycle.size() <= 3 * before) continue;
    if (2 * cells_saved_up_ < static_cast<double>(tuning.shortened_at_least)) return;
    in_vain = cycle.size() == before && guests > 0 ? in_vain + 1 : 0;
    if (guests == 0 && tuning.guests == 0) return;
    guests = tuning.guests;
  }
}

}  // namespace dhom::detail
