#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "persistence/generators/cycles.hpp"

namespace dhom::detail::barcodes {

/// Short cycles for the `chosen` ones among the intervals of degree 1, each in walking order from its edge of birth.
/// `cycles` must know the edges up to their deaths, or if they never die, up to their births.
/// docs/theory/filtrations.md says when a cycle is the shortest.
std::vector<Chain> short_loops(const BarcodeJob& job, std::span<const CriticalCell> cells, std::span<const Role> roles,
                               std::span<const Intervals::Interval> intervals, std::span<const std::uint32_t> chosen,
                               Cycles& cycles);

}  // namespace dhom::detail::barcodes
