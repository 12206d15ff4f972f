#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "cluster/host_array.hpp"
#include "graph/vertex_map.hpp"
#include "persistence/filtration.hpp"
#include "persistence/links/bit_rows.hpp"
#include "persistence/links/departure.hpp"
#include "support/context.hpp"

namespace dhom::detail::barcodes {

struct BarcodeJob;

/// The path u–x–y–v beside an edge uv. It may pause, and with the edge it closes to a triangle or a square.
struct Path {
  Vertex x;
  Vertex y;
};

/// The same for both orders, with the greater vertex in the upper half.
inline std::uint64_t pair_key(Vertex a, Vertex b) { return std::uint64_t{std::max(a, b)} << 32 | std::min(a, b); }

/// The graph of the first edges of a list. Every vertex is its own neighbour.
///
/// The lists of neighbours and their index are laid out in advance for the edges up to a *horizon*, which moves on when
/// it is reached. So an edge enters at the cost of a few increments, and edges that are never reached cost nothing.
/// Where a host keeps them, a rank has only its own lengths of the lists and its bit rows, as it is at its own edge.
/// In a large graph it has not even those: each entry is *dated* with its edge, and a length is found by bisection.
class GrowingGraph {
 public:
  static constexpr std::uint32_t not_adjacent = ~std::uint32_t{0};
  /// A graph with bit rows can do without positions, and then lists only each vertex's near neighbours.
  enum class Detail { links_only, positions };

  /// Who keeps the lists. If the host does, all ranks make the graph and move its horizon together.
  enum class Keeper { rank, host };

  GrowingGraph(const BarcodeJob& job, Detail detail, Keeper keeper = Keeper::rank);

  /// Moves the horizon, if it must, for the edges before number `count`. Only a graph with positions has to.
  void make_room_for(std::size_t count) {
    if (count > horizon_) lay_out(count);
  }
  /// Adds those edges, and makes room for them first.
  void grow_to(std::size_t count) {
    make_room_for(count);
    if (is_dated_ && count > size_) {
      size_ = count;
      if (staying_.size() > most_staying_lists) staying_.clear();
    }
    for (; size_ < count; ++size_) {
      append(edges_[size_].first, edges_[size_].second);
      append(edges_[size_].second, edges_[size_].first);
      if (!departures_.empty() && departures_.front().edge_count <= size_ + 1) depart(size_ + 1);
    }
  }

  [[nodiscard]] Vertex vertex_count() const { return static_cast<Vertex>(lists_.size()); }
  /// For a rank's scratch values.
  template <class T>
  [[nodiscard]] VertexMap<T> vertex_map() const {
    return {has_rows_ ? 0 : vertex_count(), is_large_};
  }
  /// The vertex itself, and then its neighbours in the order of their edges. Good until the graph grows.
  [[nodiscard]] std::span<const Vertex> neighbours(Vertex v) const {
    if (is_dated_) return departure_dates_.empty() ? all_neighbours(v) : staying_neighbours(v);
    return {(present_.empty() ? targets_.data() : present_.data()) + lists_[v].first, lists_[v].present};
  }
  /// The same, with those that have departed. Positions refer to this list.
  [[nodiscard]] std::span<const Vertex> all_neighbours(Vertex v) const {
    return {targets_.data() + lists_[v].first, is_dated_ ? dated_size(v) : lists_[v].size};
  }
  /// Those whose edges have entered since `forget_recent_edges`.
  [[nodiscard]] std::span<const Vertex> recent_neighbours(Vertex v) const {
    return all_neighbours(v).subspan(lists_[v].old);
  }
  [[nodiscard]] bool is_recent(Vertex v, Vertex other) const {
    bool is_found = false;
    for (const Vertex w : recent_neighbours(v)) is_found |= w == other;
    return is_found;
  }
  void forget_recent_edges() {
    for (List& list : lists_) list.old = list.size;
  }
  /// The first few neighbours, whatever the detail.
  [[nodiscard]] std::span<const Vertex> near_neighbours(Vertex v) const {
    return neighbours(v).first(std::min<std::size_t>(neighbours(v).size(), near_count_));
  }
  /// Of a neighbour of `v` among all of them.
  [[nodiscard]] std::uint32_t position(Vertex v, Vertex neighbour) const {
    return positions_[lists_[v].first + sorted_place(v, neighbour)];
  }
  /// The same for any vertex, or `not_adjacent`.
  [[nodiscard]] std::uint32_t find_position(Vertex v, Vertex other) const {
    if (has_rows_) return has(rows_[v], other) ? position(v, other) : not_adjacent;
    const std::size_t at = lists_[v].first + sorted_place(v, other);
    return sorted_targets_[at] == other && positions_[at] < all_neighbours(v).size() ? positions_[at] : not_adjacent;
  }
  [[nodiscard]] bool are_adjacent(Vertex a, Vertex b) const {
    return has_rows_ ? has(rows_[a], b) : find_position(a, b) != not_adjacent;
  }
  /// Only a graph that ends up small or dense keeps its neighbourhoods as sets of bits.
  [[nodiscard]] bool has_rows() const { return has_rows_; }
  [[nodiscard]] const BitRows& rows() const { return rows_; }

  /// Some path between two vertices that are not adjacent, if there is one.
  [[nodiscard]] std::optional<Path> any_path(Vertex u, Vertex v) const;
  /// One of early edges, which in a metric space leads near the midpoint. There must be a path.
  [[nodiscard]] Path early_path(Vertex u, Vertex v) const;

 private:
  struct List {
    std::uint64_t first = 0;
    std::uint32_t size = 1;
    std::uint32_t present = 1;
    std::uint32_t old = 1;
    std::uint32_t room = 1;  ///< its size at the horizon
  };
  /// A dated list without the vertices that have departed.
  struct Staying {
    std::vector<Vertex> vertices;
    std::uint32_t entries_read = 0;
    std::size_t edge_count = ~std::size_t{0};  ///< at which it is right
  };
  static constexpr std::size_t most_staying_lists = 1 << 15;
  /// Stands for 32 vertices.
  struct IndexBlock {
    std::uint32_t neighbours = 0;
    std::uint32_t earlier = 0;
  };

  void append(Vertex v, Vertex other) {
    if (has_rows_) insert(rows_[v], other);
    List& list = lists_[v];
    if (list.size == list.room) return;
    if (!present_.empty()) present_[list.first + list.present] = other;
    ++list.size;
    ++list.present;
  }
  /// Of a neighbour at the horizon, in the order of their numbers.
  [[nodiscard]] std::uint32_t sorted_place(Vertex v, Vertex other) const {
    if (has_rows_) {
      const IndexBlock block = index_blocks_[v * blocks_per_row_ + other / 32];
      return block.earlier + static_cast<std::uint32_t>(std::popcount(block.neighbours & ((1U << (other % 32)) - 1)));
    }
    const Vertex* const sorted = sorted_targets_.data() + lists_[v].first;
    std::uint32_t at = 0;
    for (std::uint32_t count = lists_[v].room; count > 1; count -= count / 2) {
      at += sorted[at + count / 2] <= other ? count / 2 : 0;
    }
    return at;
  }
  [[nodiscard]] std::uint32_t dated_size(Vertex v) const {
    const std::uint32_t* const dates = dates_.data() + lists_[v].first;
    return static_cast<std::uint32_t>(std::upper_bound(dates, dates + lists_[v].room, size_) - dates);
  }

  [[nodiscard]] std::span<const Vertex> staying_neighbours(Vertex v) const;

  /// Gives each list its room, and returns the number of edges that fill them.
  std::size_t measure_lists();
  void depart(std::size_t edge_count);
  void lay_out(std::size_t count);
  void index_by_bits(Share vertices);
  void index_by_sorting(Share vertices);

  Cluster alone_;
  Cluster& cluster_;
  std::span<const ValuedEdge> edges_;
  std::span<const Departure> departures_;  ///< those to come
  std::size_t size_ = 0;
  std::size_t horizon_ = 0;
  bool has_rows_;
  bool has_positions_;
  bool is_large_;
  bool is_dated_;
  std::uint32_t near_count_;
  BitRows rows_;
  std::vector<List> own_lists_;
  HostArray<List> host_lists_;
  std::span<List> lists_;            ///< one of those two
  HostArray<std::uint32_t> layout_;  ///< has the spans below
  std::span<Vertex> targets_;
  std::span<std::uint32_t> dates_;                       ///< how many edges there are once each entry is
  std::vector<Vertex> present_;                          ///< the same without those that have departed, if any will
  std::span<std::uint32_t> positions_;                   ///< by vertex and sorted place
  HostArray<std::uint32_t> departure_dates_;             ///< by vertex, if the lists are dated and any departs
  mutable std::unordered_map<Vertex, Staying> staying_;  ///< of the vertices that were asked about lately
  std::size_t blocks_per_row_;
  std::span<IndexBlock> index_blocks_;  ///< with bit rows
  std::span<Vertex> sorted_targets_;    ///< without
};

}  // namespace dhom::detail::barcodes
