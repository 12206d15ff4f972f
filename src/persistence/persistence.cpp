#include "persistence/persistence.hpp"

#include <algorithm>
#include <array>

#include "cluster/block_store.hpp"
#include "persistence/critical_cells.hpp"
#include "persistence/first_degree.hpp"
#include "persistence/generators/bars.hpp"
#include "persistence/ordered_edges.hpp"
#include "persistence/second_degree.hpp"
#include "support/checksum.hpp"
#include "support/narrow.hpp"
#include "support/tuning.hpp"
#include "support/union_find.hpp"

namespace dhom::detail {
namespace barcodes {
namespace {

/// Until degree 1 is done, every further component is taken to start a 2-class.
std::vector<Role> first_roles(const BarcodeJob& job, std::span<const CriticalCell> cells) {
  UnionFind components(job.vertex_count);
  std::vector<Role> roles;
  roles.reserve(cells.size());
  for (const CriticalCell& cell : cells) {
    const ValuedEdge& edge = job.edges[cell.edge];
    if (cell.is_edge()) {
      roles.push_back(components.unite(edge.first, edge.second) ? Role::joins_components : Role::starts_loop);
    } else {
      roles.push_back(cell.component == 0 ? Role::pairs_with_edge : Role::starts_void);
    }
  }
  return roles;
}

/// Collective. Rank 0 gets the diagrams from degree 1 on. A checkpoint holds the results of the stages that are done.
std::vector<std::vector<Bar>> sweep_degrees(const BarcodeJob& job, std::vector<CriticalCell> cells) {
  std::vector<Role> roles;
  std::vector<Intervals> degrees;
  if (const StateReader* reader = job.checkpoint.earlier("roles")) {
    reader->get_shared("critical cells", cells);
    reader->get_shared("roles", roles);
    if (reader->has("next wave")) degrees.emplace_back().restore(*reader, "degree 1");
  } else {
    roles = first_roles(job, cells);
  }
  const Checkpoint::Part part(&job.checkpoint, [&](StateWriter& writer) {
    writer.put_shared("critical cells", cells);
    writer.put_shared("roles", roles);
    if (!degrees.empty()) degrees[0].save(writer, "degree 1");
  });
  if (degrees.empty()) degrees.push_back(sweep_first_degree(job, cells, roles));
  if (job.options.max_degree >= 2) degrees.push_back(sweep_second_degree(job, cells, roles));
  if (!job.cluster.is_root()) return {};

  const PhaseScope phase(job.context(), job.wants_generators() ? Phase::generators : Phase::other);
  return diagrams_of(job, cells, roles, degrees);
}

/// Collective. Every rank that takes part in a sweep repeats its values, so rank 0 sweeps a large graph alone.
std::vector<std::vector<Bar>> higher_diagrams(const BarcodeJob& job, BlockStore& blocks) {
  std::vector<CriticalCell> cells;
  if (job.checkpoint.earlier("roles") == nullptr) cells = find_critical_cells(job, blocks);
  if (!job.is_large()) return sweep_degrees(job, std::move(cells));
  std::vector<std::vector<Bar>> diagrams;
  if (job.cluster.is_root()) {
    Cluster alone(job.context());
    diagrams =
        sweep_degrees({alone, job.checkpoint, job.options, job.vertex_count, job.edges, job.departures, &job.cluster},
                      std::move(cells));
  }
  while (job.cluster.any(false)) job.checkpoint.offer();
  return diagrams;
}

/// Of all that decides the blocks, which includes the choice of roots.
std::uint64_t identity_of_blocks(const tuning::Barcodes& tuning, Vertex vertex_count, std::span<const ValuedEdge> edges,
                                 std::uint64_t field) {
  constexpr std::uint64_t version = 1;
  const std::array<std::uint64_t, 6> settings = {
      version, vertex_count, field, tuning.row_bits_per_edge, tuning.near_neighbours, tuning.hub_candidates};
  return checksum_of(edges, checksum_of(settings));
}

std::uint64_t identity_of_checkpoint(const BarcodeOptions& options, std::uint64_t of_blocks) {
  const std::array<int, 3> wishes = {options.max_degree, options.wants_cycles ? 1 : 0, options.wants_cocycles ? 1 : 0};
  return checksum_of(wishes, of_blocks);
}

bool has_saved_work(Context& context, const OrderedEdges& ordered, const BarcodeOptions& options,
                    const Workspace& workspace) {
  const std::uint64_t identity =
      identity_of_blocks(context.tuning->barcodes, ordered.vertex_count, ordered.edges, options.field);
  Cluster alone(context);
  if (has_checkpoint(alone, workspace, identity_of_checkpoint(options, identity))) return true;
  return workspace.blocks != nullptr && std::ranges::any_of(workspace.blocks->list(), [&](BlockKey key) {
           const std::optional<BlockHeader> header = workspace.blocks->inspect(key);
           return header && header->identity == identity;
         });
}

Barcode on_workers(Cluster& cluster, const OrderedEdges& ordered, const BarcodeOptions& options,
                   const Workspace& workspace) {
  const Context& context = cluster.context();
  const auto& [vertex_count, edges, departures, original_vertices] = ordered;
  const bool is_stored = options.max_degree > 0 && (workspace.blocks != nullptr || workspace.states != nullptr);
  const std::uint64_t identity =
      is_stored ? identity_of_blocks(context.tuning->barcodes, vertex_count, edges, options.field) : 0;
  Checkpoint checkpoint(cluster, is_stored ? workspace : Workspace{}, identity_of_checkpoint(options, identity));
  const BarcodeJob job{cluster, checkpoint, options, vertex_count, edges, departures};

  Barcode barcode{.edges_used = edges.size(), .last_value = edges.empty() ? 0 : edges.back().value};
  if (options.max_degree > 0) {
    BlockStore blocks(cluster, checkpoint, workspace, identity, narrow<Scalar>(options.field), 0);
    barcode.diagrams = higher_diagrams(job, blocks);
  }
  barcode.resumed_seconds = checkpoint.resumed_seconds();
  if (!cluster.is_root()) return barcode;
  barcode.diagrams.insert(barcode.diagrams.begin(), bars_of_components(job));
  rename_vertices(barcode, original_vertices);
  return barcode;
}

}  // namespace
}  // namespace barcodes

Barcode compute_barcode(Cluster& cluster, Filtration filtration, const BarcodeOptions& options,
                        const Workspace& workspace) {
  if (options.max_degree < 0 || options.max_degree > 2)
    fail(ExitStatus::bad_input, "barcodes are computed in degrees 0, 1 and 2, not up to degree {}", options.max_degree);
  [[maybe_unused]] const PrimeField checked(options.field);
  const barcodes::Stages stages{
      .run = [&](Cluster& workers, const barcodes::OrderedEdges& ordered,
                 const Workspace& place) { return barcodes::on_workers(workers, ordered, options, place); },
      .have_saved_work =
          [&](const barcodes::OrderedEdges& ordered) {
            return barcodes::has_saved_work(cluster.context(), ordered, options, workspace);
          }};
  return barcodes::run_on_ordered_edges(cluster, std::move(filtration), options, workspace, stages);
}

}  // namespace dhom::detail
