#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

#include "cellular/wedges.hpp"
#include "cluster/host_array.hpp"
#include "cluster/ranges.hpp"

namespace dhom::detail {

/// The fingerprints that are not zero, kept once for each host. Each anchor has a sorted list of entries; an entry is
/// a key, made of a far and a middle vertex, followed by the words of a value. An anchor with an entry is *live*.
///
/// While a wave is open, a rank *drafts* the lists of its own anchors, and sees them at once. The other ranks see them
/// once they are published. The lists lie in chunks, which are only added to until the table is cleared.
class ValueTable {
 public:
  /// Collective. At most `most_live_anchors` are remembered for `few_live_anchors`.
  ValueTable(Cluster& cluster, Vertex vertex_count, std::size_t value_words, std::size_t most_live_anchors);

  static std::uint64_t key(Vertex far, Vertex middle) { return (std::uint64_t{far} << 32) | middle; }
  static Vertex far_of(std::uint64_t key) { return static_cast<Vertex>(key >> 32); }
  static Vertex middle_of(std::uint64_t key) { return static_cast<Vertex>(key); }

  /// Collective. Empties the table, and closes the wave.
  void clear();
  /// The wave's anchors must have no entries yet.
  void open(AnchorRange wave);
  /// Replaces the anchor's list. Returns whether that changed it.
  bool draft(Vertex anchor, std::span<const std::uint64_t> list);
  /// Collective. Publishes the drafts of all the tables at once, which are one or two. False if there was none.
  static bool publish(std::initializer_list<ValueTable*> tables);
  /// Whether another rank changed the list of an anchor of the wave in the last publication, or this one has since.
  [[nodiscard]] bool has_changed(Vertex anchor) const {
    const std::uint64_t place = head(anchor).place;
    return place >= news_.first && (place < own_news_.first || place >= own_news_.last);
  }
  /// The anchors whose lists the other ranks changed in the last publication.
  [[nodiscard]] std::vector<Vertex> changed_by_others() const;

  [[nodiscard, gnu::always_inline]] bool is_live(Vertex anchor) const { return head(anchor).fars != 0; }
  [[nodiscard]] std::size_t size(Vertex anchor) const { return entries(anchor).size() / stride_; }
  /// Includes every live anchor, in no order; or is null if they are too many.
  [[nodiscard]] const std::vector<Vertex>* few_live_anchors() const {
    return live_anchors_.size() <= most_live_anchors_ ? &live_anchors_ : nullptr;
  }
  /// Calls `use` with a pointer to each of the anchor's entries.
  template <class Use>
  void for_each(Vertex anchor, Use&& use) const {
    const auto list = entries(anchor);
    for (std::size_t at = 0; at < list.size(); at += stride_) use(&list[at]);
  }
  /// If not, the anchor has no entry with this far vertex.
  [[nodiscard, gnu::always_inline]] bool may_have(Vertex anchor, Vertex far) const {
    return (head(anchor).fars & bit_of(far)) != 0;
  }
  /// The entry, or null.
  [[nodiscard]] const std::uint64_t* find(Vertex anchor, Vertex far, Vertex middle) const {
    if (!may_have(anchor, far)) return nullptr;
    const std::uint64_t* const entry = last_up_to(anchor, key(far, middle));
    return *entry == key(far, middle) ? entry : nullptr;
  }
  /// The last entry with this far vertex, or null.
  [[nodiscard]] const std::uint64_t* find(Vertex anchor, Vertex far) const {
    if (!may_have(anchor, far)) return nullptr;
    const std::uint64_t* const entry = last_up_to(anchor, key(far, no_vertex));
    return far_of(*entry) == far ? entry : nullptr;
  }
  /// Asks for the start of the anchor's list, so that the cache misses of several calls of `find` overlap.
  [[gnu::always_inline]] void prefetch(Vertex anchor) const {
    const Head& at = head(anchor);
    if (at.fars == 0) return;
    const auto* const bytes = reinterpret_cast<const char*>(list_of(at) - 1);
    for (std::size_t line = 0; line < 4; ++line) __builtin_prefetch(bytes + 64 * line);
  }
  /// If not, neither of the walk's wedges has an entry. It reads one word.
  [[nodiscard, gnu::always_inline]] bool may_touch(const Walk& walk) const {
    const Vertex first = std::max(walk[0], walk[2]);
    const Vertex second = std::max(walk[1], walk[3]);
    return may_have(std::max(first, second), first >= second ? std::min(walk[0], walk[2]) : std::min(walk[1], walk[3]));
  }
  /// Whether one of the walk's wedges has an entry.
  [[nodiscard, gnu::always_inline]] bool touches(const Walk& walk) const {
    return may_touch(walk) && has_wedge_of(walk);
  }

 private:
  struct Head {
    std::uint64_t fars;   // a bit for each entry's far vertex, by a hash
    std::uint64_t place;  // of the list, which follows a word with its anchor and its length
  };
  struct Places {
    std::uint64_t first;
    std::uint64_t last;
  };
  /// A place is a chunk's number, and a word in it. Later lists have greater places, and drafts the greatest.
  static constexpr unsigned word_bits = 48;
  static constexpr std::uint64_t draft_chunk = 127;

  static std::uint64_t bit_of(Vertex far) { return std::uint64_t{1} << ((far * 0x9E3779B1U) >> 26); }
  static std::size_t count_in(std::uint64_t header) { return static_cast<std::uint32_t>(header); }
  [[nodiscard, gnu::always_inline]] const Head& head(Vertex anchor) const {
    if (wave_.last == 0) return heads_[anchor];
    const Head* const drafted = &draft_heads_[std::min<std::size_t>(anchor - wave_.first, wave_.last - wave_.first)];
    return *(drafted->place != 0 ? drafted : heads_.data() + anchor);
  }
  [[nodiscard]] static std::uint64_t word_of(std::uint64_t place) {
    return place & ((std::uint64_t{1} << word_bits) - 1);
  }
  [[nodiscard]] std::uint64_t* at_place(std::uint64_t place) const {
    return starts_[place >> word_bits] + word_of(place);
  }
  [[nodiscard]] const std::uint64_t* list_of(const Head& at) const { return at_place(at.place); }
  [[nodiscard]] std::span<const std::uint64_t> entries(Vertex anchor) const {
    const Head& at = head(anchor);
    if (at.fars == 0) return {};
    const std::uint64_t* const list = list_of(at);
    return {list, count_in(list[-1]) * stride_};
  }
  /// Or else the first. The anchor must be live.
  [[nodiscard]] const std::uint64_t* last_up_to(Vertex anchor, std::uint64_t wanted) const {
    const std::uint64_t* at = list_of(head(anchor));
    for (std::size_t size = count_in(at[-1]); size > 1; size -= size / 2)
      at += at[size / 2 * stride_] <= wanted ? size / 2 * stride_ : 0;
    return at;
  }
  [[nodiscard]] bool has_wedge_of(const Walk& walk) const;
  [[nodiscard]] std::uint64_t fars_of(std::span<const std::uint64_t> list) const;
  /// Collective. Returns whether that took a new chunk.
  bool make_room(std::size_t words);
  /// Calls `use` with the anchor and the place of each list that starts among these places.
  template <class Use>
  void for_each_list(Places places, Use&& use) const;
  /// The steps of a publication, where these `bits` of the `sizes` are those of the ranks' drafts. From the roll call
  /// to the end of the second, only a new chunk may fail.
  bool prepare(const std::vector<std::uint64_t>& sizes, unsigned shift, unsigned bits);
  void send();
  void finish();
  void set_head(Vertex anchor, std::uint64_t place);
  void note_live(Vertex anchor);

  Cluster& cluster_;
  std::size_t stride_;
  HostArray<Head> heads_;
  std::vector<int> wards_;  // the ranks whose heads this one sets
  std::vector<HostArray<std::uint64_t>> chunks_;
  std::array<std::uint64_t*, draft_chunk + 1> starts_{};  // by chunk
  std::uint64_t end_ = 0;                                 // the first free place
  AnchorRange wave_{0, 0};
  std::vector<Head> draft_heads_{1};  // by anchor of the wave, and then one that stays empty
  std::vector<std::uint64_t> drafts_;
  std::vector<std::uint64_t> rank_starts_;  // in the last publication
  Places news_{0, 0};                       // likewise
  Places own_news_{0, 0};
  std::size_t most_live_anchors_;
  std::vector<Vertex> live_anchors_;
};

}  // namespace dhom::detail
