#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "support/context.hpp"
#include "verify/patterns.hpp"

namespace dhom::detail::verify {

/// Finds the copies of patterns that have a given cell as a face: it lays each face on the cell in every way, and
/// completes the map by backtracking.
///
/// Its one saving: a large 4-shape's copy is skipped if moves take one of its vertices to an earlier one. The two
/// cubes' boundaries differ by copies of the small shapes, of which none is skipped.
class CopySearch {
 public:
  /// Returns whether to go on.
  using Visit = std::function<bool(const Pattern&, const Placement&)>;

  CopySearch(Context& context, const Graph& graph, const Patterns& patterns)
      : context_(context),
        graph_(graph),
        patterns_(patterns),
        rows_(graph.vertex_count() <= 1U << 14 ? graph.vertex_count() : 0) {}

  /// Among the vertices up to `last`. It stops when `visit` or `most_steps` says so.
  void through(Cell cell, const Patterns::Starts& starts, Vertex last, const Visit& visit);

  /// A step is about a nanosecond's work. A visitor may add its own.
  std::uint64_t steps = 0;
  std::uint64_t most_steps = ~std::uint64_t{0};

 private:
  using List = std::span<const Vertex>;
  struct Candidates {
    unsigned known = 0;  ///< the open vertices that have a placed neighbour
    std::array<List, most_pattern_vertices> of{};
  };

  bool try_start(const PatternStart& start);
  /// The vertices that are adjacent to those on these places of the cell.
  List beside(unsigned places) { return knows_beside_[places] ? beside_[places] : find_beside(places); }
  List find_beside(unsigned places);
  [[nodiscard]] List neighbours(Vertex v) const;
  /// The neighbours of `v` as bits, or null in a large graph.
  const std::uint64_t* row_of(Vertex v) {
    return rows_.empty() ? nullptr : rows_[v].empty() ? make_row(v) : rows_[v].data();
  }
  const std::uint64_t* make_row(Vertex v);
  /// Those of `list` that are adjacent to `v`.
  std::span<Vertex> adjacent_in(List list, Vertex v, std::vector<Vertex>& room);
  bool complete(unsigned placed, const Candidates& candidates);
  /// Whether one of `vertices` has all its neighbours placed, and an earlier vertex can stand in for it.
  bool moves_earlier(unsigned vertices, unsigned placed);

  Context& context_;
  const Graph& graph_;
  const Patterns& patterns_;
  std::vector<std::vector<std::uint64_t>> rows_;
  std::uint64_t next_poll_ = 0;

  Cell cell_;
  Vertex last_ = 0;
  const Visit* visit_ = nullptr;
  std::bitset<256> has_none_beside_;  // as far as is known
  std::array<bool, 256> knows_beside_{};
  std::array<List, 256> beside_;
  std::array<std::vector<Vertex>, 256> room_beside_;
  const Pattern* pattern_ = nullptr;
  Placement map_{};
  /// By the vertex just placed, and then by an open one.
  std::array<std::array<std::vector<Vertex>, most_pattern_vertices>, most_pattern_vertices> lists_;
};

}  // namespace dhom::detail::verify
