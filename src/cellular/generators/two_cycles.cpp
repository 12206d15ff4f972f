#include "cellular/generators/two_cycles.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cellular/cells.hpp"
#include "cellular/wedges.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {

TwoCycles::TwoCycles(Cluster& cluster, const AnchoredGraph& graph, const PrimeField& field,
                     const SmallSummands& classes, const std::vector<Walk>& own_pivots,
                     std::span<const std::vector<WalkTerm>> closers, std::uint64_t seed)
    : cluster_(cluster),
      field_(field),
      classes_(classes),
      forests_(cluster, graph, field, own_pivots),
      count_(classes.size()),
      values_(cluster, graph, field, classes.forms),
      shortener_(graph, field, values_) {
  for (std::size_t index = 0; index < count_; ++index) {
    for (const auto [row, factor] : classes.generator(index))
      terms_.push_back({cell_of(graph, row), static_cast<Scalar>(factor)});
    starts_.push_back(terms_.size());
  }
  for (const Walk& cell : forests_.other_pivots()) {
    terms_.push_back({cell, 1});
    starts_.push_back(terms_.size());
  }
  first_closer_ = starts_.size() - 1;
  for (const std::vector<WalkTerm>& closer : closers) {
    terms_.insert(terms_.end(), closer.begin(), closer.end());
    starts_.push_back(terms_.size());
  }
  cluster.context().log.debug("{} pivots of d2 are in no link's forest", starts_.size() - 1 - count_);
  if (field.characteristic() == 2) {
    solve_for_other_pivots(BinaryField{}, seed);
  } else {
    solve_for_other_pivots(field, seed);
  }

  const tuning::Generators& tuning = cluster.context().tuning->generators;
  cells_per_cycle_ = static_cast<double>(tuning.shortened_per_edge * graph.graph().edge_count() +
                                         tuning.shortened_per_wedge * classes.forms.names.size()) /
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
  for (std::size_t index = 0; index + 1 < starts_.size(); ++index) {
    if (!cluster_.is_dealt(index)) continue;
    cluster_.context().advance("closing 2-cycles", static_cast<double>(index) / static_cast<double>(starts_.size()));
    if (index < count_) matrix.add_free_row(index);
    for (const auto [root, coefficient] : forests_.on_roots(sum(index)))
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

std::optional<Chain> TwoCycles::cycle(std::size_t index) {
  const Scalar p = field_.characteristic();
  const auto magnitude = [&](Scalar value) { return std::abs(static_cast<double>(carried(value, p))); };
  std::vector<WalkTerm> cycle;
  double total = 0;
  const auto add = [&](std::size_t which, Scalar weight) {
    for (const auto& [cell, factor] : sum(which)) {
      cycle.push_back({cell, field_.multiply(weight, factor)});
      total += magnitude(weight) * magnitude(factor);
    }
  };
  add(index, 1);
  bool has_sums = cycle.size() > 1;
  for (const auto [which, weight] : std::exchange(weights_[index], {})) {
    if (which != index) add(which, static_cast<Scalar>(weight));
    has_sums |= which >= first_closer_;
  }
  const std::size_t before_closing = cycle.size();
  if (!forests_.close(cycle)) fail(ExitStatus::failure, "internal error: a 2-cycle does not close");
  // It closes modulo p. If no sum can reach p, it does so over the integers.
  const bool over_integers = !classes_.orders.empty();
  for (std::size_t at = before_closing; over_integers && at < cycle.size(); ++at)
    total += magnitude(cycle[at].coefficient);
  if (over_integers && 2 * total >= p) return std::nullopt;

  const std::size_t kept = has_sums ? merge(cycle) : 1;
  if (!classes_.must_keep_class(index)) shorten(cycle, kept);
  Chain chain;
  for (const auto& [walk, coefficient] : cycle) {
    const auto [cell, sign] = standard_cell(walk);
    chain.add(cell, sign > 0 ? coefficient : field_.negate(coefficient));
  }
  return chain;
}

std::size_t TwoCycles::merge(std::vector<WalkTerm>& cycle) const {
  for (WalkTerm& term : cycle) {
    const auto [cell, sign] = standard_cell(term.walk);
    term = {as_walk(cell), sign > 0 ? term.coefficient : field_.negate(term.coefficient)};
  }
  std::sort(cycle.begin(), cycle.end(), [](const WalkTerm& a, const WalkTerm& b) { return a.walk < b.walk; });
  for (std::size_t at = 1; at < cycle.size(); ++at) {
    if (cycle[at].walk == cycle[at - 1].walk)
      cycle[at].coefficient = field_.add(cycle[at].coefficient, std::exchange(cycle[at - 1].coefficient, 0));
  }
  std::erase_if(cycle, [](const WalkTerm& term) { return term.coefficient == 0; });
  const auto is_live = [&](const WalkTerm& term) { return !values_.is_zero(term.walk); };
  return static_cast<std::size_t>(std::partition(cycle.begin(), cycle.end(), is_live) - cycle.begin());
}

/// Passes go on while each takes off a quarter. If there is effort to spare, they go on with guests until two gain
/// nothing.
void TwoCycles::shorten(std::vector<WalkTerm>& cycle, std::size_t kept) {
  const tuning::Generators& tuning = cluster_.context().tuning->generators;
  cells_saved_up_ += cells_per_cycle_;
  std::size_t guests = 0;
  for (unsigned turn = 0, in_vain = 0; in_vain < 2; ++turn) {
    const std::size_t before = cycle.size();
    const auto cost = static_cast<double>(before + tuning.cells_per_guest * guests);
    if (cost > cells_saved_up_ || before > 4 * tuning.most_shortened_vertices) return;
    cells_saved_up_ -= cost;
    shortener_.pass(cycle, kept, turn, guests, tuning.most_shortened_vertices);
    if (4 * cycle.size() <= 3 * before) continue;
    if (2 * cells_saved_up_ < static_cast<double>(tuning.shortened_at_least)) return;
    in_vain = cycle.size() == before && guests > 0 ? in_vain + 1 : 0;
    if (guests == 0 && tuning.guests == 0) return;
    guests = tuning.guests;
  }
}

}  // namespace dhom::detail
