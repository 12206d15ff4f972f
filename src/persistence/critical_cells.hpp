#pragma once

#include <vector>

#include "cluster/block_store.hpp"
#include "persistence/job.hpp"

namespace dhom::detail::barcodes {

/// Collective. The critical cells in order, on every rank. This needs no algebra, so rank 0 hands out ranges of edges,
/// and each range gives a block: a column of ∂₁ for a critical edge, and a column of ∂₂ for a critical cell.
std::vector<CriticalCell> find_critical_cells(const BarcodeJob& job, BlockStore& blocks);

}  // namespace dhom::detail::barcodes
