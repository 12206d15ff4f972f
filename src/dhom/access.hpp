#pragma once

#include <functional>

#include "cluster/cluster.hpp"
#include "dhom/graph.hpp"
#include "graph/chains.hpp"

/// Between the installed header and the internals.
namespace dhom::detail {

struct Access {
  static const Graph& lists_of(const dhom::Graph& graph);
  static dhom::Graph graph_of(Graph lists);
};

/// Runs `job` under `control`, on the ranks of `transport` or, if that is null, alone. Any failure is thrown on all
/// ranks, as the exception that the headers document. `threads` is as in the options there.
void run_controlled(const Control& control, Transport* transport, const std::function<void(Cluster&)>& job,
                    unsigned threads = 1);

/// `codes` is for a chain over the integers.
dhom::Chain public_chain(const Chain& chain, const IntegerCodes* codes = nullptr);

}  // namespace dhom::detail
