#include "cellular/generators/generators.hpp"

#include <algorithm>
#include <utility>

#include "cellular/cells.hpp"
#include "cellular/generators/loop_search.hpp"
#include "cellular/generators/pullback.hpp"
#include "cellular/generators/two_cycles.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {
namespace {

class GeneratorSearch {
 public:
  GeneratorSearch(const Job& job, Scalar p, const Graph& input, const Prepared& core)
      : job_(job),
        cluster_(job.cluster),
        graph_(job.graph),
        field_(p),
        core_(core),
        pull_back_(input, core.retraction, core.graph.vertex_count()) {}

  DualBases in_degree_one(const DualForms& forms) {
    const std::size_t count = forms.free_rows.size();
    if (count == 0) return {};
    std::vector<Chain> cocycles = list_cocycles("finding 1-cocycles", forms, [&](const std::vector<Term>& form) {
      Chain cochain;
      for (const auto [row, value] : form) {
        const Edge edge = graph_.edge_of(row);
        cochain.add({edge.second, edge.first}, static_cast<Scalar>(value));
      }
      return cochain;
    });

    std::vector<bool> in_support(graph_.graph().edge_count());
    for (Row row = 0; row < forms.names.size(); ++row)
      in_support[graph_.edge_number(forms.names[row])] = !forms.values.of(row).empty();
    LoopSearch loops(graph_, in_support);
    const tuning::Generators& tuning = job_.context().tuning->generators;
    const auto steps_each = static_cast<std::int64_t>(tuning.loop_steps_per_edge * graph_.graph().edge_count() / count);
    auto steps_left = static_cast<std::int64_t>(tuning.loop_steps_at_least);
    std::vector<Chain> cycles = list_chains("finding 1-cycles", count, [&](std::size_t index) {
      const Edge edge = graph_.edge_of(forms.free_rows[index]);
      steps_left += steps_each;
      return included(loops.loop_through(edge.second, edge.first, steps_left));
    });
    return {std::move(cycles), std::move(cocycles)};
  }

  DualBases in_degree_two(const DualForms& forms, const std::vector<Walk>& own_pivots) {
    if (forms.free_rows.empty()) return {};
    std::vector<Chain> cocycles =
        list_cocycles("finding 2-cocycles", forms, [&](const std::vector<Term>& form) { return on_cells(form); });
    TwoCycles two_cycles(cluster_, graph_, field_, forms, own_pivots, job_.seed);
    std::vector<Chain> cycles = list_chains("finding 2-cycles", forms.free_rows.size(),
                                            [&](std::size_t index) { return included(two_cycles.cycle(index)); });
    return {std::move(cycles), std::move(cocycles)};
  }

 private:
  /// Collective. Each rank makes the chains that are dealt to it, and rank 0 gets them all.
  template <class Make>
  std::vector<Chain> list_chains(std::string_view task, std::size_t count, Make&& make) {
    std::vector<Chain> chains(cluster_.is_root() ? count : 0);
    std::vector<std::uint32_t> words;
    for (std::size_t index = 0; index < count; ++index) {
      if (!cluster_.is_dealt(index)) continue;
      job_.context().advance(task, static_cast<double>(index) / static_cast<double>(count));
      Chain chain = make(index);
      if (cluster_.is_root()) {
        chains[index] = std::move(chain);
      } else {
        chain.pack(words);
      }
    }
    const Gathered<std::uint32_t> all = cluster_.gather(std::move(words));
    std::vector<std::span<const std::uint32_t>> unread;
    for (int rank = 0; rank < cluster_.size(); ++rank) unread.push_back(all.from(rank));
    for (std::size_t index = 0; index < chains.size(); ++index) {
      if (const auto maker = static_cast<std::size_t>(cluster_.dealt_to(index)))
        chains[index] = Chain::unpack(unread[maker]);
    }
    return chains;
  }

  template <class AsCochain>
  std::vector<Chain> list_cocycles(std::string_view task, const DualForms& forms, AsCochain&& as_cochain) {
    std::vector<std::vector<Term>> own = forms.own_forms(cluster_);
    return list_chains(task, own.size(),
                       [&](std::size_t index) { return pull_back_(as_cochain(std::exchange(own[index], {}))); });
  }

  [[nodiscard]] Chain included(Chain chain) const {
    chain.rename(core_.original);
    return chain;
  }

  /// A cochain on wedges, as one on triangles and squares.
  Chain on_cells(const std::vector<Term>& form) {
    std::vector<PolygonTerm> halves;
    for (const Term& term : form) {
      const Wedge wedge = graph_.wedge_of(term.row);
      for_each_cell_through(graph_, wedge, common_, [&](const Walk& walk) {
        const auto [cell, sign] = standard_cell(walk);
        const auto value = static_cast<Scalar>(term.coefficient);
        halves.push_back({cell, (walk[1] == wedge.middle) == (sign > 0) ? value : field_.negate(value)});
      });
    }
    std::ranges::sort(halves, {}, &PolygonTerm::cell);
    Chain cochain;
    for (auto half = halves.begin(); half != halves.end();) {
      const Polygon cell = half->cell;
      Scalar sum = 0;
      for (; half != halves.end() && half->cell == cell; ++half) sum = field_.add(sum, half->coefficient);
      if (sum != 0) cochain.add(cell, sum);
    }
    return cochain;
  }

  const Job& job_;
  Cluster& cluster_;
  const AnchoredGraph& graph_;
  PrimeField field_;
  const Prepared& core_;
  Pullback pull_back_;
  std::vector<Vertex> common_;
};

}  // namespace

template <class Field>
Generators find_generators(const Job& job, Field field, const Homology<Field>& homology, const Graph& input,
                           const Prepared& core, std::uint64_t most) {
  const PhaseScope phase(job.context(), Phase::generators);
  GeneratorSearch search(job, field.characteristic(), input, core);
  Generators generators(3);
  generators[1] = search.in_degree_one(dual_forms(*homology.edges, most));
  generators[2] = search.in_degree_two(dual_forms(*homology.wedges, most), homology.pivot_cells);
  return generators;
}

template Generators find_generators(const Job&, BinaryField, const Homology<BinaryField>&, const Graph&,
                                    const Prepared&, std::uint64_t);
template Generators find_generators(const Job&, PrimeField, const Homology<PrimeField>&, const Graph&, const Prepared&,
                                    std::uint64_t);

}  // namespace dhom::detail
