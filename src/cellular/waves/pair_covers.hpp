#pragma once

#include <span>
#include <vector>

#include "cellular/waves/spoke_sets.hpp"

namespace dhom::detail {

/// A set of spokes is *covered* if one fan has them all. This holds the covered pairs and triples of a link.
///
/// On the way it finds diamonds and K₂,₃s that span, with those of earlier anchors, all that have two spokes as poles.
/// Each fan is compared with the earlier ones: on the spokes that two fans have in common, the pairs through any one
/// spoke imply the other pairs.
template <std::size_t Words>
class PairCovers {
 public:
  using Sets = SpokeSets<Words>;
  /// The shape with two spokes as poles, and between them the anchor and the far vertices of two fans.
  struct PolePair {
    Spoke first;
    Spoke second;
    Slot slot;
    Slot other_slot;
  };

  /// Every fan of the link must lie within one of `fans`.
  void build(const Link& link, std::span<const Link::Fan> fans) {
    const std::size_t count = link.spokes().size();
    partners_.reset(count, link.words());
    thirds_.reset(pair_index(count, 0), link.words());
    compared_.reset(count, link.words());
    if (first_fan_.size() < pair_index(count, 0)) first_fan_.resize(pair_index(count, 0));
    pole_pairs_.clear();
    for (const Link::Fan& fan : fans) add(link, fan.slot);
  }

  /// Numbers the pairs with `earlier` < `later`.
  static std::size_t pair_index(std::size_t later, std::size_t earlier) { return later * (later - 1) / 2 + earlier; }
  /// The spokes that make a covered pair with this one, which is among them.
  [[nodiscard]] typename Sets::ConstSet partners(Spoke spoke) const { return partners_[spoke]; }
  /// The spokes that make a covered triple with a pair, which is among them.
  [[nodiscard]] typename Sets::ConstSet thirds(std::size_t pair) const { return thirds_[pair]; }
  /// The slot of the first fan that has a covered pair.
  [[nodiscard]] Slot first_fan(std::size_t pair) const { return first_fan_[pair]; }
  [[nodiscard]] std::span<const PolePair> pole_pairs() const { return pole_pairs_; }

 private:
  void add(const Link& link, Slot slot) {
    const Sets& sets = partners_;
    const auto mask = sets.mask(link, slot);
    sets.each(Sets::all_of(mask), [&](Spoke later) {
      const auto earlier = [&](std::size_t word) { return mask[word] & Sets::before(later, word); };
      const std::size_t row = pair_index(later, 0);
      sets.each(earlier, [&](Spoke spoke) {
        sets.add(thirds_[row + spoke], Sets::all_of(mask));
        first_fan_[row + spoke] = Sets::has(partners_[later], spoke) ? first_fan_[row + spoke] : slot;
      });
      sets.clear(compared_[later]);
    });
    sets.each(Sets::all_of(mask), [&](Spoke later) {
      const auto open = [&](std::size_t word) {
        return mask[word] & Sets::before(later, word) & partners_[later][word] & ~compared_[later][word];
      };
      for (Spoke spoke = sets.first(open); spoke != no_spoke; spoke = sets.first(open))
        compare(link, slot, first_fan_[pair_index(later, spoke)]);
      sets.add(partners_[later], Sets::all_of(mask));
    });
  }

  void compare(const Link& link, Slot slot, Slot other_slot) {
    const Sets& sets = partners_;
    const auto common = Sets::both(sets.mask(link, slot), sets.mask(link, other_slot));
    const Spoke centre = sets.first(common);
    sets.each(common, [&](Spoke spoke) {
      // With a pole in place of each far vertex, it would be one triangle twice.
      const auto is_pole = [&](Slot far) { return far == slot_of(centre) || far == slot_of(spoke); };
      const bool is_shape = !is_pole(slot) || !is_pole(other_slot);
      if (spoke != centre && is_shape && !Sets::has(compared_[spoke], centre))
        pole_pairs_.push_back({centre, spoke, slot, other_slot});
      sets.add(compared_[spoke], common);
    });
  }

  Sets partners_;
  Sets thirds_;
  Sets compared_;  // by spoke: the pairs on which the current fan agrees with the earlier ones
  std::vector<Slot> first_fan_;
  std::vector<PolePair> pole_pairs_;
};

}  // namespace dhom::detail
