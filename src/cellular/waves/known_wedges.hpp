#pragma once

#include <array>

#include "cellular/waves/anchor_match.hpp"
#include "cellular/waves/joined_spokes.hpp"
#include "cellular/waves/value_table.hpp"
#include "support/union_find.hpp"

namespace dhom::detail {

/// The wedges of one link as they become *known*, and the record of how. A wedge is named by its fan's slot and its
/// spoke. A known wedge is a root, or in the link's forest, or unmatched, or the one new wedge of an embedding.
///
/// No value is worked out here. A known wedge is *suspect* if it is unmatched, or its embedding has a suspect wedge or
/// a face that the table does not show to be zero. Any other is zero, and leaves no record.
template <std::size_t Words>
class KnownWedges {
 public:
  using Sets = SpokeSets<Words>;
  using ConstSet = typename Sets::ConstSet;

  KnownWedges(const AnchoredGraph& graph, const Link& link, const ValueTable& table)
      : graph_(graph), link_(link), table_(table) {}

  /// For a link that has just been opened or built. Anchors from `first_uncertain` on may yet change their values.
  void start(AnchorMatch& match, Vertex first_uncertain) {
    match_ = &match;
    first_uncertain_ = first_uncertain;
    first_doubted_ = match.is_optimistic ? no_vertex : first_uncertain;
    spokes_ = link_.spokes();
    known_.reset(spokes_.size(), link_.words());
    suspect_.reset(spokes_.size(), link_.words());
    doubtful_.reset(spokes_.size(), link_.words());
    quiet_spokes_.reset(1, link_.words());
    for (Spoke spoke(0); spoke < spokes_.size(); ++spoke) {
      Sets::insert(known_[spoke], spoke);
      const bool quiet = is_quiet(spokes_[spoke]);
      Sets::insert(quiet_spokes_[0], spoke, quiet);
      for (Spoke other(0); !quiet && other < spoke; ++other) {
        const bool doubtful = is_doubtful(spokes_[spoke], spokes_[other]);
        Sets::insert(doubtful_[spoke], other, doubtful);
        Sets::insert(doubtful_[other], spoke, doubtful);
      }
    }
    joins.reset(spokes_.size(), link_.words());
    components_.reset(spokes_.size());
  }
  /// Call it when the link has gained fans, and then `enter` for each.
  void make_room() {
    known_.make_room(link_.slot_count());
    suspect_.make_room(link_.slot_count());
  }
  void enter(Slot slot, Spoke root) {
    if (slot < spokes_.size()) return;
    known_.clear(known_[slot]);
    known_.clear(suspect_[slot]);
    Sets::insert(known_[slot], root);
  }

  [[nodiscard]] const Sets& sets() const { return known_; }
  [[nodiscard]] ConstSet known(Slot slot) const { return known_[slot]; }
  [[nodiscard]] auto unknown(Slot slot) const { return Sets::outside(known_.mask(link_, slot), known_[slot]); }
  [[nodiscard]] bool is_complete(Slot slot) const { return known_.is_empty(unknown(slot)); }
  [[nodiscard]] bool is_suspect(Slot slot, Spoke spoke, Spoke other) const {
    const bool by_other = Sets::has(suspect_[slot], other);  // read in any case, which saves a branch
    return Sets::has(suspect_[slot], spoke) | by_other;
  }
  /// For the face of a diamond or K₂,₃ that does not have the anchor.
  bool may_be_nonzero(const Walk& face) { return is_late(face, first_doubted_) || table_.touches(face); }
  /// For the faces of a singular cube that do not have the anchor.
  bool may_be_nonzero(const std::array<Vertex, 8>& cube) {
    const auto [v, x, w, y, z, f, g, h] = cube;
    const auto test = [&](const Walk& face) { return is_late(face, first_uncertain_) || table_.touches(face); };
    return static_cast<bool>(static_cast<int>(z != v && test({h, g, f, z})) | test({w, x, f, g}) | test({y, w, g, h}));
  }

  /// Takes all the wedges of a quiet fan whose spokes are quietly joined to its root.
  void take_quiet(Slot slot, Spoke root) {
    if (!is_quiet(link_.far(slot))) return;
    const auto open = unknown(slot);
    const auto gained = [&](std::size_t word) { return open(word) & joins.quietly_joined_to(root)[word]; };
    match_->zero_count += known_.count(gained);
    known_.add(known_[slot], gained);
  }
  /// By a diamond or K₂,₃, from the fan's wedge at `from`, which is joined to `spoke` through the fan `via`.
  void take_between_poles(Slot slot, Spoke spoke, Spoke from, Slot via) {
    const Walk face = {spokes_[spoke], link_.far(slot), spokes_[from], link_.far(via)};
    Sets::insert(known_[slot], spoke);
    if (may_be_nonzero(face) || Sets::has(suspect_[slot], from) || is_suspect(via, spoke, from)) {
      define(slot, spoke, between_poles(face[0], face[2], {link_.anchor(), face[1], face[3]}));
    } else {
      ++match_->zero_count;
    }
  }
  /// The same for all the rest of a fan that lies within the known part of `via`, from its root.
  void take_all_between_poles(Slot slot, Spoke root, Slot via) {
    const auto open = unknown(slot);
    if (!is_doubtful(link_.far(slot), link_.far(via)) && !Sets::has(suspect_[via], root)) {
      const auto zero = [&](std::size_t word) { return open(word) & ~doubtful_[root][word] & ~suspect_[via][word]; };
      match_->zero_count += known_.count(zero);
      known_.add(known_[slot], zero);
    }
    known_.each(open, [&](Spoke spoke) { take_between_poles(slot, spoke, root, via); });
  }
  void take_zero(Slot slot, Spoke spoke) {
    Sets::insert(known_[slot], spoke);
    ++match_->zero_count;
  }
  void define(Slot slot, Spoke spoke, const Embedding& embedding) {
    Sets::insert(known_[slot], spoke);
    Sets::insert(suspect_[slot], spoke);
    match_->definitions.push_back({spokes_[spoke], link_.far(slot), embedding});
  }
  /// A wedge that joins two components of the link lies on no cycle of earlier cells, so no embedding ends in it.
  bool take_into_forest(Slot slot, Spoke spoke, Spoke root) {
    if (!components_.unite(spoke, root)) return false;
    Sets::insert(known_[slot], spoke);
    match_->forest.push_back({spoke, link_.far(slot), root});
    return true;
  }
  void leave_unmatched(Slot slot, Spoke spoke) {
    Sets::insert(known_[slot], spoke);
    Sets::insert(suspect_[slot], spoke);
    Wedge wedge{link_.anchor(), spokes_[spoke], link_.far(slot)};
    if (slot < spokes_.size() && spoke < spoke_of(slot)) std::swap(wedge.middle, wedge.far);
    match_->unmatched.push_back(graph_.wedge_row(wedge));
  }

  /// Call it after any of the above, before turning to another fan.
  void join(Slot slot, bool quietly_too) {
    const ConstSet known = known_[slot];
    if (slot < spokes_.size()) {
      // A triangle is a wedge in the fans of both its spokes.
      known_.each(Sets::all_of(known), [&](Spoke spoke) {
        Sets::insert(known_[spoke], spoke_of(slot));
        Sets::insert(suspect_[spoke], spoke_of(slot), Sets::has(suspect_[slot], spoke));
      });
    }
    if (known_.is_empty(Sets::outside(known, joins.clique()))) return;
    // Only stages gain enough from a pair that was first joined in another way.
    const bool is_worth_it = joins.join(slot, known) || match_->is_optimistic;
    if (!quietly_too || !is_worth_it || !is_quiet(link_.far(slot))) return;
    joins.join_quietly([&](std::size_t word) { return known[word] & ~suspect_[slot][word] & quiet_spokes_[0][word]; });
  }

  JoinedSpokes<Words> joins;

 private:
  /// If so, every cell that ends in the vertex is zero.
  [[nodiscard]] bool is_quiet(Vertex vertex) const { return vertex < first_doubted_ && !table_.is_live(vertex); }
  /// If not, every cell that has these two on a diagonal, and ends in one of them, is zero.
  [[nodiscard]] bool is_doubtful(Vertex one, Vertex other) const {
    return std::max(one, other) >= first_doubted_ || table_.may_have(std::max(one, other), std::min(one, other));
  }
  bool is_late(const Walk& face, Vertex first) {
    const Vertex anchor = std::max(std::max(face[0], face[1]), std::max(face[2], face[3]));
    if (anchor < first) return false;
    if (match_->uncertain.empty() || match_->uncertain.back() != anchor) match_->uncertain.push_back(anchor);
    return true;
  }

  const AnchoredGraph& graph_;
  const Link& link_;
  const ValueTable& table_;
  AnchorMatch* match_ = nullptr;
  Vertex first_uncertain_ = 0;
  Vertex first_doubted_ = 0;  // by diamonds and K₂,₃s
  std::span<const Vertex> spokes_;
  Sets known_;     // by slot
  Sets suspect_;   // by slot
  Sets doubtful_;  // by spoke
  Sets quiet_spokes_;
  UnionFind components_;
};

}  // namespace dhom::detail
