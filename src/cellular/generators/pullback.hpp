#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/chains.hpp"

namespace dhom::detail {

/// Pulls cochains back along a retraction of graphs. A pulled-back cocycle is a cocycle.
class Pullback {
 public:
  /// `image` gives the map, from `source` to a graph with `target_count` vertices.
  Pullback(const Graph& source, std::span<const Vertex> image, Vertex target_count);

  Chain operator()(const Chain& cochain) const;

 private:
  [[nodiscard]] std::span<const Vertex> fibre(Vertex target) const {
    return std::span(fibres_).subspan(fibre_starts_[target], fibre_starts_[target + 1] - fibre_starts_[target]);
  }
  /// The neighbours of `vertex` that map to `target`.
  [[nodiscard]] std::span<const Vertex> neighbours_over(Vertex vertex, Vertex target) const;
  /// Appends the squares over a closed walk, and with `with_triangles` those that collapse where its last step does.
  void append_over(Polygon walk, bool with_triangles, Scalar coefficient, Chain& out) const;

  const Graph& source_;
  std::span<const Vertex> image_;
  std::vector<Vertex> fibre_starts_;
  std::vector<Vertex> fibres_;
  mutable std::vector<std::vector<Vertex>> by_image_;  // the adjacency lists, each sorted by image on first use
};

}  // namespace dhom::detail
