#include "cellular/exhaustive/listed_shapes.hpp"

#include "cellular/exhaustive/list_source.hpp"
#include "graph/cell_counts.hpp"

namespace dhom::detail {

void restate_as_singular(const Graph& input, Report& report) {
  report.model = name_of(Model::singular);
  derive_ranks(report, 2 * report.edges, count_singular_squares(input, report.triangles, report.squares));
}

std::unique_ptr<BoundarySource> listed_source(Cluster& cluster, const AnchoredGraph& graph,
                                              const PipelineOptions& options) {
  FaceRows rows(graph, options.shapes->model);
  if (options.schedule == Schedule::whole) {
    const PhaseScope phase(cluster.context(), Phase::count);
    rows.number_consecutively(cluster);
  }
  return list_source(graph, *options.shapes, std::move(rows), options.field);
}

}  // namespace dhom::detail
