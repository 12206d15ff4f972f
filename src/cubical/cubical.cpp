#include "cubical/cubical.hpp"

#include <algorithm>

#include "cubical/stream.hpp"
#include "cubical/tables.hpp"
#include "graph/cell_counts.hpp"
#include "prepare/counting.hpp"
#include "prepare/domination.hpp"
#include "prepare/ordering.hpp"

namespace dhom::detail {
namespace cubical {
namespace {

/// In this order a cube's first top tends to lie one step nearer the root, so the first columns are nearly triangular.
Graph in_breadth_first_order(Cluster& cluster, const Graph& graph) {
  if (!cluster.is_root()) return in_order_of_root(cluster, graph, {}).graph;
  std::vector<Vertex> order;
  std::vector<bool> seen(graph.vertex_count());
  const auto meet = [&](Vertex v) {
    if (!seen[v]) order.push_back(v);
    seen[v] = true;
  };
  std::size_t next = 0;
  for (Vertex root = 0; root < graph.vertex_count(); ++root) {
    for (meet(root); next < order.size(); ++next) std::ranges::for_each(graph.neighbours(order[next]), meet);
  }
  return in_order_of_root(cluster, graph, std::move(order)).graph;
}

/// The pivot columns of ∂₁. In breadth-first order, every vertex but a root has an earlier neighbour.
std::vector<PairedCube> edges_to_parents(const Graph& graph) {
  std::vector<PairedCube> edges;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if (graph.degree(v) > 0 && graph.neighbours(v)[0] < v) edges.push_back({v, graph.neighbours(v)[0], 0});
  }
  return edges;
}

SingularCubes arcs_of(Cluster& cluster, const Graph& graph) {
  SingularCubes arcs(cluster.is_root() ? graph : Graph());
  arcs.share(cluster);
  return arcs;
}

/// A cycle is determined by its coefficients off the pivots, so the other rows are as many as the nullity.
Cofaces rows_off_pivots(std::span<const SingularCubes> tables, Symmetry symmetry, std::span<const PairedCube> pivots) {
  ChainGroup chains(tables.back(), symmetry);
  for (const PairedCube& pivot : pivots) chains.strike_out(locate(tables, pivot));
  return {tables.back(), chains};
}

/// Fills in the Betti numbers and this rank's share of the work.
void reduce_complex(CubicalJob& job, const Graph& core, Report& report) {
  const bool is_root = job.cluster.is_root();
  std::vector<PairedCube> pivots = is_root ? edges_to_parents(core) : std::vector<PairedCube>();
  report.betti = {core.vertex_count() - job.cluster.sum(pivots.size())};

  std::vector<SingularCubes> tables;
  for (unsigned degree = 1; degree <= job.max_degree && core.edge_count() > 0; ++degree) {
    const PhaseScope phase(job.cluster.context(), Phase::enumerate);
    if (job.works_on_orbits(degree)) {
      const OrbitTable orbits(job, tables.back(), pivots);
      job.cluster.context().log.debug("degree {}: {} pairs for the orbits, nullity {}", degree, orbits.pair_count(),
                                      orbits.row_count());
      report.betti.push_back(stream_boundaries(job, orbits));
      break;
    }
    tables.push_back(degree == 1 ? arcs_of(job.cluster, core) : pair_cubes(job, tables.back()));
    Cofaces cofaces = is_root ? rows_off_pivots(tables, job.symmetry, pivots) : Cofaces(tables.back(), job.symmetry);
    cofaces.share(job.cluster);
    report.betti.push_back(stream_boundaries(job, cofaces, degree, pivots));
    job.cluster.context().log.debug("degree {}: {} cubes, nullity {}, b{} = {}", degree, tables.back().size(),
                                    cofaces.row_count(), degree, report.betti.back());
  }
  report.betti.resize(std::size_t{job.max_degree} + 1);
  report.own_columns = job.own_columns;
  report.own_pivots = job.own_pivots;
}

}  // namespace
}  // namespace cubical

Report compute_cubical_homology(Cluster& cluster, const Graph& graph, Scalar field, unsigned max_degree,
                                std::uint64_t seed) {
  return compute_cubical_homology(cluster, graph, field, max_degree, seed, cubical::symmetry_for(field, max_degree));
}

Report compute_cubical_homology(Cluster& cluster, const Graph& graph, Scalar field, unsigned max_degree,
                                std::uint64_t seed, cubical::Symmetry symmetry) {
  Report report{{graph.vertex_count(), graph.edge_count()},
                "cubical",
                "singular",
                symmetry == cubical::Symmetry::kept ? "plain" : "symmetric"};
  report.field = with_field(field, [](const auto& checked) { return checked.characteristic(); });
  cubical::CubicalJob job{cluster, field, max_degree, symmetry, seed};

  const Graph ordered = core_first(cluster, graph).graph;
  const Graph core = cubical::in_breadth_first_order(cluster, without_dominated(cluster, ordered).graph);
  report.core_vertices = core.vertex_count();
  report.core_edges = core.edge_count();
  cubical::refuse_if_hopeless(job, core);

  const CellCounts cells = count_cells(cluster, ordered).total;
  report.triangles = cells.triangles;
  report.squares = cells.squares;
  cubical::reduce_complex(job, core, report);
  derive_ranks(report, 2 * report.edges, count_singular_squares(graph, report.triangles, report.squares));
  return report;
}

}  // namespace dhom::detail
