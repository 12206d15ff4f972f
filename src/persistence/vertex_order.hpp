#pragma once

#include <span>
#include <vector>

#include "persistence/filtration.hpp"
#include "support/context.hpp"

namespace dhom::detail::barcodes {

/// Renumbers the ends of sorted edges so that close vertices get close numbers, and a neighbourhood lies in few words
/// and cache lines. Each edge keeps its place, and has its greater end first. Returns the old number of each vertex.
std::vector<Vertex> renumber_by_proximity(Context& context, Vertex vertex_count, std::span<ValuedEdge> edges);

}  // namespace dhom::detail::barcodes
