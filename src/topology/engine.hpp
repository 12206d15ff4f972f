#pragma once

#include <functional>

#include "cluster/cluster.hpp"
#include "graph/report.hpp"

namespace dhom::detail::topology {

/// The homology of a whole graph, which the tools here ask of the floor above. `solve` is collective, and reaches at
/// least `max_degree`.
struct Engine {
  Scalar field = 2;  ///< or `the_integers`
  unsigned max_degree = 2;
  std::function<Report(Cluster&, const Graph&, bool with_generators)> solve;
};

}  // namespace dhom::detail::topology
