#pragma once

#include <memory>
#include <vector>

#include "dhom/access.hpp"
#include "dhom/homology.hpp"
#include "graph/report.hpp"
#include "topology/null.hpp"

namespace dhom::detail {

class SmallSolver;

/// Keeps the solver for small graphs between calls: to set it up takes much longer than to solve one.
struct KeptSolver {
  std::uint64_t method_hash = 0;
  std::shared_ptr<SmallSolver> solver;
};

dhom::Homology public_homology(const Answer& answer);
/// It empties the chains as it goes, so that they are never held twice.
std::vector<Generator> public_generators(DualBases& bases);
dhom::NullModel public_null(NullSummary summary);

/// Collective: every rank passes the same graph and options. Of a subgraph, only rank 0's is read.
dhom::Homology homology_on(Cluster& cluster, const Graph& graph, const Options& options, KeptSolver* kept = nullptr);

}  // namespace dhom::detail
