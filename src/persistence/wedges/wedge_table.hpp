#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "cluster/saved_state.hpp"
#include "persistence/classes/classes.hpp"
#include "persistence/links/growing_graph.hpp"
#include "persistence/links/live_pairs.hpp"
#include "persistence/wedges/near_wedges.hpp"

namespace dhom::detail::barcodes {

/// The living 2-cocycles, as a value g(a, x, b) = −g(b, x, a) on each *wedge*, a path a–x–b that may pause. The cell
/// a–x–b–y has the value g(a, x, b) + g(b, y, a).
///
/// Only values other than zero are kept. Those at a centre x form a triangle, indexed by the positions of its
/// neighbours, to which each new edge adds a row that never changes.
class WedgeTable {
 public:
  struct Entry {
    std::uint32_t column;
    Value value;  ///< from the neighbour of the column to that of the row
  };

  WedgeTable(const GrowingGraph& graph, std::span<const ValuedEdge> edges, LivingClasses& classes);

  [[nodiscard]] const LivePairs& live() const { return live_; }
  [[nodiscard]] const NearWedges& near() const { return near_; }
  [[nodiscard]] std::size_t size() const { return size_; }

  [[nodiscard]] Value at(Vertex a, Vertex centre, Vertex b) const {
    return live_.contains(a, b) ? look_up(a, centre, b) : 0;
  }

  /// Visits each b for which the wedge a–centre–b has a value, and that value.
  template <class Visit>
  void for_each_from(Vertex a, Vertex centre, Visit&& visit) const {
    const Centre& rows = centres_[centre];
    const std::uint32_t own = graph_.position(centre, a);
    const Vertex* const neighbours = graph_.all_neighbours(centre).data();
    if (own >= rows.starts.size()) return;
    for_each_entry(rows, own, [&](std::uint32_t column, Value stored) {
      if (const Value value = classes_.current(stored); value != 0) visit(neighbours[column], classes_.negative(value));
    });
    for (std::uint32_t row = own + 1; row < rows.starts.size(); ++row) {
      if (rows.starts[row] == 0 || !live_.contains(a, neighbours[row])) continue;
      if (const Value value = entry_at(rows, row, own); value != 0) visit(neighbours[row], value);
    }
  }

  /// The wedges through `centre` to its neighbour at the position `row`, which is later than those of the rows so far.
  /// Reorders the entries.
  void add_row(Vertex centre, std::uint32_t row, Vertex neighbour, std::span<Entry> entries);
  /// Drops the values that have turned out to be zero.
  void clean();
  void clear();

  /// Visits a, the centre, b and the value that was stored.
  template <class Visit>
  void for_each(Visit&& visit) const {
    std::vector<Entry> entries;
    for (const Vertex centre : used_centres_) {
      const std::span neighbours = graph_.all_neighbours(centre);
      for (std::uint32_t row = 0; row < centres_[centre].starts.size(); ++row) {
        unpack(centres_[centre], row, entries);
        for (const Entry& entry : entries) visit(neighbours[entry.column], centre, neighbours[row], entry.value);
      }
    }
  }

  /// Only one rank may call it.
  void save(StateWriter& writer) const;
  /// The graph must have grown as far as it had.
  void restore(const StateReader& reader);

 private:
  /// A row opens with its count of entries. If they are few, their columns follow in order. Otherwise there are two
  /// words for every 32 columns: a mask, and the place of its first value. The values come last.
  struct Centre {
    std::vector<std::uint32_t> starts;  ///< by row; 0 for an empty one
    std::vector<std::uint32_t> words;
  };

  static bool is_listed(std::uint32_t count, std::uint32_t row) { return count <= row / 32; }
  static void pack(Centre& centre, std::uint32_t row, std::span<Entry> entries);
  static void unpack(const Centre& centre, std::uint32_t row, std::vector<Entry>& entries);

  template <class Visit>
  static void for_each_entry(const Centre& centre, std::uint32_t row, Visit&& visit) {
    if (centre.starts[row] == 0) return;
    const std::uint32_t* const words = centre.words.data() + centre.starts[row];
    const std::uint32_t count = words[0];
    if (is_listed(count, row)) {
      for (std::uint32_t i = 0; i < count; ++i) visit(words[1 + i], words[1 + count + i]);
      return;
    }
    for (std::uint32_t i = 0, done = 0; done < count; ++i) {
      for (std::uint32_t mask = words[1 + 2 * i]; mask != 0; mask &= mask - 1, ++done)
        visit(32 * i + static_cast<std::uint32_t>(std::countr_zero(mask)), words[words[2] + done]);
    }
  }

  void note_wedge(Vertex a, Vertex centre, Vertex b) {
    live_.add(a, b);
    near_.add(a, centre, b);
  }

  /// Of a row that is not empty.
  [[nodiscard]] Value entry_at(const Centre& rows, std::uint32_t row, std::uint32_t column) const {
    const std::uint32_t* const words = rows.words.data() + rows.starts[row];
    if (const std::uint32_t count = words[0]; is_listed(count, row)) {
      const std::uint32_t* const found = std::lower_bound(words + 1, words + count, column);
      return *found == column ? classes_.current(found[count]) : 0;
    }
    const std::uint32_t mask = words[1 + column / 32 * 2];
    const std::uint32_t bit = 1U << (column % 32);
    if ((mask & bit) == 0) return 0;
    return classes_.current(
        words[words[2 + column / 32 * 2] + static_cast<std::uint32_t>(std::popcount(mask & (bit - 1)))]);
  }

  [[nodiscard]] Value look_up(Vertex a, Vertex centre, Vertex b) const {
    const std::uint32_t from = graph_.position(centre, a);
    const std::uint32_t to = graph_.position(centre, b);
    const std::uint32_t row = std::max(from, to);
    const Centre& rows = centres_[centre];
    if (row >= rows.starts.size() || rows.starts[row] == 0) return 0;
    const Value value = entry_at(rows, row, std::min(from, to));
    return from < to ? value : classes_.negative(value);
  }

  const GrowingGraph& graph_;
  LivingClasses& classes_;
  LivePairs live_;
  NearWedges near_;
  std::vector<Centre> centres_;
  std::vector<Vertex> used_centres_;
  std::size_t size_ = 0;
};

}  // namespace dhom::detail::barcodes
