#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "graph/graph.hpp"
#include "shapes/three_shapes.hpp"

namespace dhom::detail {

inline constexpr std::size_t max_four_shape_vertices = 16;

/// A multiple of an oriented 3-cell. The cell is the copy of `shape` that puts vertex i of its layout in `basic_shapes`
/// on `vertices[i]`, and its boundary is the sum of the layout's faces, each walked as the layout lists it. Two maps
/// onto one subgraph give the same cell if their boundaries are equal, and opposite cells otherwise.
struct CellTerm {
  BasicShape shape;
  std::array<std::uint8_t, 8> vertices;  ///< 0 beyond the layout's vertex count
  std::int32_t coefficient;

  [[nodiscard]] const ShapeLayout& layout() const { return basic_shapes[static_cast<std::size_t>(shape)]; }
  /// The term's image under a map of the vertices.
  [[nodiscard]] CellTerm after(const std::array<std::uint8_t, max_four_shape_vertices>& map) const {
    CellTerm image = *this;
    for (std::size_t i = 0; i < layout().vertex_count; ++i) image.vertices[i] = map[vertices[i]];
    return image;
  }
  friend bool operator==(const CellTerm&, const CellTerm&) = default;
};

/// A 3-cycle over the integers. No two terms lie on the same subgraph.
using ThreeCycle = std::vector<CellTerm>;

/// The image of each corner of Q⁴. Bit i of a corner's index is its coordinate i + 1.
using FourCube = std::array<std::uint8_t, 16>;

/// A connected graph with chosen 3-cycles. Each injective graph map out of it gives a column of ∂₄ for each cycle.
/// One map onto each subgraph is enough: the columns of the others lie in the span of its own and of earlier shapes'.
struct FourShape {
  Vertex vertex_count = 0;
  std::vector<Edge> edges;  ///< first < second, in ascending order
  std::vector<ThreeCycle> cycles;
  /// `cycles[i]` is the boundary of `cubes[i]`, which maps onto the graph. All are one cube, up to automorphisms.
  std::vector<FourCube> cubes;
  std::string name;

  /// Whether it may fit in a 3-cell with a vertex doubled. The cube with a corner doubled is the largest of those.
  [[nodiscard]] bool is_small() const { return vertex_count <= 9 && edges.size() <= 15; }
  friend bool operator==(const FourShape&, const FourShape&) = default;
};

/// The image of a cycle under the map of vertices that takes the cube `from` to the cube `to`.
ThreeCycle carried_cycle(ThreeCycle cycle, const FourCube& from, const FourCube& to);

/// The basic 4-shapes of docs/theory/third-homology.md, by vertices and then edges. Each call decodes the list anew.
std::vector<FourShape> basic_four_shapes();

/// Whether that list has been shown universal over the field of this prime characteristic or, for 0, the integers.
/// A list that was derived over the integers serves every field.
bool basic_four_shapes_are_universal(std::uint64_t characteristic);

}  // namespace dhom::detail
