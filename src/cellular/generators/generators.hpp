#pragma once

#include <cstdint>

#include "cellular/generators/chain_collector.hpp"
#include "cellular/job.hpp"
#include "graph/chains.hpp"
#include "prepare/preparation.hpp"

namespace dhom::detail {

/// Up to `most` classes of each degree, in the vertices of `input`. Each stands on a row that the elimination left
/// free: its cocycle comes from back-substitution, and its cycle closes that row with cells on which every cocycle
/// vanishes. Collective; only rank 0 gets the result, or its `sink` the chains.
template <class Field>
Generators find_generators(const Job& job, Field field, const JobHomology<Field>& homology, const Graph& input,
                           const Prepared& core, std::uint64_t most, ChainSink* sink);

}  // namespace dhom::detail
