#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "persistence/generators/cycles.hpp"

namespace dhom::detail::barcodes {

/// Finds shortest closed walks through an edge, by breadth-first search from both its ends.
///
/// To keep to one homology class it searches a covering graph, whose nodes are a vertex and a *tag*: the values of some
/// random cocycles on the way there. Two classes have the same tag with a chance below 2⁻¹²⁰.
class TaggedLoopSearch {
 public:
  TaggedLoopSearch(const BarcodeJob& job, std::span<const Role> roles, Cycles& cycles);

  /// Of earlier edges, in any class. The ends must be connected.
  EdgeSum shortest(std::uint32_t edge);
  /// The arcs and tags that the last search looked at.
  [[nodiscard]] std::uint64_t work() const { return work_; }

  struct Bounds {
    std::uint32_t edge_count;  ///< the walk keeps to the edges before this
    std::size_t length;        ///< and is shorter than this
    std::uint64_t work;
  };
  /// A shortest walk that is homologous to `cycle` in the graph of the first `class_edges`. Empty if there is none
  /// within the bounds.
  EdgeSum shortest_like(std::uint32_t edge, const EdgeSum& cycle, std::uint32_t class_edges, const Bounds& bounds);

 private:
  using Tag = PrimeField::Lanes;
  struct Node {
    Vertex vertex;
    std::uint32_t parent;
    std::uint32_t edge;  ///< from the parent
    std::uint32_t side;
  };

  Tag tag_of(std::uint32_t edge);
  bool try_to_tag(std::uint32_t edge);
  /// The place of a node's number, which is `never` until it is reached.
  std::uint32_t& place_of(Vertex vertex, const Tag& tag);
  EdgeSum search(std::uint32_t edge, const Tag& start, const Tag& goal, const Bounds& bounds);
  /// Takes one side a step further. If the sides meet, the last node stands where the node `met` does.
  bool widen(std::uint32_t side, std::uint32_t closing_edge, const Bounds& bounds, std::uint32_t& met);
  void add_way_back(std::uint32_t node, EdgeSum& walk) const;

  const BarcodeJob& job_;
  std::span<const Role> roles_;
  Cycles& cycles_;
  PrimeField field_;
  std::uint64_t work_ = 0;

  std::uint32_t class_edges_ = 0;  ///< 0 for a search without tags
  FlatMap<Tag> edge_tags_;
  std::vector<std::uint32_t> untagged_;

  std::vector<Node> nodes_;
  std::vector<Tag> node_tags_;
  std::vector<std::uint32_t> plain_places_;  ///< by vertex, for the tag 0
  FlatMap<std::uint32_t> tagged_places_;
  std::array<std::pair<std::size_t, std::size_t>, 2> fronts_;
};

}  // namespace dhom::detail::barcodes
