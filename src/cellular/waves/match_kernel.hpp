#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "cellular/waves/cube_listing.hpp"
#include "cellular/waves/known_wedges.hpp"
#include "support/error.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {

/// The Matcher, for links whose sets of spokes take `Words` words.
///
/// Fans are taken largest first. Diamonds, K₂,₃s and the forest complete most of them; the others wait for a prism, a
/// pinched cube or a cube, which comes from the anchor's listing if there is one, and else from a brief search.
template <std::size_t Words>
class MatchKernel {
 public:
  MatchKernel(const AnchoredGraph& graph, const ValueTable& table, const tuning::Waves& tuning, Link& link,
              CornerTable& corners)
      : graph_(graph),
        tuning_(tuning),
        link_(link),
        wedges_(graph, link, table),
        listing_(link, corners, tuning.most_listing_words) {}

  /// The link must be built.
  void match(Vertex first_uncertain, std::int64_t& listing_steps, AnchorMatch& result) {
    start(first_uncertain, listing_steps > 0, result);
    take_new_fans(0);
    result.is_listed = is_listing_ && listing_.list(leading_, listing_steps);
    if (!result.is_listed) {
      listing_steps = 0;
      return finish_by_search();
    }
    finish_by_listing();
    add_checks(result);
  }

  /// The link must be open. It grows in stages, hubs first. Once some spokes are all quietly joined, any quiet fan
  /// among them is zero, so their lists need not be read.
  void match_in_stages(Vertex first_uncertain, std::span<const Vertex> live_anchors, AnchorMatch& result) {
    result.is_optimistic = true;
    start(first_uncertain, false, result);
    const std::vector<std::uint64_t> none(link_.words());
    const Vertex anchor = link_.anchor();
    for (std::uint64_t end = 0; end < anchor;) {
      wedges_.joins.grow_clique();
      const std::size_t first_fan = link_.fans().size();
      const StageCosts costs = stage_costs(live_anchors.size());
      const bool skips = costs.with_skipping < costs.without;
      const std::uint64_t next = std::max(tuning_.first_stage_vertices, 4 * end);
      const bool is_last = std::min(costs.with_skipping, costs.without) <= next * link_.spokes().size();
      end = is_last ? anchor : std::min<std::uint64_t>(next, anchor);
      if (skips) {
        link_.extend(static_cast<Vertex>(end), wedges_.joins.clique(), live_anchors);
      } else {
        link_.extend(static_cast<Vertex>(end), none, {});
      }
      take_new_fans(first_fan);
    }
    finish_by_search();
  }

 private:
  using Sets = SpokeSets<Words>;
  struct StageCosts {
    std::uint64_t without;
    std::uint64_t with_skipping;
  };

  [[nodiscard]] const Sets& sets() const { return wedges_.sets(); }

  void start(Vertex first_uncertain, bool is_listing, AnchorMatch& result) {
    is_listing_ = is_listing;
    wedges_.start(result, first_uncertain);
    waiting_.clear();
    leading_.clear();
  }

  /// Of all the far vertices that are left, in steps of about a nanosecond.
  [[nodiscard]] StageCosts stage_costs(std::size_t live_anchors) const {
    std::array<std::uint64_t, 2> lengths{};
    std::uint64_t question = 0;
    for (Spoke spoke(0); spoke < link_.spokes().size(); ++spoke) {
      const bool is_in_clique = Sets::has(wedges_.joins.clique(), spoke);
      lengths[is_in_clique ? 1 : 0] += std::min(graph_.degree(link_.spokes()[spoke]), link_.anchor());
      if (is_in_clique) question += graph_.bit_row(link_.spokes()[spoke]) != nullptr ? 1U : 8U;
    }
    const std::uint64_t asked =
        std::min<std::uint64_t>(lengths[0] + live_anchors + link_.spokes().size(), link_.anchor());
    return {4 * (lengths[0] + lengths[1]), 4 * lengths[0] + live_anchors + asked * question};
  }

  void take_new_fans(std::size_t first) {
    wedges_.make_room();
    for (const Link::Fan& fan : link_.fans().subspan(first)) {
      const Spoke root = link_.root(fan);
      wedges_.enter(fan.slot, root);
      if (!is_listing_) wedges_.take_quiet(fan.slot, root);
      if (!link_.is_spoke(fan) && take_within_earlier_fan(fan.slot, root)) continue;
      if (is_listing_) leading_.push_back(fan);
      if (!fill(fan, is_listing_ ? 0 : tuning_.first_cube_effort)) waiting_.push_back(fan);
    }
  }

  /// A fan that lies within the known part of another follows from that one alone, and joins nothing new.
  bool take_within_earlier_fan(Slot slot, Spoke root) {
    const Spoke next = sets().first(wedges_.unknown(slot));
    if (next == no_spoke || !Sets::has(wedges_.joins.joined_to(root), next)) return false;
    const Slot via = wedges_.joins.via(root, next);
    if (!sets().is_empty(Sets::outside(sets().mask(link_, slot), wedges_.known(via)))) return false;
    wedges_.take_all_between_poles(slot, root, via);
    return true;
  }

  /// Makes known what it can of the fan, with this effort for each search of a cube. False if some wedges are left.
  bool fill(const Link::Fan& fan, std::int64_t effort) {
    const Spoke root = link_.root(fan);
    const auto extends_forest = [&](Spoke spoke) { return wedges_.take_into_forest(fan.slot, spoke, root); };
    const auto has_cube = [&](Spoke spoke) { return take_by_search(fan.slot, spoke); };
    while (!wedges_.is_complete(fan.slot)) {
      if (spread(fan.slot) || sets().any(wedges_.unknown(fan.slot), extends_forest)) continue;
      effort_left_ = effort;
      if (effort == 0 || !sets().any(wedges_.unknown(fan.slot), has_cube)) break;
    }
    wedges_.join(fan.slot, !is_listing_);
    return wedges_.is_complete(fan.slot);
  }

  /// One pass of diamonds and K₂,₃s. False if it gained nothing.
  bool spread(Slot slot) {
    bool has_gained = false;
    sets().each(wedges_.unknown(slot), [&](Spoke spoke) {
      const Spoke from = sets().first(Sets::both(wedges_.joins.joined_to(spoke), wedges_.known(slot)));
      if (from == no_spoke) return;
      wedges_.take_between_poles(slot, spoke, from, wedges_.joins.via(spoke, from));
      has_gained = true;
    });
    return has_gained;
  }

  void finish_by_search() {
    for (const Link::Fan& fan : waiting_) {
      while (!fill(fan, tuning_.last_cube_effort))
        wedges_.leave_unmatched(fan.slot, sets().first(wedges_.unknown(fan.slot)));
    }
  }

  /// Looks briefly for a cube on this wedge, a known one of its fan, and a third spoke that is joined to both.
  bool take_by_search(Slot slot, Spoke spoke) {
    const JoinedSpokes<Words>& joins = wedges_.joins;
    const auto at = link_.spokes();
    return effort_left_ > 0 && sets().any(Sets::all_of(wedges_.known(slot)), [&](Spoke from) {
      return sets().any(Sets::both(joins.joined_to(spoke), joins.joined_to(from)), [&](Spoke third) {
        if (effort_left_ <= 0) return false;
        const Slot left = joins.via(spoke, third);
        const Slot right = joins.via(from, third);
        LinkCube cube{{link_.anchor(), at[spoke], link_.far(slot), at[from], at[third], link_.far(left), no_vertex,
                       link_.far(right)},
                      {{{slot, spoke, from}, {left, spoke, third}, {right, from, third}}},
                      3};
        if (!find_corner(cube.vertices)) return false;
        take_by_cube(slot, spoke, cube);
        return true;
      });
    });
  }

  /// Looks for the corner opposite the anchor.
  bool find_corner(std::array<Vertex, 8>& cube) {
    std::array<Vertex, 3> around = {cube[2], cube[5], cube[7]};
    std::swap(around[0], *std::ranges::max_element(around));
    const auto closes = [&](Vertex corner) {
      cube[6] = corner;
      return graph_.near(corner, around[1]) && graph_.near(corner, around[2]) && as_embedding(cube);
    };
    effort_left_ -= 4;
    if (closes(around[0])) return true;
    for (const Vertex corner : graph_.neighbours(around[0])) {
      if (corner >= cube[0] || --effort_left_ < 0) return false;
      if (closes(corner)) return true;
    }
    return false;
  }

  /// The cube's embedding, unless all its known faces are zero.
  std::optional<Embedding> if_suspect(const LinkCube& cube) {
    bool is_suspect = wedges_.may_be_nonzero(cube.vertices);
    for (const auto& [slot, first, second] : std::span(cube.sides).first(cube.side_count))
      is_suspect |= wedges_.is_suspect(slot, first, second);
    if (!is_suspect) return std::nullopt;
    const std::optional<Embedding> embedding = as_embedding(cube.vertices);
    if (!embedding) fail(ExitStatus::failure, "internal error: a listed cube is not a basic shape");
    return embedding;
  }

  void take_by_cube(Slot slot, Spoke spoke, const LinkCube& cube) {
    if (const std::optional<Embedding> embedding = if_suspect(cube)) {
      wedges_.define(slot, spoke, *embedding);
    } else {
      wedges_.take_zero(slot, spoke);
    }
  }

  /// Uses the listed cubes and the waiting fans in turn while either gains, and only then leaves a wedge unmatched.
  /// The cubes that remain unused end up in `spare_`.
  void finish_by_listing() {
    spare_.clear();
    open_.clear();
    for (const LinkCube& cube : listing_.cubes()) open_.push_back(&cube);
    std::uint64_t visits_left = tuning_.matching_passes * (open_.size() + waiting_.size());
    while (!waiting_.empty() && visits_left > open_.size() + waiting_.size()) {
      visits_left -= open_.size() + waiting_.size();
      const bool cubes_gained = use_cubes();
      if (revisit_waiting() || cubes_gained || waiting_.empty()) continue;
      wedges_.leave_unmatched(waiting_[0].slot, sets().first(wedges_.unknown(waiting_[0].slot)));
      fill(waiting_[0], 0);
    }
    for (const Link::Fan& fan : waiting_) {
      while (!fill(fan, 0)) wedges_.leave_unmatched(fan.slot, sets().first(wedges_.unknown(fan.slot)));
    }
    spare_.insert(spare_.end(), open_.begin(), open_.end());
  }

  bool use_cubes() {
    bool has_gained = false;
    std::erase_if(open_, [&](const LinkCube* cube) {
      unsigned unknown = 0;
      std::pair<Slot, Spoke> last;
      for (const auto& [slot, first, second] : std::span(cube->sides).first(cube->side_count)) {
        for (const Spoke spoke : {first, second}) {
          const bool is_known = Sets::has(wedges_.known(slot), spoke);
          unknown += is_known ? 0U : 1U;
          last = is_known ? last : std::pair(slot, spoke);
        }
      }
      if (unknown == 0) spare_.push_back(cube);
      if (unknown != 1) return unknown == 0;
      take_by_cube(last.first, last.second, *cube);
      while (spread(last.first)) continue;
      wedges_.join(last.first, false);
      return has_gained = true;
    });
    return has_gained;
  }

  bool revisit_waiting() {
    bool has_gained = false;
    std::erase_if(waiting_, [&](const Link::Fan& fan) {
      const bool gains = spread(fan.slot);
      has_gained |= gains;
      // A triangle may have become known in the fan of its other spoke.
      if (gains || link_.is_spoke(fan)) wedges_.join(fan.slot, false);
      return wedges_.is_complete(fan.slot);
    });
    return has_gained;
  }

  void add_checks(AnchorMatch& result) {
    const auto at = link_.spokes();
    for (const auto& [first, second, slot, other_slot] : listing_.pole_pairs()) {
      const Walk face = {at[first], link_.far(slot), at[second], link_.far(other_slot)};
      if (wedges_.is_suspect(slot, first, second) || wedges_.is_suspect(other_slot, first, second) ||
          wedges_.may_be_nonzero(face))
        result.checks.push_back(between_poles(face[0], face[2], {link_.anchor(), face[1], face[3]}));
    }
    for (const LinkCube* cube : spare_) {
      if (const std::optional<Embedding> embedding = if_suspect(*cube)) result.checks.push_back(*embedding);
    }
  }

  const AnchoredGraph& graph_;
  const tuning::Waves& tuning_;
  Link& link_;
  KnownWedges<Words> wedges_;
  CubeListing<Words> listing_;

  bool is_listing_ = false;
  std::vector<Link::Fan> waiting_;      // the fans that are not complete
  std::vector<Link::Fan> leading_;      // those that did not follow from one other
  std::vector<const LinkCube*> open_;   // the listed cubes with wedges that are not known
  std::vector<const LinkCube*> spare_;  // those that were not needed
  std::int64_t effort_left_ = 0;
};

}  // namespace dhom::detail
