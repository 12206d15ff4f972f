#pragma once

#include <cstdint>

#include "graph/graph.hpp"
#include "support/context.hpp"

namespace dhom::detail {

/// A random simple graph in which every vertex has the degree that it has in `graph`. If that is bipartite, so is the
/// twin, with the same sides; the first vertices of all components are on one side.
///
/// It exchanges the ends of two edges again and again. A step that would make a loop or a repeat counts too, so the
/// chain is symmetric, and tends to the uniform distribution.
Graph twin_with_same_degrees(Context& context, const Graph& graph, std::uint64_t seed);

}  // namespace dhom::detail
