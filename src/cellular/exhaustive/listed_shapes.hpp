#pragma once

#include <memory>

#include "cellular/anchored_graph.hpp"
#include "cellular/boundary_source.hpp"
#include "cellular/pipeline.hpp"

/// What the pipeline does differently when `PipelineOptions::shapes` is set.
namespace dhom::detail {

/// A column for each copy of the list's shapes, by the generic embedder. Under the whole schedule, rows are numbered
/// from 0. Collective.
///
/// In the cellular model, row i of ∂₂ is edge number i, directed to its later end. In the singular model that is
/// row 2i, and row 2i + 1 is its reverse.
std::unique_ptr<BoundarySource> listed_source(Cluster& cluster, const AnchoredGraph& graph,
                                              const PipelineOptions& options);

/// Turns the cellular nullity and rank into those of the singular complex.
void restate_as_singular(const Graph& input, Report& report);

}  // namespace dhom::detail
