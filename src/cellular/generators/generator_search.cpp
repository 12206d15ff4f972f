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

/// An integer below this has its residue as its code.
constexpr std::int64_t small_code_bound = 1 << 24;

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

GeneratorSearch::GeneratorSearch(const Job& job, Scalar p, const Graph& input, const Prepared& core)
    : job_(job),
      cluster_(job.cluster),
      graph_(job.graph),
      field_(p),
      core_(core),
      pull_back_(input, core.retraction, core.graph.vertex_count()) {}

std::optional<DualBases> GeneratorSearch::in_degree_one(const SmallSummands& classes) {
  const std::size_t count = classes.size();
  if (count == 0) return DualBases{};
  DualBases bases;
  bases.cocycles = list_cocycles("finding 1-cocycles", classes, [&](const std::vector<Term>& form) {
    Chain cochain;
    for (const auto [row, value] : form) {
      const Edge edge = graph_.edge_of(row);
      cochain.add({edge.second, edge.first}, static_cast<Scalar>(value));
    }
    return cochain;
  });

  // A loop may close over any edges on which all cocycles vanish. Along the forest it also keeps its class.
  const DualForms& forms = classes.forms;
  std::vector<bool> in_support(graph_.graph().edge_count());
  for (Row row = 0; row < forms.names.size(); ++row)
    in_support[graph_.edge_number(forms.names[row])] = !forms.values.of(row).empty();
  LoopSearch short_loops(graph_, in_support);
  std::optional<LoopSearch> forest_loops;
  if (classes.must_keep_class(count - 1)) {
    std::vector<bool> outside_forest = job_.in_forest;
    outside_forest.flip();
    forest_loops.emplace(graph_, outside_forest);
  }
  const tuning::Generators& tuning = job_.context().tuning->generators;
  const auto steps_each = static_cast<std::int64_t>(tuning.loop_steps_per_edge * graph_.graph().edge_count() / count);
  auto steps_left = static_cast<std::int64_t>(tuning.loop_steps_at_least);
  bases.cycles = list_chains("finding 1-cycles", count, [&](std::size_t index) {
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
  return finished(std::move(bases), classes);
}

std::optional<DualBases> GeneratorSearch::in_degree_two(const SmallSummands& classes,
                                                        const std::vector<Walk>& own_pivots,
                                                        std::span<const std::vector<WalkTerm>> closers) {
  if (classes.size() == 0) return DualBases{};
  DualBases bases;
  bases.cocycles =
      list_cocycles("finding 2-cocycles", classes, [&](const std::vector<Term>& form) { return on_cells(form); });
  TwoCycles two_cycles(cluster_, graph_, field_, classes, own_pivots, closers, job_.seed);
  bases.cycles = list_chains("finding 2-cycles", classes.size(), [&](std::size_t index) {
    std::optional<Chain> cycle = has_overflowed_ ? std::nullopt : two_cycles.cycle(index);
    has_overflowed_ = !cycle;
    return cycle ? finished_cycle(std::move(*cycle)) : Chain();
  });
  return finished(std::move(bases), classes);
}

/// Collective. Each rank makes the chains that are dealt to it, and rank 0 gets them all. They travel a few megabytes
/// at a time, so that none is held twice for long.
std::vector<Chain> GeneratorSearch::list_chains(std::string_view task, std::size_t count,
                                                const std::function<Chain(std::size_t)>& make) {
  constexpr std::size_t words_in_a_delivery = 1 << 21;
  const auto ranks = static_cast<std::size_t>(cluster_.size());
  std::vector<Chain> chains(cluster_.is_root() ? count : 0);
  std::vector<Chain> own;
  for (auto index = static_cast<std::size_t>(cluster_.rank()); index < count; index += ranks) {
    job_.context().advance(task, static_cast<double>(index) / static_cast<double>(count));
    (cluster_.is_root() ? chains[index] : own.emplace_back()) = make(index);
  }
  std::vector<std::size_t> received(ranks);
  for (std::size_t sent = 0; cluster_.any(sent < own.size());) {
    std::vector<std::uint32_t> words;
    while (sent < own.size() && words.size() * ranks < words_in_a_delivery) std::exchange(own[sent++], {}).pack(words);
    const Gathered<std::uint32_t> all = cluster_.gather(std::move(words));
    for (std::size_t maker = 1; cluster_.is_root() && maker < ranks; ++maker) {
      for (auto unread = all.from(static_cast<int>(maker)); !unread.empty();)
        chains[maker + ranks * received[maker]++] = Chain::unpack(unread);
    }
  }
  return chains;
}

std::vector<Chain> GeneratorSearch::list_cocycles(std::string_view task, const SmallSummands& classes,
                                                  const std::function<Chain(const std::vector<Term>&)>& as_cochain) {
  std::vector<std::vector<Term>> own = classes.forms.own_forms(cluster_);
  return list_chains(task, own.size(), [&](std::size_t index) {
    const Chain cochain = as_cochain(std::exchange(own[index], {}));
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
    has_overflowed_ |= magnitude >= small_code_bound || total >= p;
  }
  return in_codes(cycle, p, 0);
}

std::optional<DualBases> GeneratorSearch::finished(DualBases bases, const SmallSummands& classes) {
  if (cluster_.any(std::exchange(has_overflowed_, false))) return std::nullopt;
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
