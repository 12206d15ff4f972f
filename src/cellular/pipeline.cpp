#include "cellular/pipeline.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "cellular/costs.hpp"
#include "cellular/exhaustive/exhaustive.hpp"
#include "cellular/exhaustive/listed_shapes.hpp"
#include "cellular/generators/generators.hpp"
#include "cellular/integers/integer_generators.hpp"
#include "cellular/plan.hpp"
#include "cellular/waves/waves.hpp"

namespace dhom::detail {
namespace {

/// The nullity and the rank are those of the input graph, and follow from its counts and the Betti numbers.
template <class Field>
Report report_on(const Graph& input, const Plan& plan, const JobHomology<Field>& homology) {
  const Job& job = plan.job();
  Report report{
      {input.vertex_count(), input.edge_count(), job.anchor_counts.total.triangles, job.anchor_counts.total.squares}};
  report.betti = homology.betti;
  report.torsion = homology.integers.torsion;
  derive_ranks(report, report.edges, report.triangles + report.squares);

  report.schedule = name_of(plan.schedule());
  report.core_vertices = job.graph.vertex_count();
  report.core_edges = job.graph.graph().edge_count();
  report.own_pivots = homology.own_pivots;
  report.resumed_seconds = job.checkpoint.resumed_seconds();
  std::vector<std::uint64_t> counts = job.blocks.own_counts();
  report.own_columns = std::accumulate(counts.begin(), counts.end(), std::uint64_t{0});
  job.cluster.sum_each(counts);
  for (const std::string& shape : plan.source().shape_names()) {
    report.columns_by_shape.push_back({shape, counts[1 + report.columns_by_shape.size()]});
  }
  return report;
}

/// Every record has the numbers of cells, so they are counted here too.
Report report_components(Cluster& cluster, const Graph& input, const PipelineOptions& options) {
  const Prepared ordered = prepare(cluster, input, false);
  const SpanningForest forest(cluster, AnchoredGraph(cluster, ordered.graph, AnchoredGraph::BitRows::on_demand));
  const CellCounts& cells = ordered.anchor_counts.total;
  Report report{{input.vertex_count(), input.edge_count(), cells.triangles, cells.squares, options.field}};
  report.betti = {input.vertex_count() - forest.edge_count()};
  report.torsion.resize(options.field == the_integers ? 1 : 0);
  report.schedule = "none";
  report.core_vertices = report.vertices;
  report.core_edges = report.edges;
  if (options.generators && cluster.is_root()) report.generators.emplace(1);
  return report;
}

/// Generators are found on wedge rows, and a default run is far quicker than one on other rows.
void add_generators_by_default_run(Cluster& cluster, const Graph& graph, const PipelineOptions& options,
                                   Report& report) {
  Report plain = compute_homology(cluster, graph,
                                  {.field = options.field,
                                   .generators = options.generators,
                                   .seed = options.seed,
                                   .max_degree = options.max_degree,
                                   .chain_sink = options.chain_sink});
  if (!std::equal(plain.betti.begin(), plain.betti.end(), report.betti.begin()) ||
      !std::equal(plain.torsion.begin(), plain.torsion.end(), report.torsion.begin()))
    fail(ExitStatus::failure, "internal error: two sets of columns give different Betti numbers");
  report.generators = std::move(plain.generators);
}

}  // namespace

std::string name_of(Schedule schedule) {
  constexpr std::array names = {"automatic", "exhaustive", "waves", "whole"};
  return names.at(static_cast<std::size_t>(schedule));
}

Report compute_homology(Cluster& cluster, const Graph& graph, PipelineOptions options) {
  if (options.max_degree == 0) return report_components(cluster, graph, options);
  // A vertex that is dominated, or folds onto another, can go without a change in the homology.
  Prepared core = prepare(cluster, graph, options.schedule != Schedule::whole);
  const bool is_default = options.schedule == Schedule::automatic && !options.shapes;
  options.schedule = choose_schedule(cluster, core, options, &graph);
  if (wants_folding(cluster, graph, core, options)) fold(cluster, core);
  const Plan plan(cluster, graph, core, options);
  const Job& job = plan.job();
  if (is_default) foresee(cluster, job.graph, job.anchor_counts, options);

  Report report = with_field(plan.prime(), [&](auto field) {
    // H₁ is the edges outside a spanning forest modulo ∂₂, and H₂ is the cells modulo the pivots of ∂₂ and ∂₃ᵁ.
    const auto homology =
        plan.schedule() == Schedule::waves ? solve_in_waves(job, field) : solve_exhaustively(job, field, plan.source());
    Report result = report_on(graph, plan, homology);
    if (!job.wants_generators) return result;
    const std::uint64_t most = options.generators.value();
    result.generators =
        job.over_integers
            ? find_integer_generators(job, plan.prime(), homology.integers, graph, core, most, options.chain_sink)
            : find_generators(job, field, homology, graph, core, most, options.chain_sink);
    return result;
  });
  report.field = options.field;
  if (is_singular(options)) restate_as_singular(graph, report);
  if (options.generators && !job.wants_generators) add_generators_by_default_run(cluster, graph, options, report);
  if (!cluster.is_root()) report.generators.reset();
  report.betti.resize(options.max_degree + 1);
  if (options.field == the_integers) report.torsion.resize(report.betti.size());
  if (report.generators) report.generators->resize(report.betti.size());
  if (options.max_degree < 2) report.rank_d3 = 0;
  return report;
}

}  // namespace dhom::detail
