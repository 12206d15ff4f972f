#pragma once

#include "cellular/pipeline.hpp"

/// Homology up to degree 5 from the complex of immersed cubes. It is that of the graph if the graph is *square-rigid*:
/// it has no triangle and no K₂,₃. docs/theory/cubes.md has the proof.
namespace dhom::detail {

inline constexpr unsigned highest_degree_by_cubes = 5;

/// The degrees 0 to `max_degree`, which is 3, 4 or 5. Refuses a graph that is not square-rigid once its dominated
/// vertices are gone, and names the culprit by the options' labels. It ignores their schedule and shapes.
/// Collective: every rank passes the same graph and options.
Report compute_cube_homology(Cluster& cluster, const Graph& graph, const PipelineOptions& options, unsigned max_degree);

/// Whether that is the way to degree 3: it would not refuse the graph, and the options ask for no particular columns.
/// Collective.
bool prefers_cubes(Cluster& cluster, const Graph& graph, const PipelineOptions& options);

/// A whole run, from a sample of the anchors.
struct CubeEstimate {
  double columns = 0;
  double seconds = 0;  ///< roughly, on one rank, if the elimination meets no dense core
  /// On N ranks, expect each to need about `replicated_bytes + divided_bytes / N`.
  double replicated_bytes = 0;
  double divided_bytes = 0;
};
/// Collective. It refuses what the run would refuse as not square-rigid.
CubeEstimate estimate_cube_homology(Cluster& cluster, const Graph& graph, const PipelineOptions& options,
                                    unsigned max_degree);

}  // namespace dhom::detail
