#include "elimination/integers/cokernel.hpp"

#include <optional>
#include <utility>

#include "elimination/integers/integer_core.hpp"

namespace dhom::detail {
namespace {

/// As in the sparse phase over a field.
constexpr std::int64_t cheap_fill = 16;

/// Calls `when_sparse` with a finished EuclidElimination, or `when_dense` with an IntegerCore. Without large numbers
/// there is no lifting, so Euclid's algorithm goes on for as long as words suffice.
template <class WhenSparse, class WhenDense>
void solve_component(const IntegerComponent& component, const SmithOptions& options, WhenSparse&& when_sparse,
                     WhenDense&& when_dense) {
  std::optional<TriangularForm> form;
  {
    EuclidElimination euclid(component.matrix, {.poll = options.poll});
    if (Integer::is_unbounded() && !euclid.finish(options.most_euclid_work + 16 * component.entries))
      form = TriangularForm::of(component.matrix, options.seed);
    if (!form) {
      euclid.finish();
      when_sparse(euclid);
      return;
    }
  }
  StepJournal unsaved;
  when_dense(IntegerCore(*form, component.matrix, Random(options.seed, form->hash()).next(), options.poll,
                         options.journal != nullptr ? *options.journal : unsaved));
}

}  // namespace

SmithForm smith_form(IntegerMatrix matrix, const SmithOptions& options) {
  EuclidElimination cheap(std::move(matrix), {.poll = options.poll});
  cheap.take_cheap_pivots(cheap_fill);
  SmithForm result{cheap.rank(), {}};
  const auto add = [&](std::uint64_t rank, const std::vector<Integer>& orders) {
    result.rank += rank;
    result.torsion.insert(result.torsion.end(), orders.begin(), orders.end());
  };
  for (const IntegerComponent& component : components_of(cheap.take_columns())) {
    solve_component(
        component, options, [&](const EuclidElimination& euclid) { add(euclid.rank(), euclid.finite_orders()); },
        [&](const IntegerCore& core) { add(core.rank(), core.torsion()); });
  }
  result.torsion = invariant_factors(std::move(result.torsion));
  return result;
}

std::vector<Summand> summands_of(IntegerMatrix matrix, std::uint64_t most, const SmithOptions& options) {
  EuclidElimination whole(std::move(matrix), {.keeps_changes = true, .poll = options.poll});
  whole.take_cheap_pivots(cheap_fill);
  for (IntegerComponent& component : components_of(whole.take_columns())) {
    std::optional<std::vector<IntegerColumn>> solved;
    solve_component(
        component, options, [](const EuclidElimination& /*euclid*/) {},
        [&](const IntegerCore& core) { solved = core.solved_relations(); });
    for (IntegerColumn& column : solved ? *solved : component.matrix.columns) {
      for (IntegerEntry& entry : column) entry.row = component.rows[entry.row];
      whole.add_column(std::move(column));
    }
  }
  whole.finish();
  return whole.summands(most);
}

}  // namespace dhom::detail
