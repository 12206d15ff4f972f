#pragma once

#include <cstdint>

#include "cellular/generators/chain_collector.hpp"
#include "cellular/job.hpp"
#include "graph/chains.hpp"
#include "prepare/preparation.hpp"

namespace dhom::detail {

/// For H₁ and H₂, an integer cycle for each of at most `most` summands ℤ, and then for at most `most` invariant
/// factors, with their dual cocycles. `p` carries the integers. Collective; only rank 0 gets the result.
Generators find_integer_generators(const Job& job, Scalar p, const IntegerRelations& relations, const Graph& input,
                                   const Prepared& core, std::uint64_t most, ChainSink* sink);

}  // namespace dhom::detail
