#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "persistence/job.hpp"

namespace dhom::detail::barcodes {

/// What a critical cell does.
enum class Role : std::uint8_t {
  joins_components,
  starts_loop,      ///< a class of degree 1
  pairs_with_edge,  ///< it is from the first component of its link
  kills_loop,
  starts_void,  ///< a class of degree 2
};

/// Collective. The classes of degree 1. The cells that kill one change their role from `starts_void`.
///
/// While a class lives, each new edge takes the value of a path beside it, and each further component of its link is a
/// relation.
Intervals sweep_first_degree(const BarcodeJob& job, std::span<const CriticalCell> cells, std::vector<Role>& roles);

}  // namespace dhom::detail::barcodes
