#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "algebra/columns.hpp"
#include "graph/graph.hpp"
#include "graph/vertex_map.hpp"

namespace dhom::detail {

class Cluster;

/// A closed walk of four steps, any of which may stay put. It stands for a triangle, a square or zero.
using Walk = std::array<Vertex, 4>;

/// The path anchor–middle–far, whose last vertex is the anchor.
struct Wedge {
  Vertex anchor;
  Vertex middle;
  Vertex far;
};

/// A graph in core-first order, with quick adjacency tests, and names for its edges and wedges that every rank can work
/// out alone.
class AnchoredGraph {
 public:
  /// Who has the hubs' bit rows: each host all of them, or each rank those that it comes to use.
  enum class BitRows { of_host, on_demand };

  explicit AnchoredGraph(const Graph& graph);
  /// Collective. The same, kept once for each host.
  AnchoredGraph(Cluster& cluster, const Graph& graph, BitRows bit_rows = BitRows::of_host);

  AnchoredGraph(const AnchoredGraph&) = delete;
  AnchoredGraph& operator=(const AnchoredGraph&) = delete;

  [[nodiscard]] const Graph& graph() const { return graph_; }
  [[nodiscard]] Vertex vertex_count() const { return graph_.vertex_count(); }
  [[nodiscard]] Vertex degree(Vertex v) const { return graph_.degree(v); }
  [[nodiscard]] std::span<const Vertex> neighbours(Vertex v) const { return graph_.neighbours(v); }
  [[nodiscard]] std::span<const Vertex> earlier(Vertex v) const {
    return {neighbours(v).data(), first_edge_[v + 1] - first_edge_[v]};
  }

  [[nodiscard]] std::span<const Vertex> neighbours_before(Vertex v, Vertex end) const {
    return end >= vertex_count() ? neighbours(v) : neighbours(v).first(position(neighbours(v), end));
  }

  /// For a worker's scratch values.
  template <class T>
  [[nodiscard]] VertexMap<T> vertex_map() const {
    return {vertex_count(), hashes_marks_};
  }

  /// N[v] as a bit set, or null if v has too few neighbours to deserve one.
  [[nodiscard]] const std::uint64_t* bit_row(Vertex v) const {
    if (v >= bit_rows_.size()) return nullptr;
    return bit_rows_[v] != nullptr ? bit_rows_[v] : make_bit_row(v);
  }
  /// If they are all made.
  [[nodiscard]] std::size_t bit_row_bytes() const { return bit_rows_.size() * row_words() * sizeof(std::uint64_t); }
  static bool has_bit(const std::uint64_t* row, Vertex v) { return ((row[v / 64] >> (v % 64)) & 1U) != 0; }
  /// Adjacent or equal.
  [[nodiscard]] bool near(Vertex u, Vertex v) const {
    if (u > v) std::swap(u, v);
    if (const std::uint64_t* row = bit_row(u)) return has_bit(row, v);
    const auto list = earlier(v);
    const std::size_t at = position(list, u);
    return u == v || (at < list.size() && list[at] == u);
  }
  /// Appends N[u] ∩ N[v], up to but not including `end`, in no order. Returns the steps that it took.
  std::size_t append_common(Vertex u, Vertex v, Vertex end, std::vector<Vertex>& out) const;

  /// Edges are numbered by their later end, then by their earlier one.
  [[nodiscard]] std::uint64_t edge_number(Vertex later, Vertex x) const {
    return first_edge_[later] + position(earlier(later), x);
  }
  [[nodiscard]] Vertex later_end(std::uint64_t number) const {
    return static_cast<Vertex>(std::ranges::upper_bound(first_edge_, number) - first_edge_.begin() - 1);
  }
  [[nodiscard]] RowId edge_row(Vertex later, Vertex x) const { return spoke_row(later, position(earlier(later), x)); }
  /// Of the edge to the anchor's spoke with this number.
  [[nodiscard]] RowId spoke_row(Vertex anchor, std::size_t spoke) const {
    return (RowId{anchor} << spoke_bits_) | spoke;
  }
  [[nodiscard]] std::uint64_t edge_number(RowId row) const {
    return first_edge_[row >> spoke_bits_] + low_bits(row, spoke_bits_);
  }
  [[nodiscard]] Vertex anchor_of_edge(RowId row) const { return static_cast<Vertex>(row >> spoke_bits_); }
  [[nodiscard]] Vertex anchor_of_wedge(RowId row) const { return anchor_of_edge(row >> vertex_bits_); }
  /// Its later end comes first.
  [[nodiscard]] Edge edge_of(RowId row) const {
    const auto later = static_cast<Vertex>(row >> spoke_bits_);
    return {later, neighbours(later)[low_bits(row, spoke_bits_)]};
  }
  [[nodiscard]] RowId wedge_row(RowId first_edge, Vertex far) const { return (first_edge << vertex_bits_) | far; }
  [[nodiscard]] RowId wedge_row(Wedge wedge) const {
    return wedge_row(edge_row(wedge.anchor, wedge.middle), wedge.far);
  }
  [[nodiscard]] Wedge wedge_of(RowId row) const {
    const Edge edge = edge_of(row >> vertex_bits_);
    return {edge.first, edge.second, static_cast<Vertex>(low_bits(row, vertex_bits_))};
  }

 private:
  static std::uint64_t low_bits(std::uint64_t value, unsigned bits) { return value & ((std::uint64_t{1} << bits) - 1); }
  /// A lower bound with no branch to mispredict.
  static std::size_t position(std::span<const Vertex> list, Vertex v) {
    if (list.empty()) return 0;
    std::size_t at = 0;
    for (std::size_t size = list.size(); size > 1; size -= size / 2) at += list[at + size / 2 - 1] < v ? size / 2 : 0;
    return at + (list[at] < v ? 1 : 0);
  }
  [[nodiscard]] std::size_t row_words() const { return vertex_count() / 64 + 1; }
  void fill_bit_row(Vertex v, std::uint64_t* row) const;
  const std::uint64_t* make_bit_row(Vertex v) const;

  void choose_names_and_rows(std::size_t most_earlier);

  Graph graph_;
  std::span<const std::uint64_t> first_edge_;
  std::shared_ptr<const void> first_edge_owner_;
  bool hashes_marks_ = false;
  unsigned vertex_bits_ = 0;
  unsigned spoke_bits_ = 0;
  mutable std::vector<const std::uint64_t*> bit_rows_;        // of the first vertices
  mutable std::vector<std::vector<std::uint64_t>> own_rows_;  // made on first use, unless they are shared
  std::shared_ptr<std::byte> shared_rows_;
};

}  // namespace dhom::detail
