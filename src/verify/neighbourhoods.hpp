#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/graph.hpp"

namespace dhom::detail::verify {

/// The vertices by falling degree, and then in their own order.
std::vector<Vertex> hubs_first(const Graph& graph);

/// A graph's closed neighbourhoods, with its vertices renumbered by falling degree. Two vertices are *near* if they are
/// adjacent or equal.
class Neighbourhoods {
 public:
  explicit Neighbourhoods(const Graph& graph);

  [[nodiscard]] Vertex count() const { return static_cast<Vertex>(original_.size()); }
  [[nodiscard]] Vertex original(Vertex v) const { return original_[v]; }
  [[nodiscard]] Vertex number(Vertex original) const { return number_[original]; }
  /// Ascending.
  [[nodiscard]] std::span<const Vertex> of(Vertex v) const {
    return std::span(lists_).subspan(starts_[v], starts_[v + 1] - starts_[v]);
  }
  /// The steps from `v` are numbered from here, in the order of its list.
  [[nodiscard]] std::uint64_t first_step(Vertex v) const { return starts_[v]; }

  [[nodiscard]] bool near(Vertex u, Vertex v) const {
    if (u > v) std::swap(u, v);
    return u < bit_rows_.size() ? has(bit_row(u), v) : std::ranges::binary_search(of(v), u);
  }
  /// Whether an earlier vertex is near all that `v` is.
  [[nodiscard]] bool is_dominated(Vertex v) const;

  /// The neighbourhood as a set of bits, for the first vertices only; otherwise null.
  [[nodiscard]] const std::uint64_t* bit_row(Vertex v) const {
    if (v >= bit_rows_.size()) return nullptr;
    if (bit_rows_[v].empty()) make_bit_row(v);
    return bit_rows_[v].data();
  }
  static bool has(const std::uint64_t* row, Vertex v) { return ((row[v / 64] >> (v % 64)) & 1U) != 0; }

 private:
  enum class Domination : std::uint8_t { unknown, no, yes };

  void make_bit_row(Vertex v) const;

  std::vector<Vertex> original_;
  std::vector<Vertex> number_;
  std::vector<std::uint64_t> starts_{0};
  std::vector<Vertex> lists_;
  // Both are filled on first use.
  mutable std::vector<std::vector<std::uint64_t>> bit_rows_;
  mutable std::vector<Domination> domination_;
};

}  // namespace dhom::detail::verify
