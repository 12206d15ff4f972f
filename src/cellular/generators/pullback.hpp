#pragma once

#include <span>
#include <vector>

#include "cluster/host_array.hpp"
#include "graph/chains.hpp"
#include "support/flat_map.hpp"

namespace dhom::detail {

/// Pulls cochains back along a retraction of graphs. A pulled-back cocycle is a cocycle.
class Pullback {
 public:
  /// Collective. `image` gives the map, from `source` to a graph with `target_count` vertices.
  Pullback(Cluster& cluster, const Graph& source, std::span<const Vertex> image, Vertex target_count);

  Chain operator()(const Chain& cochain) const;

 private:
  [[nodiscard]] std::span<const Vertex> fibre(Vertex target) const {
    return fibres_.subspan(fibre_starts_[target], fibre_starts_[target + 1] - fibre_starts_[target]);
  }
  /// The neighbours of `vertex` that map to `target`.
  [[nodiscard]] std::span<const Vertex> neighbours_over(Vertex vertex, Vertex target) const;
  /// Appends the squares over a closed walk, and with `with_triangles` those that collapse where its last step does.
  void append_over(Polygon walk, bool with_triangles, Scalar coefficient, Chain& out) const;

  const Graph& source_;
  std::span<const Vertex> image_;
  HostArray<Vertex> memory_;  // has the next two
  std::span<Vertex> fibre_starts_;
  std::span<Vertex> fibres_;
  // The adjacency lists that have been needed, each sorted by image.
  mutable FlatMap<std::size_t> list_numbers_;
  mutable std::vector<std::vector<Vertex>> by_image_;
};

}  // namespace dhom::detail
