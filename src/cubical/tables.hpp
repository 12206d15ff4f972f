#pragma once

#include <string_view>

#include "cubical/cube_table.hpp"
#include "cubical/job.hpp"

namespace dhom::detail::cubical {

/// Estimates the tables up to the job's degree, and fails with ExitStatus::too_large unless a rank can hold them.
void refuse_if_hopeless(const Job& job, const Graph& core);

/// Likewise for an `OrbitTable` with so many pairs. `how_many` is "about" or "at least".
void require_orbits(const Job& job, double pairs, unsigned degree, std::string_view how_many);
/// And for the stream, once that table has counted its rows.
void require_rows(const Job& job, std::uint64_t rows);

/// The table of the next degree. Collective: each rank makes an even share of the cubes, and all get the whole.
CubeTable pair_cubes(Job& job, const CubeTable& table);

}  // namespace dhom::detail::cubical
