#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "persistence/links/edge_link.hpp"

namespace dhom::detail::barcodes {

/// Lists the cubes of CubeSearch for a link with bit rows and many inner nodes, without going through the far pairs one
/// by one. Of those there are many on a curved surface, and nearly none is in a cube.
///
/// A far pair is *viable* if its nodes are adjacent to those of a far pair of the other side. The corner p is a common
/// neighbour of a viable pair of side 0, and q of side 1. Each side gives one set of such corners, and mostly no edge
/// joins the two sets.
class CubeSieve {
 public:
  CubeSieve(const GrowingGraph& graph, const EdgeLink& link) : graph_(graph), link_(link) {}

  [[nodiscard]] bool suits_link() const;
  /// Returns the operations on sets.
  std::uint64_t add_cubes(std::vector<EdgeCube>& cubes);

 private:
  friend struct CubeSieveKernel;
  using Node = EdgeLink::Node;
  /// For each outer node that may be in a far pair: its neighbours in the link, the nodes that may be far from it, and
  /// their neighbours among the other side's ends of far pairs.
  enum OwnSet : std::size_t { betweens, partners, beside_partners, own_set_count };
  /// Each for both sides.
  enum Set : std::size_t { far_ends = 0, corners = 2, scratch = 4, set_count = 6 };

  inline void sift(std::vector<EdgeCube>& cubes);
  inline bool find_partners(std::size_t side);
  inline void keep_viable_partners(std::size_t side);
  inline bool find_corners(std::size_t side);
  inline bool keep_pairs_at_corners(std::size_t side);
  inline void close(Node y, Node other_y, std::vector<EdgeCube>& cubes);

  Chunk* own(std::size_t side, std::size_t index, OwnSet set) { return own_sets_[side][own_set_count * index + set]; }
  template <class... Sets>
  void list_rows(const Sets*... members);
  template <std::size_t width>
  void cover_part(std::size_t first, Chunk* target, const Chunk* within, bool inverts);
  /// Sets `target` to the members of `within` that are in some listed row, or with `inverts` in none.
  inline bool cover(Chunk* target, const Chunk* within, bool inverts = false);

  const GrowingGraph& graph_;
  const EdgeLink& link_;
  std::array<std::vector<Node>, 2> outer_;
  std::array<BitRows, 2> own_sets_;
  BitRows sets_;
  std::vector<Node> listed_;
  std::size_t listed_count_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace dhom::detail::barcodes
