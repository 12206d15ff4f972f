#pragma once

#include <array>
#include <optional>

#include "cellular/anchored_graph.hpp"
#include "shapes/three_shapes.hpp"

namespace dhom::detail {

struct Embedding {
  BasicShape shape;
  std::array<Vertex, 8> vertices;

  [[nodiscard]] const ShapeLayout& layout() const { return basic_shapes[static_cast<std::size_t>(shape)]; }
  [[nodiscard]] bool is_injective() const {
    bool repeats = false;
    for (std::size_t i = 1; i < layout().vertex_count; ++i) {
      for (std::size_t j = 0; j < i; ++j) repeats |= vertices[i] == vertices[j];
    }
    return !repeats;
  }
  template <class Visit>
  void for_each_face(Visit&& visit) const {
    for (std::size_t i = 0; i < layout().face_count; ++i) {
      const auto& face = layout().faces[i];
      visit(Walk{vertices[face[0]], vertices[face[1]], vertices[face[2]], vertices[face[3]]});
    }
  }
};

/// The diamond or K₂,₃ of two poles and three vertices near both. In a diamond, one of the three is a pole.
Embedding between_poles(Vertex first_pole, Vertex second_pole, std::array<Vertex, 3> middles);

/// A singular cube, laid out like the cube, as an embedding with the same boundary up to sign. Nothing if its
/// vertices coincide in another way than those of a prism or a pinched cube do.
std::optional<Embedding> as_embedding(const std::array<Vertex, 8>& cube);

}  // namespace dhom::detail
