#include "persistence/ordered_edges.hpp"

#include <algorithm>
#include <limits>
#include <optional>

#include "cluster/host_array.hpp"
#include "cluster/storage.hpp"
#include "cluster/threads.hpp"
#include "persistence/clouds/short_pairs.hpp"
#include "persistence/edge_order.hpp"
#include "persistence/vertex_order.hpp"

namespace dhom::detail::barcodes {
namespace {

std::vector<Departure> departures_of(std::span<const double> retirements, std::span<const Vertex> original_vertices,
                                     std::span<const ValuedEdge> edges) {
  std::vector<Departure> departures;
  for (Vertex v = 0; !retirements.empty() && v < original_vertices.size(); ++v) {
    const auto after = std::ranges::upper_bound(edges, retirements[original_vertices[v]], {}, &ValuedEdge::value);
    if (after != edges.end()) departures.push_back({static_cast<std::uint32_t>(after - edges.begin()), v});
  }
  std::ranges::stable_sort(departures, {}, &Departure::edge_count);
  return departures;
}

/// `names` has the caller's number of each vertex, or is empty if that is its own.
Barcode order_and_run(Cluster& cluster, Filtration filtration, std::span<const Vertex> names,
                      const BarcodeOptions& options, const Workspace& workspace, const Stages& stages) {
  Context& context = cluster.context();
  std::vector<ValuedEdge> edges;
  std::vector<Vertex> original_vertices;
  std::vector<Departure> departures;
  if (cluster.is_root()) {
    const PhaseScope phase(context, Phase::order);
    const Vertex vertex_count = filtration.vertex_count;
    const std::vector<double> retirements = std::move(filtration.retirements);
    edges = edges_in_order(context, std::move(filtration), options.threshold);
    if (edges.size() >= std::numeric_limits<std::uint32_t>::max())
      fail(ExitStatus::too_large, "{} edges are more than a barcode can take", edges.size());
    original_vertices = renumber_by_proximity(context, vertex_count, edges);
    // Cycles and cocycles are those of the whole graph.
    if (!options.wants_cycles && !options.wants_cocycles)
      departures = departures_of(retirements, original_vertices, edges);
    for (Vertex& v : original_vertices) v = names.empty() ? v : names[v];
  }
  const Tally sizes = cluster.sums({original_vertices.size(), edges.size(), departures.size()});
  OrderedEdges ordered{static_cast<Vertex>(sizes[0]), edges, departures, original_vertices};
  HostArray<ValuedEdge> host_edges;
  HostArray<Departure> host_departures;
  if (options.max_degree > 0 && !cluster.is_alone()) {
    host_edges = broadcast_to_hosts<ValuedEdge>(cluster, edges);
    ordered.edges = host_edges.values();
    edges = std::vector<ValuedEdge>();
    if (sizes[2] > 0) host_departures = broadcast_to_hosts<Departure>(cluster, departures);
    ordered.departures = host_departures.values();
  }
  const double seconds = 3e-7 * static_cast<double>(sizes[1]) * options.max_degree;
  return on_threads(cluster, seconds, [&](Cluster& workers) { return stages.run(workers, ordered, workspace); });
}

/// While it lives, a request to save and stop ends the run, as in any step that saves nothing.
class StopsUnsaved {
 public:
  explicit StopsUnsaved(Context& context) : context_(context), step_(context, ""), outer_(context.is_cancelled) {
    context.is_cancelled = [this] {
      step_.stop_if_asked();
      return outer_ && outer_();
    };
  }
  StopsUnsaved(const StopsUnsaved&) = delete;
  StopsUnsaved& operator=(const StopsUnsaved&) = delete;
  ~StopsUnsaved() { context_.is_cancelled = std::move(outer_); }

 private:
  Context& context_;
  UnsavedStep step_;
  std::function<bool()> outer_;
};

bool holds_work(const Workspace& workspace) {
  return (workspace.states != nullptr && workspace.states->has_manifest()) ||
         (workspace.blocks != nullptr && !workspace.blocks->list().empty());
}

bool is_saved(Context& context, Filtration filtration, double threshold, const Stages& stages) {
  const Vertex vertex_count = filtration.vertex_count;
  try {
    std::vector<ValuedEdge> edges = edges_in_order(context, std::move(filtration), threshold);
    renumber_by_proximity(context, vertex_count, edges);
    return stages.have_saved_work({vertex_count, edges});
  } catch (const Error& error) {
    // Work that does not fit cannot be resumed.
    if (error.status() != ExitStatus::too_large) throw;
    return false;
  }
}

std::optional<Barcode> from_short_pairs(Cluster& cluster, Filtration& filtration, std::span<const Vertex> names,
                                        const BarcodeOptions& options, const Workspace& workspace,
                                        const Stages& stages) {
  std::optional<ShortPairs> short_pairs;
  // Saved and kept work belongs to the whole list of edges.
  if (cluster.is_root() && AllPairs::suits(filtration) && !workspace.keeps_blocks && !holds_work(workspace))
    short_pairs.emplace(cluster.context(), filtration, options.max_degree, options.threshold);
  const StopsUnsaved stops(cluster.context());
  for (;;) {
    std::optional<Filtration> beginning = short_pairs ? short_pairs->next() : std::nullopt;
    if (!cluster.any(beginning.has_value())) return std::nullopt;
    Barcode barcode = order_and_run(cluster, std::move(beginning).value_or(Filtration()), names, options, {}, stages);
    if (cluster.any(short_pairs && short_pairs->is_enough(barcode))) return barcode;
  }
}

Barcode run_without_copies(Cluster& cluster, Filtration filtration, const BarcodeOptions& options,
                           const Workspace& workspace, const Stages& stages) {
  Context& context = cluster.context();
  if (context.threads == 0) context.threads = default_threads(cluster);
  std::vector<Vertex> names;
  if (cluster.is_root() && AllPairs::suits(filtration) && !options.wants_cocycles) {
    const PhaseScope phase(context, Phase::order);
    names = distinct_vertices(first_copies(context, AllPairs(filtration)));
    if (names.size() < filtration.vertex_count) {
      Filtration distinct = restricted_to(context, filtration, names);
      // The work of version 1.0 has the repeated points.
      if (holds_work(workspace) && !is_saved(context, distinct, options.threshold, stages) &&
          is_saved(context, filtration, options.threshold, stages)) {
        names.clear();
      } else {
        filtration = std::move(distinct);
      }
    }
  }
  if (options.max_degree < 2) {
    if (auto barcode = from_short_pairs(cluster, filtration, names, options, workspace, stages))
      return std::move(*barcode);
  }
  return order_and_run(cluster, std::move(filtration), names, options, workspace, stages);
}

}  // namespace

Barcode run_on_ordered_edges(Cluster& cluster, Filtration filtration, const BarcodeOptions& options,
                             const Workspace& workspace, const Stages& stages) {
  try {
    return run_without_copies(cluster, std::move(filtration), options, workspace, stages);
  } catch (...) {
    // The usual advice is to use more ranks, which does not divide a barcode's memory.
    const Error error = current_error();
    if (error.status() != ExitStatus::too_large) throw;
    const std::string_view message = error.what();
    fail(ExitStatus::too_large,
         "{}; give it more memory, or fewer edges by a threshold or neighbours, or for a metric by epsilon or n_perm",
         message.substr(0, std::min(message.find("; "), message.find(": use more"))));
  }
}

}  // namespace dhom::detail::barcodes
