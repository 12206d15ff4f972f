#include "cellular/integers/large_generators.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "cellular/cells.hpp"
#include "cellular/generators/loop_search.hpp"
#include "cellular/generators/pullback.hpp"
#include "cellular/integers/local_moves.hpp"
#include "cellular/wedges.hpp"
#include "elimination/integers/spread_matrix.hpp"
#include "support/narrow.hpp"

namespace dhom::detail {
namespace {

using CellSums = std::map<Polygon, Integer>;

class LargeGeneratorSearch {
 public:
  LargeGeneratorSearch(const Job& job, const Graph& input, const Prepared& core, std::vector<Walk> cells,
                       ChainSink* sink)
      : job_(job),
        alone_(job.context()),
        sink_(sink),
        graph_(job.graph),
        core_(core),
        pull_back_(alone_, input, core.retraction, core.graph.vertex_count()),
        options_(smith_options(job.context(), job.seed)),
        edge_count_(narrow<Row>(graph_.graph().edge_count())),
        cells_(std::move(cells)) {}

  DualBases degree1(std::uint64_t most) {
    IntegerMatrix matrix{edge_count_, {}};
    for (Row edge = 0; edge < edge_count_; ++edge) {
      if (job_.in_forest[edge]) matrix.columns.push_back({{edge, 1}});
    }
    for (const Walk& cell : cells_) matrix.columns.push_back(boundary_of(cell));
    const std::vector<Summand> summands = summands_of(std::move(matrix), most, options_);

    // A loop may close over any edges on which all cocycles vanish. If some are not known, only the forest is safe
    // for a cycle that must keep its order.
    std::vector<bool> in_support(edge_count_);
    for (const Summand& summand : summands) {
      for (const IntegerEntry& entry : summand.form) in_support[entry.row] = true;
      for (const IntegerEntry& entry : summand.generator) in_support[entry.row] = true;
    }
    LoopSearch short_loops(alone_, graph_, [&] { return in_support; });
    LoopSearch forest_loops(alone_, graph_, job_.in_forest);
    DualBases bases;
    for (const auto& [order, generator, form] : summands) {
      report("finding 1-cycles", bases, summands);
      LoopSearch& loops = order.is_zero() || summands.size() < most ? short_loops : forest_loops;
      CellSums cycle;
      for (const auto& [edge, value] : generator) {
        for (const ChainTerm& term : loops.loop_through(ends_of(edge)[0], ends_of(edge)[1])) {
          const auto [earlier, later] = std::minmax(term.cell[0], term.cell[1]);
          add(cycle, {earlier, later, no_vertex, no_vertex}, earlier == term.cell[0] ? value : -value);
        }
      }
      CellSums cocycle;
      for (const auto& [edge, value] : form) cocycle[ends_of(edge)] = value;
      append(bases, 1, order, coded(cycle, 0, bases), coded(cocycle, order, bases));
    }
    return bases;
  }

  /// `basis` has chains on the cells, whose boundaries are a basis of the image of ∂₂.
  DualBases degree2(NamedMatrix wedges, std::vector<IntegerColumn> basis, std::uint64_t most) {
    for (const IntegerColumn& chain : basis) wedges.matrix.columns.push_back(on_wedges(chain, wedges));
    const std::vector<Summand> summands = summands_of(std::move(wedges.matrix), most, options_);
    if (summands.empty()) return {};

    const EuclidElimination closing = echelon_form(std::move(basis));
    DualBases bases;
    for (const auto& [order, generator, form] : summands) {
      report("finding 2-cycles", bases, summands);
      CellSums cycle;
      IntegerColumn boundary;
      for (const auto& [row, value] : generator) {
        const Walk cell = cell_of(graph_, wedges.names[row]);
        add_walk(cycle, cell, value);
        add_multiple(boundary, value, boundary_of(cell));
      }
      for (const auto& [record, value] : closing.reduced(boundary))
        add_walk(cycle, cells_[record - edge_count_], value);
      CellSums cocycle;
      for (const IntegerEntry& entry : form) {
        const Wedge wedge = graph_.wedge_of(wedges.names[entry.row]);
        for_each_cell_through(graph_, wedge, common_, [&](const Walk& walk) {
          add_walk(cocycle, walk, walk[1] == wedge.middle ? entry.value : -entry.value);
        });
      }
      append(bases, 2, order, shortened_if_small(coded(cycle, 0, bases)), coded(cocycle, order, bases));
    }
    return bases;
  }

 private:
  static void add(CellSums& sums, const Polygon& cell, const Integer& value) { sums[cell] = sums[cell] + value; }
  static void add_walk(CellSums& sums, const Walk& walk, const Integer& value) {
    const auto [cell, sign] = standard_cell(walk);
    add(sums, cell, sign * value);
  }
  static Chain coded(const CellSums& sums, const Integer& modulus, DualBases& bases) {
    Chain chain;
    for (const auto& [cell, sum] : sums) {
      if (const Integer value = least_residue(sum, modulus); !value.is_zero())
        chain.add(cell, bases.codes.encode(value));
    }
    return chain;
  }

  void report(std::string_view task, const DualBases& done, const std::vector<Summand>& all) const {
    job_.context().advance(task, static_cast<double>(done.cycles.size()) / static_cast<double>(all.size()));
  }

  void append(DualBases& bases, unsigned degree, const Integer& order, Chain cycle, const Chain& cocycle) const {
    cycle.rename(core_.original);
    ChainList(bases, degree, ChainKind::cycle, sink_).append(std::move(cycle));
    ChainList(bases, degree, ChainKind::cocycle, sink_).append(pull_back_(cocycle));
    bases.orders.push_back(order);
  }

  /// Shortening adds multiples of boundaries whose coefficients are ±1, so on small codes it is exact over ℤ.
  [[nodiscard]] Chain shortened_if_small(const Chain& cycle) {
    const auto is_small = [](const Chain& chain) {
      Scalar largest = 0;
      for (const auto [cell, code] : chain) largest = std::max(largest, std::min(code, IntegerCodes::modulus - code));
      return largest < 256;
    };
    // It costs some milliseconds for a hundred cells, which a huge basis cannot afford for all.
    const bool is_cheap = cycle.size() <= 32 || (long_cycles_cells_ += cycle.size()) <= 50'000;
    if (!is_cheap || !is_small(cycle)) return cycle;
    const Chain shorter = shortened(graph_.graph(), codes_field_, cycle);
    return is_small(shorter) ? shorter : cycle;
  }

  /// From its earlier end to its later one.
  [[nodiscard]] Polygon ends_of(Row edge) const {
    const Vertex later = graph_.later_end(edge);
    return {graph_.earlier(later)[edge - graph_.edge_number(later, 0)], later, no_vertex, no_vertex};
  }

  [[nodiscard]] IntegerColumn boundary_of(const Walk& cell) const {
    IntegerColumn steps;
    for_each_step(cell, [&](Vertex later, Vertex x, int sign) {
      steps.push_back({static_cast<Row>(graph_.edge_number(later, x)), sign});
    });
    return collected(std::move(steps));
  }

  /// A chain on `cells_`, in the wedges that are not known to be zero.
  [[nodiscard]] IntegerColumn on_wedges(const IntegerColumn& chain, const NamedMatrix& wedges) const {
    IntegerColumn entries;
    for (const IntegerEntry& entry : chain) {
      for_each_wedge(graph_, cells_[entry.row], [&](Wedge wedge, int sign, bool /*is_triangle*/) {
        if (const Row row = wedges.row_of(graph_.wedge_row(wedge)); row != no_row)
          entries.push_back({row, sign * entry.value});
      });
    }
    return collected(std::move(entries));
  }

  /// Of the boundaries of chains on `cells_`, each with its chain in the record rows.
  [[nodiscard]] EuclidElimination echelon_form(std::vector<IntegerColumn> chains) const {
    for (IntegerColumn& chain : chains) {
      IntegerColumn column;
      for (const auto& [cell, value] : chain) {
        for (const auto& [edge, sign] : boundary_of(cells_[cell])) column.push_back({edge, sign * value});
        column.push_back({edge_count_ + cell, value});
      }
      chain = collected(std::move(column));
    }
    EuclidElimination echelon({narrow<Row>(edge_count_ + cells_.size()), std::move(chains)},
                              {.first_record_row = edge_count_, .poll = options_.poll});
    echelon.finish();
    return echelon;
  }

  const Job& job_;
  Cluster alone_;
  ChainSink* sink_;
  const AnchoredGraph& graph_;
  const Prepared& core_;
  Pullback pull_back_;
  SmithOptions options_;
  PrimeField codes_field_{IntegerCodes::modulus};
  Row edge_count_;
  std::vector<Walk> cells_;
  std::size_t long_cycles_cells_ = 0;
  std::vector<Vertex> common_;
};

}  // namespace

DualBases find_large_generators(const Job& job, Scalar p, const IntegerRelations& relations, const BoundaryBasis& basis,
                                const Graph& input, const Prepared& core, unsigned degree, std::uint64_t most,
                                ChainSink* sink) {
  Cluster& cluster = job.cluster;
  DualBases bases;
  std::vector<Walk> cells = degree == 1 ? cluster.gather(relations.other_cells).values : basis.cells;
  std::vector<IntegerColumn> chains = basis.closers;
  for (const Walk& cell : cluster.gather(degree == 1 ? relations.pivot_cells : basis.own_pivots).values) {
    if (degree == 2) chains.push_back({{narrow<Row>(cells.size()), 1}});
    cells.push_back(cell);
  }
  if (degree == 1) {
    if (cluster.is_root()) bases = LargeGeneratorSearch(job, input, core, std::move(cells), sink).degree1(most);
  } else {
    std::vector<RowId> rows = cluster.gather(relations.wedge_rows).values;
    NamedMatrix wedges = named_matrix(cluster.gather(relations.wedge_columns.flattened()).values, p, std::move(rows));
    if (cluster.is_root())
      bases = LargeGeneratorSearch(job, input, core, std::move(cells), sink)
                  .degree2(std::move(wedges), std::move(chains), most);
  }
  cluster.barrier();
  return bases;
}

}  // namespace dhom::detail
