#pragma once

#include <string>
#include <string_view>

#include "cellular/anchored_graph.hpp"
#include "cellular/pipeline.hpp"
#include "prepare/counting.hpp"

namespace dhom::detail {

/// What a step should take. The memory has a margin: the truth should lie between a third of it and all of it.
struct Cost {
  /// On N ranks, each needs `replicated_bytes + divided_bytes / N`.
  double replicated_bytes = 0;
  double divided_bytes = 0;
  double seconds = 0;        ///< on one core, within a factor of four
  double spare_seconds = 0;  ///< that it may take beyond those, or not
  double core_bytes = 0;     ///< of the divided ones, a dense core's, without a margin
  double core_seconds = 0;   ///< of the seconds, a dense core's
  std::string unknown{};     ///< a clause on what is left out, because nothing can foresee it

  void operator+=(const Cost& other);
};

/// Collective. What the matrices and the generators add to a prepared graph, from a sample of its anchors. The options
/// name the schedule, exhaustive or in waves. The memory does not depend on the number of ranks. A brief sample is
/// rougher, and costs next to nothing beside the run.
Cost pipeline_cost(Cluster& cluster, const AnchoredGraph& graph, const AnchorCounts& anchor_counts,
                   const PipelineOptions& options, bool is_brief = false);

/// Collective. Before a large run, refuses a dense core that cannot fit, and warns of other trouble.
void foresee(Cluster& cluster, const AnchoredGraph& graph, const AnchorCounts& anchor_counts,
             const PipelineOptions& options);

/// Warns if a step of so many seconds on one core will take this cluster about an hour, or more.
void warn_if_long(const Cluster& cluster, double seconds, std::string_view what);

}  // namespace dhom::detail
