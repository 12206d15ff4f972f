#include "cellular/plan.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "cellular/basic_sources.hpp"
#include "cellular/exhaustive/listed_shapes.hpp"
#include "cellular/sampling.hpp"
#include "elimination/integers/spread_matrix.hpp"
#include "shapes/shape.hpp"
#include "support/checksum.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {
namespace {

std::unique_ptr<BoundarySource> choose_source(Cluster& cluster, const AnchoredGraph& graph,
                                              const AnchorCounts& anchor_counts, const PipelineOptions& options) {
  if (options.shapes) return listed_source(cluster, graph, options);
  return options.schedule == Schedule::whole ? cell_source(graph, options.field, anchor_counts.cells)
                                             : wedge_source(graph, options.field);
}

bool stops_at_first_degree(const PipelineOptions& options) {
  return options.max_degree < 2 && options.schedule == Schedule::waves;
}

/// Collective.
std::uint64_t identity_of(Cluster& cluster, const Graph& input, const Prepared& core, const PipelineOptions& options) {
  if (options.workspace.blocks == nullptr) return 0;
  std::uint64_t identity = 0;
  if (cluster.is_root()) {
    identity = checksum_of(std::array<std::uint64_t, 5>{input.hash(), checksum_of(core.original.values()),
                                                        options.field, static_cast<std::uint64_t>(options.schedule),
                                                        options.shapes ? hash_of(*options.shapes) : 0}) +
               (stops_at_first_degree(options) ? 4 : 0);
  }
  return cluster.sum(identity);
}

PipelineOptions over_a_prime(const Graph& input, PipelineOptions options) {
  if (options.field == the_integers) options.field = carrier_prime(input.hash(), options.seed);
  return options;
}

bool has_wedge_rows(const PipelineOptions& options) { return options.schedule != Schedule::whole && !options.shapes; }
bool finds_generators(const PipelineOptions& options) { return options.generators && has_wedge_rows(options); }

/// Runs for generators or over the integers save more, so they can share blocks with a plain run, but not state.
std::uint64_t identity_of_state(std::uint64_t identity_of_blocks, const PipelineOptions& asked) {
  return identity_of_blocks + (finds_generators(asked) ? 1 : 0) + (asked.field == the_integers ? 2 : 0);
}

/// Collective. An earlier release listed crowded graphs too, and a run that it began goes on in that way.
bool has_exhaustive_blocks(Cluster& cluster, const Graph& input, const Prepared& core, PipelineOptions options) {
  options.schedule = Schedule::exhaustive;
  const std::uint64_t identity = identity_of(cluster, input, core, over_a_prime(input, options));
  const BlockStorage* const blocks = cluster.is_root() ? options.workspace.blocks : nullptr;
  const std::vector<BlockKey> keys = blocks != nullptr ? blocks->list() : std::vector<BlockKey>();
  const std::optional<BlockHeader> header = keys.empty() ? std::nullopt : blocks->inspect(keys.front());
  return cluster.any(header && header->identity == identity);
}

}  // namespace

Schedule choose_schedule(Cluster& cluster, const Prepared& core, const PipelineOptions& options, const Graph* input) {
  const bool is_whole = options.schedule == Schedule::whole || options.shapes;
  if (!is_whole && options.max_degree < 2) return Schedule::waves;
  if (!is_whole && options.schedule != Schedule::automatic) return options.schedule;
  const AnchoredGraph graph(cluster, core.graph, AnchoredGraph::BitRows::on_demand);
  const AnchorCounts& anchor_counts = core.anchor_counts;
  if (is_whole) {
    const MatrixEstimate matrix = estimate_matrix(cluster, graph, anchor_counts, Copies::all);
    const double bytes =
        64 * std::accumulate(anchor_counts.cells.begin(), anchor_counts.cells.end(), matrix.columns) / cluster.size();
    cluster.context().memory.require(static_cast<std::uint64_t>(std::min(bytes, 1e19)),
                                     fmt::format("the whole matrix, of at least {:.2g} columns", matrix.columns),
                                     cluster.size());
  }
  if (options.shapes && options.schedule != Schedule::whole) return Schedule::exhaustive;
  if (options.schedule != Schedule::automatic) return options.schedule;
  const MatrixEstimate estimate = estimate_matrix(cluster, graph, anchor_counts, Copies::spanning);
  if (input != nullptr && is_crowded(estimate) && has_exhaustive_blocks(cluster, *input, core, options))
    return Schedule::exhaustive;
  return better_schedule(cluster, graph, anchor_counts, estimate);
}

/// Elsewhere folds are rare. An earlier release saved on the graph with its folds, and such a run goes on there.
bool wants_folding(Cluster& cluster, const Graph& input, const Prepared& core, const PipelineOptions& asked) {
  if (asked.schedule != Schedule::waves || !cluster.context().tuning->waves.removes_folds) return false;
  const StateStorage* const states = asked.workspace.states;
  if (!cluster.any(cluster.is_root() && states != nullptr && states->has_manifest())) return true;
  const std::uint64_t unfolded = identity_of(cluster, input, core, over_a_prime(input, asked));
  return !has_checkpoint(cluster, asked.workspace, identity_of_state(unfolded, asked));
}

Plan::Plan(Cluster& cluster, const Graph& input, const Prepared& core, const PipelineOptions& asked)
    : options_(over_a_prime(input, asked)),
      graph_(cluster, core.graph),
      in_forest_(cluster, graph_),
      source_(choose_source(cluster, graph_, core.anchor_counts, options_)),
      identity_(identity_of(cluster, input, core, options_)),
      checkpoint_(cluster, options_.workspace, identity_of_state(identity_, asked)),
      blocks_(cluster, checkpoint_, options_.workspace, identity_, prime(), source_->shape_names().size()),
      job_{.cluster = cluster,
           .graph = graph_,
           .anchor_counts = core.anchor_counts,
           .in_forest = in_forest_,
           .blocks = blocks_,
           .checkpoint = checkpoint_,
           .seed = mix(options_.seed),
           .wants_generators = finds_generators(asked),
           .over_integers = asked.field == the_integers,
           .max_degree = stops_at_first_degree(asked) ? 1U : 2U} {
  cluster.context().log.debug("{} vertices and {} edges are left; the schedule is {}", core.graph.vertex_count(),
                              core.graph.edge_count(), name_of(schedule()));
  if (blocks_.wants_tables() && cluster.is_root()) blocks_.write_tables(tables(core));
}

BlockTables Plan::tables(const Prepared& core) const {
  std::vector<std::string> labels;
  std::vector<std::array<Vertex, 2>> edges;
  std::vector<RowId> edge_rows;
  for (Vertex v = 0; v < graph_.vertex_count(); ++v) {
    labels.push_back(options_.labels != nullptr ? (*options_.labels)[core.original[v]]
                                                : std::to_string(core.original[v]));
    for (const Vertex x : graph_.earlier(v)) {
      edges.push_back({x, v});
      if (is_singular(options_)) edges.push_back({v, x});
      if (has_wedge_rows(options_)) edge_rows.push_back(graph_.edge_row(v, x));
    }
  }
  return {std::move(labels), std::move(edges), std::move(edge_rows), source_->shape_names()};
}

bool is_singular(const PipelineOptions& options) { return options.shapes && options.shapes->model == Model::singular; }

}  // namespace dhom::detail
