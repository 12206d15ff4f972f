#pragma once

#include <functional>
#include <string_view>

#include "cubical/job.hpp"
#include "cubical/singular_cubes.hpp"

namespace dhom::detail::cubical {

/// Estimates the tables up to the job's degree, and fails with ExitStatus::too_large unless a rank can hold them.
void refuse_if_hopeless(const CubicalJob& job, const Graph& core);

/// Likewise for an `OrbitTable` with so many pairs. `how_many` is "about" or "at least".
void require_orbits(const CubicalJob& job, double pairs, unsigned degree, std::string_view how_many);
/// And for the stream, once that table has counted its rows.
void require_rows(const CubicalJob& job, std::uint64_t rows);

using RequireRoom = void(const CubicalJob& job, double pairs, unsigned degree, std::string_view how_many);
/// Collective. Entry i counts the cubes of the next degree whose fronts are the first i of `count` bottoms.
HostArray<std::uint32_t> pairs_before(CubicalJob& job, const SingularCubes& table, std::uint32_t count,
                                      const std::function<Cube(std::uint32_t)>& bottom_at, RequireRoom* require);

/// The table of the next degree. Collective: each rank makes an even share of the cubes, and each host gets the whole.
SingularCubes pair_cubes(CubicalJob& job, const SingularCubes& table);

}  // namespace dhom::detail::cubical
