#pragma once

#include <functional>
#include <span>

#include "cluster/cluster.hpp"
#include "cluster/workspace.hpp"
#include "persistence/barcode.hpp"
#include "persistence/filtration.hpp"
#include "persistence/links/departure.hpp"

namespace dhom::detail::barcodes {

/// A filtration as the stages take it, in their own numbering of the vertices. Each host has the edges once.
struct OrderedEdges {
  /// Repeated points are left out, unless cocycles are wanted or saved work has them.
  Vertex vertex_count = 0;
  /// In order of value. Up to degree 0, only on rank 0.
  std::span<const ValuedEdge> edges;
  std::span<const Departure> departures;
  /// On rank 0, each vertex's number in the filtration.
  std::span<const Vertex> original_vertices;
};

struct Stages {
  /// Collective. Rank 0 gets the diagrams.
  std::function<Barcode(Cluster& workers, const OrderedEdges&, const Workspace&)> run;
  /// On rank 0. Whether the workspace has blocks or a checkpoint of these edges.
  std::function<bool(const OrderedEdges&)> have_saved_work;
};

/// Collective. Orders rank 0's filtration, and runs `stages` on as many threads as it repays.
///
/// Up to degree 1, the short pairs of a cloud often decide the barcode. So `stages` may be run on a few beginnings of
/// the filtration first, until one is shown to be enough.
Barcode run_on_ordered_edges(Cluster& cluster, Filtration filtration, const BarcodeOptions& options,
                             const Workspace& workspace, const Stages& stages);

}  // namespace dhom::detail::barcodes
