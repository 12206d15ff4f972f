#pragma once

#include <cstdint>
#include <vector>

#include "cellular/generators/chain_collector.hpp"
#include "cellular/job.hpp"
#include "elimination/integers/integer_matrix.hpp"
#include "graph/chains.hpp"
#include "prepare/preparation.hpp"

namespace dhom::detail {

/// Chains whose boundaries are a basis of the image of ∂₂.
struct BoundaryBasis {
  std::vector<Walk> own_pivots;        ///< this rank's part of the single cells
  std::vector<IntegerColumn> closers;  ///< all the sums, on `cells`
  std::vector<Walk> cells;
};

/// The generators of H₁ or H₂ in integers of any size, by Euclid's algorithm alone. Collective; rank 0 does the work,
/// and has the result.
DualBases find_large_generators(const Job& job, Scalar p, const IntegerRelations& relations, const BoundaryBasis& basis,
                                const Graph& input, const Prepared& core, unsigned degree, std::uint64_t most,
                                ChainSink* sink);

}  // namespace dhom::detail
