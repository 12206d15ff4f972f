#pragma once

#include <vector>

#include "graph/graph.hpp"
#include "support/context.hpp"
#include "topology/group/words.hpp"

namespace dhom::detail::topology {

/// The free product of the fundamental groups of a graph's components, with edges as generators.
struct EdgePresentation {
  /// Edges that stand for 1. They span each component, and every loop in them is contractible.
  Graph trivial;
  /// Generator i + 1 is the loop that crosses edge i from its first vertex, and otherwise keeps to `trivial`.
  std::vector<Edge> generators;
  std::vector<GroupWord> relators;  ///< of at most four letters
};

/// It meets each wedge once, and no square, so it is quickest on a core-first order.
EdgePresentation edge_presentation(Context& context, const Graph& graph);

}  // namespace dhom::detail::topology
