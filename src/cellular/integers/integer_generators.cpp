#include "cellular/integers/integer_generators.hpp"

#include <optional>
#include <utility>

#include "cellular/generators/generator_search.hpp"
#include "cellular/integers/large_generators.hpp"
#include "cellular/wedges.hpp"
#include "support/flat_map.hpp"

// H₁ is the cokernel of ∂₂ on the edges outside the forest. The 2-chains split into the cycles, and the span of any
// chains whose boundaries are a basis of the image of ∂₂. So H₂ is the wedges modulo such chains and ∂₃, and a
// generator of that quotient becomes a cycle when the chain with the same boundary is taken from it.
namespace dhom::detail {
namespace {

Columns boundaries_outside_forest(const Job& job, Scalar p, std::span<const Walk> cells) {
  Columns columns;
  for (const Walk& cell : cells) {
    Terms terms;
    for_each_step(cell, [&](Vertex later, Vertex x, int sign) {
      if (!job.in_forest[job.graph.edge_number(later, x)]) terms.add(job.graph.edge_row(later, x), sign);
    });
    terms.append_to(columns, p);
  }
  return columns;
}

std::optional<SmallSummands> edge_classes(const Job& job, Scalar p, const IntegerRelations& relations,
                                          std::uint64_t most) {
  Columns columns = boundaries_outside_forest(job, p, relations.pivot_cells);
  columns.append(boundaries_outside_forest(job, p, relations.other_cells));
  return small_summands(job.cluster, p, job.seed, job.own_edge_rows(), columns, most);
}

/// The pivots, and then what makes their boundaries up to a basis.
BoundaryBasis boundary_basis(const Job& job, Scalar p, const IntegerRelations& relations) {
  Cluster& cluster = job.cluster;
  Gathered<Walk> others = cluster.all_gather(relations.other_cells);
  BoundaryBasis basis{relations.pivot_cells, {}, std::move(others.values)};
  if (basis.cells.empty()) return basis;
  Completion completion = complete_basis(cluster, p, job.seed, boundaries_outside_forest(job, p, relations.pivot_cells),
                                         boundaries_outside_forest(job, p, relations.other_cells),
                                         others.offsets[static_cast<std::size_t>(cluster.rank())], false);
  for (const Row single : completion.singles) {
    if (cluster.is_root()) basis.own_pivots.push_back(basis.cells[single]);
  }
  basis.closers = std::move(completion.chains);
  return basis;
}

/// Nothing if a coefficient is too large to be carried.
std::optional<std::vector<std::vector<WalkTerm>>> small_closers(const BoundaryBasis& basis, Scalar p) {
  std::vector<std::vector<WalkTerm>> closers;
  for (const IntegerColumn& chain : basis.closers) {
    std::vector<WalkTerm>& closer = closers.emplace_back();
    for (const auto& [cell, value] : chain) {
      if (value.bits() > 20) return std::nullopt;
      closer.push_back({basis.cells[cell], residue(value, p)});
    }
  }
  return closers;
}

/// Collective. Rank 0 passes some sums of cells, and gets them as columns. A wedge that no rank knows is zero.
Columns on_known_wedges(const Job& job, Scalar p, const IntegerRelations& relations,
                        const std::vector<std::vector<WalkTerm>>& sums) {
  std::vector<std::vector<Term>> all;
  std::vector<RowId> names;
  for (const std::vector<WalkTerm>& sum : sums) {
    std::vector<Term>& terms = all.emplace_back();
    for (const WalkTerm& term : sum) {
      for_each_wedge(job.graph, term.walk, [&](Wedge wedge, int sign, bool /*is_triangle*/) {
        names.push_back(job.graph.wedge_row(wedge));
        terms.push_back({names.back(), sign * std::int64_t{term.coefficient}});
      });
    }
  }
  job.cluster.broadcast(names);
  if (names.empty()) return {};
  FlatMap<std::size_t> places;
  for (std::size_t place = 0; place < names.size(); ++place) places[names[place]] = place;
  std::vector<std::uint32_t> holders(names.size());
  for (const std::vector<RowId>* rows : {&relations.wedge_rows, &relations.wedge_columns.indices}) {
    for (const RowId row : *rows) {
      if (const std::size_t* place = places.find(row)) holders[*place] = 1;
    }
  }
  job.cluster.sum_each(holders);
  Columns columns;
  for (std::vector<Term>& terms : all) {
    std::erase_if(terms, [&](const Term& term) { return holders[places[term.row]] == 0; });
    columns.add_column(terms, p);
  }
  return columns;
}

std::optional<DualBases> small_two_cycles(const Job& job, Scalar p, const IntegerRelations& relations,
                                          const BoundaryBasis& basis, GeneratorSearch& search, std::uint64_t most) {
  const auto closers = small_closers(basis, p);
  if (!closers) return std::nullopt;
  std::vector<std::vector<WalkTerm>> added;
  if (job.cluster.is_root()) added = *closers;
  for (const Walk& cell : std::span(basis.own_pivots).subspan(relations.pivot_cells.size()))
    added.push_back({{cell, 1}});
  Columns columns = on_known_wedges(job, p, relations, added);
  columns.append(relations.wedge_columns);
  const std::optional<SmallSummands> classes =
      small_summands(job.cluster, p, job.seed, relations.wedge_rows, std::exchange(columns, {}), most);
  return classes ? search.in_degree_two(*classes, basis.own_pivots, *closers) : std::nullopt;
}

}  // namespace

Generators find_integer_generators(const Job& job, Scalar p, const IntegerRelations& relations, const Graph& input,
                                   const Prepared& core, std::uint64_t most, ChainSink* sink) {
  const PhaseScope phase(job.context(), Phase::generators);
  GeneratorSearch search(job, p, input, core, sink);
  Generators generators(relations.torsion.size());
  for (unsigned degree = 1; degree < generators.size(); ++degree) {
    job.context().advance("choosing the generators", unknown_share);
    const BoundaryBasis basis = degree == 1 ? BoundaryBasis{} : boundary_basis(job, p, relations);
    std::optional<DualBases> bases;
    if (degree == 2) {
      bases = small_two_cycles(job, p, relations, basis, search, most);
    } else if (const std::optional<SmallSummands> classes = edge_classes(job, p, relations, most)) {
      bases = search.in_degree_one(*classes);
    }
    if (!bases) job.context().log.debug("the generators of degree {} need large numbers", degree);
    generators[degree] =
        bases ? std::move(*bases) : find_large_generators(job, p, relations, basis, input, core, degree, most, sink);
  }
  return generators;
}

}  // namespace dhom::detail
