#pragma once

#include <cstdint>

#include "cellular/generators/chain_collector.hpp"
#include "cubes/cube_names.hpp"
#include "graph/report.hpp"
#include "prepare/core.hpp"
#include "support/context.hpp"

namespace dhom::detail::cubes {

/// Appends the bases of the degrees from 3 on, with up to `most` classes each, for a graph whose groups are known.
/// They are in the input's vertices. A 3-cocycle has its values on all the input's cells, and a higher one on the cubes
/// of the core. It works on this rank alone.
void add_cube_generators(Context& context, const Graph& input, const HostCore& core, const CubeNames& names,
                         const Answer& answer, std::uint64_t most, Generators& generators, ChainSink* sink);

}  // namespace dhom::detail::cubes
