#pragma once

#include "cellular/job.hpp"

namespace dhom::detail {

/// The schedule for clustered and dense graphs, whose embeddings are far too many to list. Waves of anchors give
/// triangular columns, of which only those for non-zero wedges are written; a search then finds what is missing.
/// Collective.
template <class Field>
JobHomology<Field> solve_in_waves(const Job& job, Field field);

}  // namespace dhom::detail
