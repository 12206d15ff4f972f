#pragma once

#include <cstdint>
#include <vector>

#include "graph/graph.hpp"
#include "graph/vertex_map.hpp"

namespace dhom::detail {

struct CellCounts {
  std::uint64_t triangles = 0;
  std::uint64_t squares = 0;  ///< simple 4-cycles, with or without chords
  std::uint64_t paths = 0;    ///< v–x–w with v last: what the count cost

  CellCounts& operator+=(const CellCounts& other) {
    triangles += other.triangles;
    squares += other.squares;
    paths += other.paths;
    return *this;
  }
};

/// Counts cells without listing them. It is right for any order of the vertices, and quick for a core-first one.
class CellCounter {
 public:
  explicit CellCounter(const Graph& graph, bool hashes_marks = false)
      : graph_(graph), paths_to_(graph.vertex_count(), hashes_marks) {}

  /// The cells whose last vertex is `anchor`.
  CellCounts at(Vertex anchor);

 private:
  template <class Marks>
  CellCounts count(Vertex anchor, std::span<const Vertex> earlier, Marks paths_to);

  const Graph& graph_;
  VertexMap<std::uint32_t> paths_to_;  // counted upwards from `floor_`, so that nothing needs clearing
  std::uint32_t floor_ = 0;
  std::vector<Vertex> ends_;
};

CellCounts count_cells(const Graph& graph);

/// The exact number of non-degenerate singular 2-cubes, from the graph's numbers of triangles and 4-cycles.
std::uint64_t count_singular_squares(const Graph& graph, std::uint64_t triangles, std::uint64_t squares);

}  // namespace dhom::detail
