#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "cellular/waves/spoke_sets.hpp"

namespace dhom::detail {

/// Two spokes are *joined* through a fan once both their wedges in it are known. In every other fan either spoke's
/// wedge then gives the other's, by a K₂,₃ or a diamond. They are joined *quietly* if both wedges are zero, and neither
/// the spokes nor the far vertex is a live anchor: then that shape's other faces are zero, in every quiet fan.
template <std::size_t Words>
class JoinedSpokes {
 public:
  using Sets = SpokeSets<Words>;
  using ConstSet = typename Sets::ConstSet;

  void reset(std::size_t count, std::size_t words) {
    count_ = count;
    joined_.reset(count, words);
    quiet_.reset(count, words);
    clique_.reset(1, words);
    finished_.reset(1, words);
    all_.reset(1, words);
    for (Spoke spoke(0); spoke < count; ++spoke) {
      Sets::insert(joined_[spoke], spoke);
      Sets::insert(all_[0], spoke);
    }
    early_.assign(count, 0);
    early_fans_.clear();
  }

  /// Includes the spoke.
  [[nodiscard]] ConstSet joined_to(Spoke spoke) const { return joined_[spoke]; }
  [[nodiscard]] ConstSet quietly_joined_to(Spoke spoke) const { return quiet_[spoke]; }
  /// The slot of the fan through which two spokes were first joined.
  [[nodiscard]] Slot via(Spoke spoke, Spoke other) const {
    const std::uint64_t early = early_[spoke] & early_[other];
    return early != 0 ? early_fans_[static_cast<std::size_t>(std::countr_zero(early))] : late_[spoke * count_ + other];
  }
  /// Spokes that are all quietly joined to each other.
  [[nodiscard]] ConstSet clique() const { return clique_[0]; }

  /// Joins the spokes in `known` through a fan. False if they were all joined already.
  bool join(Slot slot, ConstSet known) {
    const bool is_early = early_fans_.size() < 64;
    if (!is_early && late_.size() < count_ * count_) late_.resize(count_ * count_);
    bool is_new = false;
    joined_.each(Sets::outside(known, finished_[0]), [&](Spoke spoke) {
      const auto strangers = Sets::outside(known, joined_[spoke]);
      if (joined_.is_empty(strangers)) return;
      is_new = true;
      if (is_early) {
        early_[spoke] |= std::uint64_t{1} << early_fans_.size();
      } else {
        joined_.each(strangers, [&](Spoke other) { late_[spoke * count_ + other] = slot; });
      }
      joined_.add(joined_[spoke], Sets::all_of(known));
      Sets::insert(finished_[0], spoke, joined_.is_empty(Sets::outside(all_[0], joined_[spoke])));
    });
    if (is_new && is_early) early_fans_.push_back(slot);
    return is_new;
  }
  /// They must be joined already.
  template <class WordAt>
  void join_quietly(WordAt&& spokes) {
    quiet_.each(spokes, [&](Spoke spoke) { quiet_.add(quiet_[spoke], spokes); });
  }
  /// Adds to the clique greedily, hubs first.
  void grow_clique() {
    for (Spoke spoke(0); spoke < count_; ++spoke) {
      if (Sets::has(quiet_[spoke], spoke) && quiet_.is_empty(Sets::outside(clique_[0], quiet_[spoke])))
        Sets::insert(clique_[0], spoke);
    }
  }

 private:
  std::size_t count_ = 0;
  Sets joined_;
  Sets quiet_;
  Sets clique_;
  Sets finished_;  // one set: the spokes that are joined to all
  Sets all_;
  // The first 64 fans that join anything join most pairs, and take a bit for each spoke; the others, a word for each
  // pair.
  std::vector<std::uint64_t> early_;
  std::vector<Slot> early_fans_;
  std::vector<Slot> late_;
};

}  // namespace dhom::detail
