#include "prepare/preparation.hpp"

#include "prepare/domination.hpp"
#include "prepare/ordering.hpp"

namespace dhom::detail {
namespace {

void shrink(Cluster& cluster, Prepared& prepared, const HostCore& core) {
  if (core.graph.vertex_count() == prepared.graph.vertex_count()) return;
  const auto compose = [&](const HostArray<Vertex>& first, const HostArray<std::uint32_t>& second) {
    return host_array_of<std::uint32_t>(cluster, first.size(), [&](std::size_t v) { return second[first[v]]; });
  };
  prepared.graph = core.graph;
  prepared.retraction = compose(prepared.retraction, core.retraction);
  prepared.original = compose(core.original, prepared.original);
  prepared.anchor_counts.paths = compose(core.original, prepared.anchor_counts.paths);
  prepared.anchor_counts.cells = compose(core.original, prepared.anchor_counts.cells);
}

}  // namespace

Prepared prepare(Cluster& cluster, const Graph& input, bool removes_dominated) {
  cluster.context().advance("preparing the graph", 0);
  const double start = meter::wall_seconds();
  Prepared prepared{core_first(cluster, input), {}};
  prepared.anchor_counts = count_cells(cluster, prepared.graph);
  prepared.counting_seconds = meter::wall_seconds() - start;
  if (removes_dominated) shrink(cluster, prepared, without_dominated(cluster, prepared.graph));
  return prepared;
}

void fold(Cluster& cluster, Prepared& prepared) { shrink(cluster, prepared, without_folds(cluster, prepared.graph)); }

}  // namespace dhom::detail
