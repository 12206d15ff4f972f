#include "homology/pipeline.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "complex/basic_sources.hpp"
#include "graph/subgraph.hpp"
#include "homology/generators.hpp"
#include "homology/listed_shapes.hpp"
#include "homology/many_waves.hpp"
#include "homology/preparation.hpp"
#include "homology/sampling.hpp"
#include "homology/single_wave.hpp"
#include "shapes/shape.hpp"
#include "support/checksum.hpp"
#include "support/log.hpp"
#include "support/memory.hpp"
#include "support/meter.hpp"

namespace dhom {
namespace {

Schedule choose_schedule(Cluster& cluster, const AnchoredGraph& graph, const Census& census,
                         const PipelineOptions& options) {
  if (options.schedule == Schedule::whole || options.shapes) {
    const MatrixEstimate matrix = estimate_matrix(cluster, graph, census, Copies::all);
    const double bytes =
        64 * std::accumulate(census.cells.begin(), census.cells.end(), matrix.columns) / cluster.size();
    memory::require(static_cast<std::uint64_t>(std::min(bytes, 1e19)),
                    fmt::format("the whole matrix, of at least {:.2g} columns", matrix.columns), cluster.size());
  }
  if (options.shapes && options.schedule != Schedule::whole) return Schedule::exhaustive;
  if (options.schedule != Schedule::automatic) return options.schedule;
  const MatrixEstimate matrix = estimate_matrix(cluster, graph, census, Copies::spanning);
  log::debug("about {:.0f} wedges and {:.0f} embeddings; {:.0f}% of the sample was cut short", matrix.wedges,
             matrix.columns, 100 * matrix.share_cut_short);
  return better_schedule(matrix);
}

std::unique_ptr<BoundarySource> choose_source(Cluster& cluster, const AnchoredGraph& graph, const Census& census,
                                              const PipelineOptions& options) {
  if (options.shapes) return listed_source(cluster, graph, options);
  return options.schedule == Schedule::whole ? cell_source(graph, options.field, census.cells)
                                             : wedge_source(graph, options.field);
}

bool is_singular(const PipelineOptions& options) { return options.shapes && options.shapes->model == Model::singular; }

std::string name_of(Schedule schedule) {
  constexpr std::array names = {"automatic", "exhaustive", "waves", "whole"};
  return names.at(static_cast<std::size_t>(schedule));
}

/// Saved blocks and state are used only by a run with the same identity.
std::uint64_t identity_of(const Graph& input, const Prepared& core, Schedule schedule, const PipelineOptions& options) {
  if (options.work_folder.empty()) return 0;
  return checksum_of(std::array<std::uint64_t, 5>{input.hash(), checksum_of(core.original), options.field,
                                                  static_cast<std::uint64_t>(schedule),
                                                  options.shapes ? hash_of(*options.shapes) : 0});
}

void write_tables(const Prepared& core, const AnchoredGraph& graph, const BoundarySource& source,
                  const PipelineOptions& options) {
  std::vector<std::string> labels;
  std::vector<Edge> edges;
  std::vector<RowId> edge_rows;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    labels.push_back(options.labels != nullptr ? (*options.labels)[core.original[v]]
                                               : std::to_string(core.original[v]));
    for (const Vertex x : graph.earlier(v)) {
      edges.push_back({x, v});
      if (is_singular(options)) edges.push_back({v, x});
      if (options.schedule != Schedule::whole && !options.shapes) edge_rows.push_back(graph.edge_row(v, x));
    }
  }
  write_block_tables(options.work_folder, {labels, edges, edge_rows, source.shape_names()});
}

/// The nullity and the rank are those of the input graph, and follow from its counts and the Betti numbers.
Report report_on(const Graph& input, const Prepared& core, std::array<std::uint64_t, 3> betti) {
  Report report{input.vertex_count(), input.edge_count(), core.census.total.triangles, core.census.total.squares};
  report.betti.assign(betti.begin(), betti.end());
  const std::uint64_t rank_d2 = report.edges + betti[0] - report.vertices - betti[1];
  report.nullity_d2 = report.triangles + report.squares - rank_d2;
  report.rank_d3 = report.nullity_d2 - betti[2];
  report.core_vertices = core.graph.vertex_count();
  report.core_edges = core.graph.edge_count();
  return report;
}

void add_column_counts(Cluster& cluster, const BlockStore& blocks, const std::vector<std::string>& shapes,
                       Report& report) {
  std::vector<std::uint64_t> counts = blocks.own_counts();
  report.own_columns = std::accumulate(counts.begin(), counts.end(), std::uint64_t{0});
  cluster.sum_each(counts);
  for (std::size_t i = 0; i < shapes.size(); ++i) report.columns_by_shape.push_back({shapes[i], counts[i + 1]});
}

/// Generators are found on wedge rows, and a default run is far quicker than one on other rows.
void add_generators_by_default_run(Cluster& cluster, const Graph& graph, const PipelineOptions& options,
                                   Report& report) {
  Report plain = compute_homology(cluster, graph,
                                  {.field = options.field, .generators = options.generators, .seed = options.seed});
  if (plain.betti != report.betti)
    fail(ExitStatus::failure, "internal error: two sets of columns give different Betti numbers");
  report.generators = std::move(plain.generators);
}

}  // namespace

Report compute_homology(Cluster& cluster, const Graph& graph, const PipelineOptions& options) {
  const bool is_whole = options.schedule == Schedule::whole;
  const Prepared core = prepare(cluster, graph, !is_whole);
  const AnchoredGraph anchored(core.graph);
  const std::vector<bool> in_forest = spanning_forest(core.graph);
  const auto forest_size = static_cast<std::uint64_t>(std::count(in_forest.begin(), in_forest.end(), true));

  const Schedule schedule = choose_schedule(cluster, anchored, core.census, options);
  log::debug("{} vertices and {} edges are left; the schedule is {}", core.graph.vertex_count(),
             core.graph.edge_count(), name_of(schedule));
  const std::unique_ptr<BoundarySource> source = choose_source(cluster, anchored, core.census, options);

  const bool wants_generators = options.generators.has_value() && !options.shapes && !is_whole;
  const std::uint64_t identity = identity_of(graph, core, schedule, options);
  Checkpoint checkpoint(cluster, options.work_folder, identity + (wants_generators ? 1 : 0),
                        options.checkpoint_every_seconds);
  BlockStore blocks(cluster, checkpoint, options.work_folder,
                    {.identity = identity, .field = options.field, .has_tables = options.keep_blocks},
                    source->shape_names().size());
  if (options.keep_blocks && !options.work_folder.empty() && cluster.is_root())
    write_tables(core, anchored, *source, options);
  const Job job{cluster, anchored,   core.census,       in_forest,       forest_size,
                blocks,  checkpoint, mix(options.seed), wants_generators};

  Report report = with_field(options.field, [&](auto field) {
    const auto homology =
        schedule == Schedule::waves ? solve_in_waves(job, field) : solve_in_one_wave(job, field, *source);
    Report result = report_on(graph, core, {core.graph.vertex_count() - forest_size, homology.b1, homology.b2});
    result.own_pivots = homology.own_pivots;
    if (wants_generators) result.generators = find_generators(job, field, homology, graph, core, *options.generators);
    return result;
  });
  if (is_singular(options)) restate_as_singular(graph, report);
  if (options.generators && !wants_generators) add_generators_by_default_run(cluster, graph, options, report);
  if (!cluster.is_root()) report.generators.reset();
  report.field = options.field;
  report.schedule = name_of(schedule);
  report.resumed_seconds = checkpoint.resumed_seconds();
  add_column_counts(cluster, blocks, source->shape_names(), report);
  return report;
}

}  // namespace dhom
