#include "cubes/cubes.hpp"

#include <array>
#include <numeric>
#include <utility>

#include "cubes/cube_columns.hpp"
#include "cubes/cube_generators.hpp"
#include "cubes/images.hpp"
#include "cubes/rigid_core.hpp"
#include "elimination/integers/spread_matrix.hpp"
#include "prepare/counting.hpp"
#include "prepare/ordering.hpp"
#include "shapes/three_shapes.hpp"
#include "support/checksum.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {
namespace cubes {
namespace {

/// The columns of all ranks, by degree and kind.
class ColumnCounts {
 public:
  ColumnCounts(Cluster& cluster, const BlockStore& blocks) : counts_(blocks.own_counts()) { cluster.sum_each(counts_); }

  [[nodiscard]] std::uint64_t of(unsigned degree, Kind kind) const { return counts_[1U + shape_of(degree, kind)]; }
  /// Below the top degree. A cube with no column is the partner of a matched one.
  [[nodiscard]] std::uint64_t cubes(unsigned degree) const {
    return of(degree, Kind::matched) + of(degree, Kind::unmatched) + of(degree + 1, Kind::matched);
  }

 private:
  std::vector<std::uint64_t> counts_;
};

CubeEstimate estimate_of(Cluster& cluster, const Graph& input, const Graph& core, const CubeNames& names,
                         unsigned max_degree) {
  const std::uint64_t samples = std::min<std::uint64_t>(core.vertex_count(), 16 + core.vertex_count() / 256);
  CubeColumns source(core, names, max_degree, 2, CubeColumns::Detail::nothing, hashes_marks(cluster, core));
  std::array<std::uint64_t, Boundaries::last_degree + 1> words{};  // by degree; and first the number of columns
  for (std::uint64_t i = 0; i < samples; ++i) {
    if (!cluster.is_dealt(i)) continue;
    cluster.context().poll();
    Boundaries block;
    const std::uint64_t anchor = (i * core.vertex_count() + mix(i) % core.vertex_count()) / samples;
    source.add_anchor(static_cast<Vertex>(anchor), block);
    words[0] += block.column_count();
    for (unsigned degree = 2; degree <= max_degree + 1; ++degree)
      words[degree] += block[degree].columns.indices.size() + 2 * block[degree].columns.size();
  }
  cluster.sum_each(words);
  const double scale = samples == 0 ? 0 : static_cast<double>(core.vertex_count()) / static_cast<double>(samples);
  const double all = scale * static_cast<double>(std::accumulate(words.begin() + 1, words.end(), std::uint64_t{0}));
  const double largest = scale * static_cast<double>(*std::max_element(words.begin() + 1, words.end()));
  const double graph_bytes = 48.0 * input.vertex_count() + 24.0 * static_cast<double>(input.edge_count());
  return {scale * static_cast<double>(words[0]), 1.5e-7 * all + 2e-7 * static_cast<double>(input.edge_count()),
          graph_bytes, 8 * all + 32 * largest};
}

void write_tables(const RigidCore& core, const CubeNames& names, const Labels* labels, BlockStore& blocks) {
  BlockTables tables{.shape_names = column_shape_names()};
  for (Vertex v = 0; v < core.graph.vertex_count(); ++v) {
    tables.labels.push_back(labels != nullptr ? (*labels)[core.original[v]] : std::to_string(core.original[v]));
    for (const Vertex x : earlier_neighbours(core.graph, v)) {
      tables.edges.push_back({x, v});
      tables.edge_rows.push_back(names.name_of(std::array{v, x}).row);
    }
  }
  blocks.write_tables(tables);
}

void write_blocks(Cluster& cluster, const Graph& core, CubeColumns source, BlockStore& blocks, Checkpoint& checkpoint) {
  Context& context = cluster.context();
  const PhaseScope phase(context, Phase::enumerate);
  const auto work_at = [&](Vertex anchor) {
    const std::uint64_t places = earlier_neighbours(core, anchor).size();
    return 1 + places * places * (4 + std::min<std::uint64_t>(places, 16));
  };
  const tuning::Exhaustive& tuning = context.tuning->exhaustive;
  const std::vector<AnchorRange> ranges =
      hand_out_ranges(cluster, blocks.adopt_earlier_blocks(core.vertex_count()), work_at,
                      cluster.is_alone() ? tuning.ranges_alone : tuning.ranges_per_rank,
                      cluster.is_alone() ? tuning.most_range_work_alone : tuning.most_range_work);
  // Each block is a checkpoint of its own, so a rank that is asked to stop just takes no further range.
  std::size_t done = 0;
  for (; done < ranges.size() && !checkpoint.is_asked_to_stop(); ++done) {
    context.advance("listing cubes", static_cast<double>(done) / static_cast<double>(ranges.size()));
    Boundaries block;
    for (Vertex anchor = ranges[done].first; anchor < ranges[done].last; ++anchor) source.add_anchor(anchor, block);
    blocks.put(0, ranges[done].first, ranges[done], std::move(block));
  }
  if (cluster.any(done < ranges.size())) checkpoint.offer();
}

void find_groups(const RigidCore& core, const ColumnCounts& counts, BoundaryImages& images, unsigned max_degree,
                 Report& report) {
  report.betti = {core.components};
  std::vector<std::vector<std::string>> torsion(1);
  std::uint64_t rank_below = core.graph.vertex_count() - core.components;
  for (unsigned degree = 1; degree <= max_degree; ++degree) {
    const std::uint64_t cycles = (degree == 1 ? core.graph.edge_count() : counts.cubes(degree)) - rank_below;
    // The matched columns span a summand. They are all that counts if there are no others, or no other cycles.
    BoundaryImage image{counts.of(degree + 1, Kind::matched)};
    if (counts.of(degree + 1, Kind::unmatched) > 0 && image.rank < cycles) {
      image = images.of_degree(degree + 1);
      image.rank -= counts.of(degree + 1, Kind::unit);
    }
    if (degree == 3) report.third = {cycles, image.rank, 0};
    report.betti.push_back(cycles - image.rank);
    torsion.push_back(std::move(image.torsion));
    rank_below = image.rank;
  }
  if (report.field == the_integers) report.torsion = std::move(torsion);
}

void describe_run(Cluster& cluster, const Graph& input, const RigidCore& core, const ColumnCounts& counts,
                  Report& report) {
  report.squares = counts.cubes(2);
  if (core.graph.vertex_count() < input.vertex_count()) {
    const CellCounts cells = count_cells(cluster, core_first(cluster, input).graph).total;
    report.triangles = cells.triangles;
    report.squares = cells.squares;
  }
  derive_ranks(report, report.edges, report.triangles + report.squares);
  // Without triangles only leaves are dominated, so the core has all the 3-cells.
  if (report.third && report.triangles > 0) report.third->is_reduced = 1;
  report.schedule = "cubes";
  report.core_vertices = core.graph.vertex_count();
  report.core_edges = core.graph.edge_count();
  for (const ShapeLayout& shape : basic_shapes) report.columns_by_shape.push_back({std::string(shape.name), 0});
  report.columns_by_shape.back().columns = counts.of(3, Kind::matched) + counts.of(3, Kind::unmatched);
}

/// Degrees 1 and 2 come from the basic shapes, which find short cycles.
void add_generators(Cluster& cluster, const Graph& input, const RigidCore& core, const CubeNames& names,
                    const PipelineOptions& options, Report& report) {
  Report lower = compute_homology(cluster, input,
                                  {.field = options.field,
                                   .generators = options.generators,
                                   .seed = options.seed,
                                   .chain_sink = options.chain_sink});
  if (!std::equal(lower.betti.begin(), lower.betti.end(), report.betti.begin()))
    fail(ExitStatus::failure, "internal error: the cubes and the basic shapes give different Betti numbers");
  if (lower.generators && options.generators) {
    add_cube_generators(cluster.context(), input, core, names, report, *options.generators, *lower.generators,
                        options.chain_sink);
    report.generators = std::move(lower.generators);
  }
  cluster.barrier();
}

}  // namespace
}  // namespace cubes

Report compute_cube_homology(Cluster& cluster, const Graph& graph, const PipelineOptions& options,
                             unsigned max_degree) {
  using namespace cubes;
  const bool over_integers = options.field == the_integers;
  const std::uint64_t hash = over_integers || options.workspace.blocks != nullptr ? graph.hash() : 0;
  const Scalar p = over_integers ? carrier_prime(hash, options.seed) : PrimeField(options.field).characteristic();
  const RigidCore core = rigid_core(cluster, graph, options.labels, max_degree);
  const CubeNames names(core.graph, max_degree);
  const CubeEstimate estimate = estimate_of(cluster, graph, core.graph, names, max_degree);
  // Half the estimate is what the run is sure to need.
  cluster.context().memory.require(static_cast<std::uint64_t>(estimate.divided_bytes / 2 / cluster.size()),
                                   fmt::format("the boundaries of about {:.2g} cubes", estimate.columns),
                                   cluster.size());

  const std::uint64_t identity = checksum_of(
      std::array<std::uint64_t, 5>{hash, checksum_of(core.original.values()), p, options.field, max_degree}, 0xC0BE5);
  Checkpoint checkpoint(cluster, options.workspace, identity);
  BlockStore blocks(cluster, checkpoint, options.workspace, identity, p, column_shape_names().size());
  // It comes before the blocks, so that a stop among them keeps what an earlier run has found.
  BoundaryImages images(cluster, blocks, checkpoint, p, over_integers, mix(options.seed));
  if (blocks.wants_tables() && cluster.is_root()) write_tables(core, names, options.labels, blocks);
  const auto detail = blocks.wants_tables() ? CubeColumns::Detail::corners : CubeColumns::Detail::nothing;
  write_blocks(cluster, core.graph,
               CubeColumns(core.graph, names, max_degree, p, detail, hashes_marks(cluster, core.graph)), blocks,
               checkpoint);

  Report report{{.vertices = graph.vertex_count(), .edges = graph.edge_count(), .field = options.field}};
  const ColumnCounts counts(cluster, blocks);
  find_groups(core, counts, images, max_degree, report);
  describe_run(cluster, graph, core, counts, report);
  report.own_columns = std::accumulate(blocks.own_counts().begin(), blocks.own_counts().end(), std::uint64_t{0});
  report.own_pivots = images.own_pivots();
  report.resumed_seconds = checkpoint.resumed_seconds();
  if (options.generators) add_generators(cluster, graph, core, names, options, report);
  return report;
}

bool prefers_cubes(Cluster& cluster, const Graph& graph, const PipelineOptions& options) {
  return options.schedule == Schedule::automatic && !options.shapes && !options.workspace.keeps_blocks &&
         cubes::has_rigid_core(cluster, graph);
}

CubeEstimate estimate_cube_homology(Cluster& cluster, const Graph& graph, const PipelineOptions& options,
                                    unsigned max_degree) {
  const cubes::RigidCore core = cubes::rigid_core(cluster, graph, options.labels, max_degree);
  return cubes::estimate_of(cluster, graph, core.graph, cubes::CubeNames(core.graph, max_degree), max_degree);
}

}  // namespace dhom::detail
