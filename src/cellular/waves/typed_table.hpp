#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "cellular/waves/value_table.hpp"

namespace dhom::detail {

/// A ValueTable whose values are a field's fingerprints.
template <class Field>
class TypedTable : public ValueTable {
 public:
  using Lanes = typename Field::Lanes;
  struct Entry {
    std::uint64_t key;
    Lanes value;
  };
  struct AnchoredEntry {
    std::uint64_t anchor;
    Entry entry;
  };

  TypedTable(Cluster& cluster, Vertex vertex_count, std::size_t most_live_anchors)
      : ValueTable(cluster, vertex_count, Lanes{}.words.size(), most_live_anchors) {}

  static Lanes value_at(const std::uint64_t* entry) {
    Lanes value;
    std::copy_n(entry + 1, value.words.size(), value.words.begin());
    return value;
  }
  [[nodiscard]] Lanes value(Vertex anchor, Vertex far, Vertex middle) const {
    const std::uint64_t* const entry = find(anchor, far, middle);
    return entry != nullptr ? value_at(entry) : Lanes{};
  }

  /// Like `draft`, for entries in any order.
  bool draft_entries(Vertex anchor, std::span<Entry> list) {
    std::ranges::sort(list, {}, &Entry::key);
    words_.clear();
    for (const Entry& entry : list) {
      words_.push_back(entry.key);
      for (const std::uint64_t word : entry.value.words) words_.push_back(word);
    }
    return draft(anchor, words_);
  }

  /// Collective. Replaces the table by what `produce` passes, on all ranks together, to the function that it is given.
  template <class Produce>
  void assign(Cluster& cluster, Produce&& produce) {
    clear();
    std::vector<std::vector<AnchoredEntry>> outgoing(static_cast<std::size_t>(cluster.size()));
    produce([&](Vertex anchor, Vertex far, Vertex middle, const Lanes& lanes) {
      outgoing[static_cast<std::size_t>(cluster.dealt_to(anchor / 16))].push_back({anchor, {key(far, middle), lanes}});
    });
    draft_all(cluster.exchange(std::move(outgoing)).values);
    publish({this});
  }

 private:
  /// An anchor's entries mostly lie together already, so their runs are sorted in their place.
  void draft_all(const std::vector<AnchoredEntry>& all) {
    std::vector<std::pair<std::uint64_t, std::size_t>> runs;  // anchors and starts
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (i == 0 || all[i].anchor != all[i - 1].anchor) runs.emplace_back(all[i].anchor, i);
    }
    std::ranges::sort(runs);
    std::vector<Entry> list;
    for (std::size_t run = 0; run < runs.size(); ++run) {
      const auto [anchor, start] = runs[run];
      for (std::size_t i = start; i < all.size() && all[i].anchor == anchor; ++i) list.push_back(all[i].entry);
      if (run + 1 < runs.size() && runs[run + 1].first == anchor) continue;
      draft_entries(static_cast<Vertex>(anchor), list);
      list.clear();
    }
  }

  std::vector<std::uint64_t> words_;
};

}  // namespace dhom::detail
