#include "cellular/generators/generator_search.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "cellular/cells.hpp"
#include "cellular/generators/loop_search.hpp"
#include "cellular/generators/two_cycles.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {
namespace {

/// Gives the terms of the forms that are dealt to this rank, in order. It holds about a term for each row at a time.
class OwnForms {
 public:
  OwnForms(const Cluster& cluster, const DualForms& forms)
      : cluster_(cluster),
        forms_(forms),
        sizes_(forms.free_rows.size() / static_cast<std::size_t>(cluster.size()) + 1) {
    for (Row row = 0; row < forms.names.size(); ++row) {
      for (const Coordinate entry : forms.values.of(row)) sizes_[place_of(entry.index)] += is_own(entry) ? 1U : 0U;
    }
  }

  std::vector<Term> take(std::size_t index) {
    if (place_of(index) >= first_ + held_.size()) hold_from(index);
    return std::exchange(held_[place_of(index) - first_], {});
  }

 private:
  [[nodiscard]] bool is_own(Coordinate entry) const { return cluster_.is_dealt(entry.index); }
  [[nodiscard]] std::size_t place_of(std::size_t index) const {
    return index / static_cast<std::size_t>(cluster_.size());
  }

  void hold_from(std::size_t index) {
    first_ = place_of(index);
    held_.clear();
    for (std::size_t terms = 0; terms <= forms_.names.size() && first_ + held_.size() < sizes_.size();) {
      const std::size_t size = sizes_[first_ + held_.size()];
      held_.emplace_back().reserve(size);
      terms += size;
    }
    for (Row row = 0; row < forms_.names.size(); ++row) {
      const std::span<const Coordinate> values = forms_.values.of(row);
      auto at = std::ranges::lower_bound(values, index, {}, &Coordinate::index);
      for (; at != values.end() && place_of(at->index) < first_ + held_.size(); ++at) {
        if (is_own(*at)) held_[place_of(at->index) - first_].push_back({forms_.names[row], at->value});
      }
    }
  }

  const Cluster& cluster_;
  const DualForms& forms_;
  std::vector<std::size_t> sizes_;  // by place among this rank's forms
  std::size_t first_ = 0;
  std::vector<std::vector<Term>> held_;
};

Chain in_codes(const Chain& chain, Scalar p, const Integer& modulus) {
  Chain coded;
  for (const auto [cell, coefficient] : chain) {
    const std::int64_t value = carried(coefficient, p);
    const std::int64_t least = modulus.is_zero() ? value : least_residue(value, modulus).word();
    if (least != 0) coded.add(cell, static_cast<Scalar>(least < 0 ? least + IntegerCodes::modulus : least));
  }
  return coded;
}

}  // namespace

GeneratorSearch::GeneratorSearch(const Job& job, Scalar p, const Graph& input, const Prepared& core, ChainSink* sink)
    : job_(job),
      cluster_(job.cluster),
      graph_(job.graph),
      field_(p),
      core_(core),
      sink_(sink),
      pull_back_(job.cluster, input, core.retraction, core.graph.vertex_count()) {}

std::optional<DualBases> GeneratorSearch::in_degree_one(const SmallSummands& classes) {
  const std::size_t count = classes.size();
  if (count == 0) return DualBases{};
  DualBases bases;
  list_cocycles("finding 1-cocycles", classes, {bases, 1, ChainKind::cocycle, sink_},
                [&](const std::vector<Term>& form) {
                  Chain cochain;
                  for (const auto [row, value] : form) {
                    const Edge edge = graph_.edge_of(row);
                    cochain.add({edge.second, edge.first}, static_cast<Scalar>(value));
                  }
                  return cochain;
                });

  // A loop may close over any edges on which all cocycles vanish. Along the forest it also keeps its class.
  const DualForms& forms = classes.forms;
  LoopSearch short_loops(cluster_, graph_, [&] {
    std::vector<bool> in_support(graph_.graph().edge_count());
    for (Row row = 0; row < forms.names.size(); ++row)
      in_support[graph_.edge_number(forms.names[row])] = !forms.values.of(row).empty();
    return in_support;
  });
  std::optional<LoopSearch> forest_loops;
  if (classes.must_keep_class(count - 1)) forest_loops.emplace(cluster_, graph_, job_.in_forest);
  const tuning::Generators& tuning = job_.context().tuning->generators;
  const auto steps_each = static_cast<std::int64_t>(tuning.loop_steps_per_edge * graph_.graph().edge_count() / count);
  auto steps_left = static_cast<std::int64_t>(tuning.loop_steps_at_least);
  list_chains("finding 1-cycles", count, {bases, 1, ChainKind::cycle, sink_}, [&](std::size_t index) {
    LoopSearch& loops = forest_loops && classes.must_keep_class(index) ? *forest_loops : short_loops;
    const auto loop_through = [&](RowId row) {
      const Edge edge = graph_.edge_of(row);
      return loops.loop_through(edge.second, edge.first, steps_left);
    };
    steps_left += steps_each;
    if (!classes.combinations.contains(index)) return finished_cycle(loop_through(forms.free_rows[index]));
    std::vector<PolygonTerm> steps;
    for (const auto [row, factor] : classes.generator(index)) {
      const Chain loop = loop_through(row);
      for (const ChainTerm step : loop) {
        const auto [earlier, later] = std::minmax(step.cell[0], step.cell[1]);
        steps.push_back(
            {{earlier, later, no_vertex, no_vertex}, field_.from_integer(earlier == step.cell[0] ? factor : -factor)});
      }
    }
    return finished_cycle(sum_of(std::move(steps)));
  });
  return finished(1, std::move(bases), classes);
}

std::optional<DualBases> GeneratorSearch::in_degree_two(const SmallSummands& classes,
                                                        const std::vector<Walk>& own_pivots,
                                                        std::span<const std::vector<WalkTerm>> closers) {
  if (classes.size() == 0) return DualBases{};
  DualBases bases;
  list_cocycles("finding 2-cocycles", classes, {bases, 2, ChainKind::cocycle, sink_},
                [&](const std::vector<Term>& form) { return on_cells(form); });
  TwoCycles two_cycles(cluster_, graph_, field_, classes, own_pivots, closers, job_.seed);
  list_chains("finding 2-cycles", classes.size(), {bases, 2, ChainKind::cycle, sink_}, [&](std::size_t index) {
    std::optional<Chain> cycle = has_overflowed_ ? std::nullopt : two_cycles.cycle(index);
    has_overflowed_ = !cycle;
    return cycle ? finished_cycle(std::move(*cycle)) : Chain();
  });
  return finished(2, std::move(bases), classes);
}

/// Collective. Each rank makes the chains that are dealt to it.
void GeneratorSearch::list_chains(std::string_view task, std::size_t count, ChainList list,
                                  const std::function<Chain(std::size_t)>& make) {
  ChainCollector collector(cluster_, count, list);
  const auto ranks = static_cast<std::size_t>(cluster_.size());
  for (auto index = static_cast<std::size_t>(cluster_.rank()); index < count; index += ranks) {
    job_.context().advance(task, static_cast<double>(index) / static_cast<double>(count));
    collector.add(make(index));
  }
  collector.finish();
}

void GeneratorSearch::list_cocycles(std::string_view task, const SmallSummands& classes, ChainList list,
                                    const std::function<Chain(const std::vector<Term>&)>& as_cochain) {
  OwnForms own(cluster_, classes.forms);
  list_chains(task, classes.forms.free_rows.size(), list, [&](std::size_t index) {
    const Chain cochain = as_cochain(own.take(index));
    if (!job_.over_integers) return pull_back_(cochain);
    return pull_back_(in_codes(cochain, field_.characteristic(), classes.orders[index]));
  });
}

Chain GeneratorSearch::finished_cycle(Chain cycle) {
  cycle.rename(core_.original);
  if (!job_.over_integers) return cycle;
  // It is a cycle modulo p. If no sum can reach p, it is one over the integers.
  const Scalar p = field_.characteristic();
  std::int64_t total = 0;
  for (const ChainTerm term : cycle) {
    const std::int64_t magnitude = std::abs(carried(term.coefficient, p));
    total += magnitude;
    has_overflowed_ |= magnitude >> small_code_bits != 0 || total >= p;
  }
  return in_codes(cycle, p, 0);
}

std::optional<DualBases> GeneratorSearch::finished(unsigned degree, DualBases bases, const SmallSummands& classes) {
  if (cluster_.any(std::exchange(has_overflowed_, false))) {
    if (sink_ != nullptr && cluster_.is_root()) sink_->discard(degree);
    cluster_.barrier();
    return std::nullopt;
  }
  if (cluster_.is_root()) bases.orders = classes.orders;
  return bases;
}

Chain GeneratorSearch::on_cells(const std::vector<Term>& form) {
  std::vector<PolygonTerm> halves;
  for (const Term& term : form) {
    const Wedge wedge = graph_.wedge_of(term.row);
    for_each_cell_through(graph_, wedge, common_, [&](const Walk& walk) {
      const auto [cell, sign] = standard_cell(walk);
      const auto value = static_cast<Scalar>(term.coefficient);
      halves.push_back({cell, (walk[1] == wedge.middle) == (sign > 0) ? value : field_.negate(value)});
    });
  }
  return sum_of(std::move(halves));
}

Chain GeneratorSearch::sum_of(std::vector<PolygonTerm> terms) const {
  std::ranges::sort(terms, {}, &PolygonTerm::cell);
  Chain chain;
  for (auto term = terms.begin(); term != terms.end();) {
    const Polygon cell = term->cell;
    Scalar sum = 0;
    for (; term != terms.end() && term->cell == cell; ++term) sum = field_.add(sum, term->coefficient);
    if (sum != 0) chain.add(cell, sum);
  }
  return chain;
}

}  // namespace dhom::detail
