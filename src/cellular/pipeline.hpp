#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "cluster/cluster.hpp"
#include "cluster/workspace.hpp"
#include "graph/graph.hpp"
#include "graph/labels.hpp"
#include "graph/report.hpp"

namespace dhom::detail {

class ChainSink;
struct ShapeList;

/// How the columns of ∂₃ᵁ are found.
enum class Schedule {
  automatic,   ///< whichever of the next two a sample of the anchors favours
  exhaustive,  ///< one wave that meets every embedding
  waves,       ///< triangular columns wave by wave, then a search for the missing ones
  whole        ///< no shortcut: a row for each cell, a column for each copy of a shape
};

std::string name_of(Schedule schedule);

struct PipelineOptions {
  Scalar field = 2;  ///< or `the_integers`
  Schedule schedule = Schedule::automatic;
  /// A universal list to use in place of the five basic shapes.
  std::shared_ptr<const ShapeList> shapes;
  /// How many generators of H₁ and of H₂ to find, at most.
  std::optional<std::uint64_t> generators;
  Workspace workspace;
  const Labels* labels = nullptr;  ///< for the tables of kept blocks; read on rank 0 only
  std::uint64_t seed = 1;
  unsigned max_degree = 2;  ///< 0, 1 or 2
  /// If given, it gets the generators as they are made, and the report has empty chains in their place.
  ChainSink* chain_sink = nullptr;
};

/// The homology up to `max_degree`, by the basic-shapes method. Collective: every rank passes the same graph and
/// options.
Report compute_homology(Cluster& cluster, const Graph& graph, PipelineOptions options);

}  // namespace dhom::detail
