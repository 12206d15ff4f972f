#pragma once

#include <cstdint>
#include <vector>

#include "cubical/job.hpp"
#include "cubical/orbit_table.hpp"

namespace dhom::detail::cubical {

/// The dimension of the rows' span modulo the boundaries of all (k+1)-cubes. Collective. Those cubes are streamed past
/// the fingerprints of a Quotient, and it stops as soon as nothing is left.
///
/// Below the job's degree, sets `pivots` to cubes whose boundaries are a basis of the rest, on rank 0.
std::uint64_t stream_boundaries(CubicalJob& job, const Cofaces& cofaces, unsigned degree,
                                std::vector<PairedCube>& pivots);
/// Likewise in the job's own degree, under the symmetries.
std::uint64_t stream_boundaries(CubicalJob& job, const OrbitTable& orbits);

}  // namespace dhom::detail::cubical
