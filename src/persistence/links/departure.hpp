#pragma once

#include <cstdint>

#include "graph/graph.hpp"

namespace dhom::detail::barcodes {

/// A vertex that folds onto a neighbour in the graph of the first `edge_count` edges, and has no later edge. The graph
/// without it has the same homology from then on, and smaller links.
struct Departure {
  std::uint32_t edge_count;
  Vertex vertex;
};

}  // namespace dhom::detail::barcodes
