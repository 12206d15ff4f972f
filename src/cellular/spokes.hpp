#pragma once

#include "support/index.hpp"

namespace dhom::detail {

/// The number of one of an anchor's earlier neighbours.
using Spoke = Index<struct SpokeTag>;
/// The number that a link gives to a far vertex. The spokes have the first ones.
using Slot = Index<struct SlotTag>;

inline constexpr Spoke no_spoke(~std::uint32_t{0});

/// Of the fan whose far vertex is the spoke.
constexpr Slot slot_of(Spoke spoke) { return Slot(static_cast<std::uint32_t>(spoke)); }
/// For a slot that is a spoke's.
constexpr Spoke spoke_of(Slot slot) { return Spoke(static_cast<std::uint32_t>(slot)); }

}  // namespace dhom::detail
