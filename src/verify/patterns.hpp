#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <string>
#include <vector>

#include "verify/cells.hpp"

namespace dhom::detail::verify {

inline constexpr std::size_t most_pattern_vertices = 16;
/// The image of each vertex of a pattern.
using Placement = std::array<Vertex, most_pattern_vertices>;

/// A multiple of a cell of a pattern.
struct PatternFace {
  std::vector<Vertex> cell;
  std::int32_t coefficient;

  [[nodiscard]] Solid image(const Placement& map) const {
    Solid vertices;
    for (std::size_t i = 0; i < vertices.size(); ++i) vertices[i] = i < cell.size() ? map[cell[i]] : no_vertex;
    return vertices;
  }
};

/// A small graph, each copy of which gives columns of a boundary map. Sets of its vertices are masks.
struct Pattern {
  std::string name;
  unsigned vertex_count = 0;
  std::array<unsigned, most_pattern_vertices> neighbours{};
  std::vector<std::vector<PatternFace>> columns{};
  unsigned pinched = 0;  ///< the vertices on which two adjacent corners of its 4-cube lie
  /// A move changes a 4-cube's boundary by cycles in images of a graph with 9 vertices and 15 edges. This one is
  /// larger.
  bool is_beyond_moves = false;
};

/// One way to lay a face of a pattern on a cell.
struct PatternStart {
  std::uint32_t pattern = 0;
  std::uint16_t placed = 0;
  std::array<std::uint8_t, 8> on_place{};  ///< the pattern's vertex on each place of the cell
  /// For each vertex of the pattern, the places of the cell on which it has a neighbour.
  std::array<std::uint8_t, most_pattern_vertices> beside{};
  /// To rule it out quickly: the pairs of places that must be adjacent, 8 bits for each place, and the sets of places
  /// that must have a common neighbour.
  std::uint64_t chords = 0;
  std::bitset<256> cones{};
};

/// All whose copies span the boundaries in one degree: the cells of the next, or in degree 3 the basic 4-shapes.
struct Patterns {
  /// By the cell's number of vertices; small patterns first.
  using Starts = std::array<std::vector<PatternStart>, 9>;

  explicit Patterns(unsigned face_degree);
  /// Made once, since those of degree 3 take far longer than a small graph.
  static const Patterns& of_degree(unsigned face_degree);

  std::vector<Pattern> list;
  Starts on_any_face;  ///< they lead to every column through a cell
  Starts on_one_face;  ///< fewer, which lead to every column if they are tried on all cells
};

}  // namespace dhom::detail::verify
