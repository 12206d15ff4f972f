#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "shapes/four_shapes.hpp"

namespace dhom::detail::four {

/// A bit for each vertex.
using VertexSet = std::uint32_t;
/// The image of each vertex.
using TinyMap = std::array<std::uint8_t, max_four_shape_vertices>;
inline constexpr TinyMap identity_map = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

inline std::uint8_t first_of(VertexSet set) { return static_cast<std::uint8_t>(std::countr_zero(set)); }

/// A connected graph that is no larger than Q⁴: at most 16 vertices and 32 edges.
class TinyGraph {
 public:
  /// The edges have first < second, ascend, and touch each of the vertices 0, 1, …. With none, there is one vertex.
  explicit TinyGraph(std::vector<Edge> edges);

  [[nodiscard]] Vertex vertex_count() const { return vertex_count_; }
  [[nodiscard]] const std::vector<Edge>& edges() const { return edges_; }
  [[nodiscard]] VertexSet closed_neighbourhood(Vertex v) const { return neighbours_[v] | 1U << v; }
  /// Bit i stands for `edges()[i]`. It is 0 if the two are equal or not adjacent.
  [[nodiscard]] std::uint32_t edge_bit(Vertex u, Vertex v) const { return edge_bits_[u][v]; }
  /// In descending order, padded with 0.
  [[nodiscard]] const std::array<std::uint8_t, max_four_shape_vertices>& degrees() const { return degrees_; }

  /// Visits each injective graph map into `host`, until `visit` returns true. Returns whether it did.
  bool any_embedding(const TinyGraph& host, const std::function<bool(const TinyMap&)>& visit) const;

  /// Whether the identity is homotopic to a constant map, by steps that each leave out a vertex.
  /// If so, the singular homology is that of a point, over any ring.
  [[nodiscard]] bool contracts() const;

 private:
  struct Step {
    std::uint8_t vertex = 0;
    std::uint8_t degree = 0;
    VertexSet placed_neighbours = 0;
  };

  bool extend(const TinyGraph& host, std::size_t depth, VertexSet used, TinyMap& map,
              const std::function<bool(const TinyMap&)>& visit) const;
  bool slide(VertexSet domain, VertexSet target, VertexSet unplaced, TinyMap& map) const;

  Vertex vertex_count_ = 1;
  std::vector<Edge> edges_;
  std::array<VertexSet, max_four_shape_vertices> neighbours_{};
  std::array<std::array<std::uint32_t, max_four_shape_vertices>, max_four_shape_vertices> edge_bits_{};
  std::array<std::uint8_t, max_four_shape_vertices> degrees_{};
  std::array<VertexSet, max_four_shape_vertices> of_degree_at_least_{};
  std::array<Step, max_four_shape_vertices> steps_{};  // the order in which an embedding places the vertices
};

/// The image of the graph with these edges, under a map onto the vertices 0, 1, ….
TinyGraph image_of(std::span<const Edge> edges, std::span<const std::uint8_t> map);

/// The edges of the cube of this dimension.
std::vector<Edge> cube_edges(unsigned dimension);

/// The image of a cube of any dimension, whose corners go onto the vertices 0, 1, ….
TinyGraph image_of_cube(std::span<const std::uint8_t> corners);

/// Renames the values 0, 1, … in the order in which they first appear, and returns each old name's new one.
TinyMap number_in_order(std::span<std::uint8_t> values);

/// Whether the second cube is the first, followed by an automorphism of its image.
bool differ_by_automorphism(FourCube first, FourCube second);

/// The map, followed by `after`.
template <std::size_t Size>
std::array<std::uint8_t, Size> composed(std::array<std::uint8_t, Size> map, const TinyMap& after) {
  for (std::uint8_t& image : map) image = after[image];
  return map;
}

}  // namespace dhom::detail::four
