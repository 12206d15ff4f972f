#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "cellular/anchored_graph.hpp"
#include "cellular/spokes.hpp"
#include "support/bits.hpp"

namespace dhom::detail {

/// The link of an anchor. Its spokes are the anchor's earlier neighbours. A fan is an earlier vertex that is near two
/// or more spokes, with the set of those spokes; each cell that ends in the anchor lies within one fan.
class Link {
 public:
  struct Fan {
    Vertex far;
    std::uint32_t size;
    Slot slot;  ///< names the fan; below the number of spokes if `far` is that spoke
  };

  explicit Link(const AnchoredGraph& graph) : graph_(graph), marks_(graph.vertex_map<std::uint32_t>()) {}

  void build(Vertex anchor);
  /// Starts a link that has no fans yet.
  void open(Vertex anchor);
  /// Adds the fans whose far vertices lie from the previous `end` up to this one. The lists of the spokes in `unread`
  /// are not read, so a fan that has no other spoke is left out, unless its far vertex is a spoke or is `wanted`.
  void extend(Vertex end, std::span<const std::uint64_t> unread, std::span<const Vertex> wanted);

  [[nodiscard]] Vertex anchor() const { return anchor_; }
  [[nodiscard]] std::span<const Vertex> spokes() const { return spokes_; }
  /// Among those that were added together, the largest come first.
  [[nodiscard]] std::span<const Fan> fans() const { return fans_; }
  [[nodiscard]] std::size_t words() const { return words_; }
  [[nodiscard]] std::uint32_t slot_count() const { return slot_count_; }
  [[nodiscard]] Vertex far(Slot slot) const { return far_[slot]; }
  /// All the masks, in the order of the slots.
  [[nodiscard]] const std::uint64_t* masks() const { return masks_.data(); }
  [[nodiscard]] std::span<const std::uint64_t> mask(const Fan& fan) const {
    return {&masks_[fan.slot * words_], words_};
  }
  [[nodiscard]] bool is_spoke(const Fan& fan) const { return fan.slot < spokes_.size(); }
  /// The spoke whose wedge closes the fan's other wedges into cells: the far vertex itself, or else the first.
  [[nodiscard]] Spoke root(const Fan& fan) const {
    if (is_spoke(fan)) return spoke_of(fan.slot);
    const auto bits = mask(fan);
    std::uint32_t word = 0;
    while (bits[word] == 0) ++word;
    return Spoke(64 * word + static_cast<std::uint32_t>(std::countr_zero(bits[word])));
  }

 private:
  void make_room(std::size_t more_slots);
  /// Gives a slot to each vertex of a sorted list up to `end`, which it must reach, and adds `bit` to its mask's word.
  void read(const Vertex* list, Vertex end, std::size_t word, std::uint64_t bit);
  /// Tests the spoke against the far vertices in the slots [first, last).
  void ask(std::uint32_t spoke, std::uint32_t first, std::uint32_t last);
  /// Adds the fans among the spokes [first_spoke, last_spoke) and the slots from `first_slot` on.
  void add_fans(std::uint32_t first_spoke, std::uint32_t last_spoke, std::uint32_t first_slot);

  const AnchoredGraph& graph_;
  Vertex anchor_ = 0;
  Vertex end_ = 0;  // of the far vertices so far
  std::span<const Vertex> spokes_;
  std::size_t words_ = 0;
  VertexMap<std::uint32_t> marks_;  // a vertex's slot, counted upwards from `floor_`, so that nothing needs clearing
  std::uint32_t floor_ = 1;
  std::uint32_t slot_count_ = 0;
  std::size_t room_ = 0;  // for slots
  std::vector<Vertex> far_;
  std::vector<std::uint64_t> masks_;
  std::vector<Fan> fans_;
  std::vector<Fan> unsorted_;
  std::vector<std::uint32_t> starts_;
};

}  // namespace dhom::detail
