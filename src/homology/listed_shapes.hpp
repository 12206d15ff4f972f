#pragma once

#include <memory>

#include "complex/anchored_graph.hpp"
#include "complex/boundary_source.hpp"
#include "homology/pipeline.hpp"

/// What the pipeline does differently when `PipelineOptions::shapes` is set.
namespace dhom {

/// The columns of the list's shapes. Under the whole schedule, rows are numbered from 0. Collective.
std::unique_ptr<BoundarySource> listed_source(Cluster& cluster, const AnchoredGraph& graph,
                                              const PipelineOptions& options);

/// Restates the nullity and the rank in the list's model, and adds the generators if they are wanted. Collective.
void finish_listed_report(Cluster& cluster, const Graph& input, const PipelineOptions& options, Report& report);

}  // namespace dhom
