#pragma once

#include <span>

#include "persistence/first_degree.hpp"
#include "persistence/job.hpp"

namespace dhom::detail::barcodes {

/// Collective. The classes of degree 2.
///
/// While a class lives, the edges enter in waves. Every rank searches for the relations at the edges that are dealt to
/// it. It gives values to the wedges of all edges, unless the wave is a SharedWave. Then the relations are gathered,
/// and reduced in order.
Intervals sweep_second_degree(const BarcodeJob& job, std::span<const CriticalCell> cells, std::span<const Role> roles);

}  // namespace dhom::detail::barcodes
