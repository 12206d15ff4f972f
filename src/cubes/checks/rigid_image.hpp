#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace dhom::detail::cubes {

/// A set of up to 64 vertices.
using Bits = std::uint64_t;
constexpr Bits bit_of(unsigned vertex) { return Bits{1} << vertex; }

/// A map from the first few vertices of a graph, up to renaming: each has a class, and the classes are numbered as they
/// first appear. It is grown and shrunk at its end, and its image always has no triangle and no K₂,₃.
class RigidImage {
 public:
  [[nodiscard]] unsigned size() const { return size_; }
  [[nodiscard]] std::span<const std::uint8_t> word() const { return {word_.data(), size_}; }
  [[nodiscard]] unsigned class_count() const { return class_counts_[size_]; }
  /// The classes that are equal or adjacent to that of a vertex.
  [[nodiscard]] Bits near(unsigned vertex) const { return adjacent_[word_[vertex]] | bit_of(word_[vertex]); }
  /// For each vertex, its earlier neighbours.
  [[nodiscard]] std::span<const Bits> source() const { return {source_.data(), size_}; }

  /// Adds a vertex with these neighbours to the class `name`, which is new if it is `class_count()`. Returns false, and
  /// changes nothing, if the image would not be square-rigid.
  bool push(Bits neighbours, unsigned name);
  void pop();

 private:
  bool join(unsigned a, unsigned b);

  unsigned size_ = 0;
  std::array<std::uint8_t, 64> word_{};
  std::array<std::uint8_t, 65> class_counts_{};  // by size
  std::array<Bits, 64> source_{};
  std::array<Bits, 64> adjacent_{};  // by class
  std::array<Bits, 64> joined_{};    // by vertex: the classes that it made adjacent to its own
};

/// The neighbours of a cube's corner that come before it in binary order.
Bits corners_behind(unsigned corner);

/// A graph, as each vertex's neighbours.
using BitGraph = std::vector<Bits>;

/// The source, folded until the map is an immersion: two vertices of one class become one if they are adjacent or have
/// a neighbour in common.
BitGraph model_of(const RigidImage& map);

/// Whether graph maps lead from the identity to a constant, each within one step of the last at every vertex.
bool is_contractible(const BitGraph& graph);

}  // namespace dhom::detail::cubes
