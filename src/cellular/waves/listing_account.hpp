#pragma once

#include <algorithm>
#include <cstdint>

#include "support/tuning.hpp"

namespace dhom::detail {

/// Decides which anchors are listed. Listing costs by the size of a link, and the face search by the wedges that are
/// not zero, so the listing goes on for as long as it has cost less than the search would. It is the same on all
/// ranks, and is saved as it is.
struct ListingAccount {
  /// The anchors from here on have all been listed. The face search answers for the ones before.
  std::uint64_t first_listed = 0;
  std::uint64_t is_listing = 1;
  std::uint64_t steps = 0;  ///< since `first_listed`

  /// What may still be spent, when so many wedges are not zero.
  [[nodiscard]] std::int64_t steps_left(const tuning::Waves& tuning, std::uint64_t wedges) const {
    const std::int64_t earned =
        tuning.free_listing_steps + tuning.search_steps_per_wedge * static_cast<std::int64_t>(wedges);
    return is_listing != 0 ? std::max<std::int64_t>(earned - static_cast<std::int64_t>(steps), 0) : 0;
  }
  void add_wave(std::uint64_t end, bool is_listed, std::uint64_t wave_steps) {
    *this = is_listed ? ListingAccount{first_listed, is_listing, steps + wave_steps} : ListingAccount{end, 0, 0};
  }
  /// Given the paths of the last anchors, and how many more wedges they have left that are not zero.
  void reconsider(const tuning::Waves& tuning, std::uint64_t paths, std::uint64_t wedges) {
    if (paths * tuning.listing_steps_per_path < wedges * static_cast<std::uint64_t>(tuning.search_steps_per_wedge))
      is_listing = 1;
  }
};

}  // namespace dhom::detail
