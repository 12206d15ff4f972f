#pragma once

#include "cellular/boundary_source.hpp"
#include "cellular/job.hpp"

namespace dhom::detail {

/// The exhaustive schedule: every anchor's columns go into blocks, and then ∂₂ and ∂₃ᵁ are eliminated once each.
/// Generators need the wedge source. Collective.
template <class Field>
JobHomology<Field> solve_exhaustively(const Job& job, Field field, BoundarySource& source);

}  // namespace dhom::detail
