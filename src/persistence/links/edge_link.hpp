#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "persistence/links/bit_rows.hpp"
#include "persistence/links/growing_graph.hpp"

namespace dhom::detail::barcodes {

/// The link of an edge uv that is about to enter: the bipartite graph with N[u] on side 0 and N[v] on side 1, and an
/// edge for each path u–x–y–v. Its edges are the new triangles and squares. Two that share a node differ by a diamond
/// or a K₂,₃, so a spanning forest says all about H₁ and about the births in H₂.
///
/// The forest starts from two adjacent *hubs*, one on each side, whose neighbours are the *inner* nodes. The other
/// nodes that have an edge are *outer*. In data with any geometry they are few, and only they need a closer look:
/// - An edge with an inner end closes a 4-cycle with the forest, which is a sum of K₂,₃s that were there before.
///   This holds because an outer node hangs on an inner one whenever it can.
/// - Any two inner nodes of one side have a common neighbour.
///
/// Nodes are numbered as the vertices if the graph has bit rows, and otherwise anew for each edge.
class EdgeLink {
 public:
  using Node = std::uint32_t;
  struct OuterNode {
    Node node;
    Node parent;  ///< on the other side, or `no_member` for the first node of a further component
    std::uint32_t side;
  };

  EdgeLink(const GrowingGraph& graph, std::size_t hub_candidates);

  /// With `shuns_recent`, the hubs' edges are not recent ones where that can be helped, and the roots may differ.
  void open(Vertex u, Vertex v, bool shuns_recent = false);

  /// One path from each component, that of the hubs first. They do not depend on the graph's detail.
  [[nodiscard]] std::span<const Path> roots() const { return roots_; }
  [[nodiscard]] Vertex end(std::size_t side) const { return ends_[side]; }
  [[nodiscard]] Node hub(std::size_t side) const { return hubs_[side]; }
  /// The neighbours of the other side's hub.
  [[nodiscard]] const Chunk* inner(std::size_t side) const { return sets_[inner_set + side]; }
  [[nodiscard]] const Chunk* outer(std::size_t side) const { return sets_[outer_set + side]; }
  [[nodiscard]] const Chunk* nodes(std::size_t side) const { return sets_[node_set + side]; }
  /// Component by component, and each after its parent.
  [[nodiscard]] std::span<const OuterNode> outer_nodes() const { return outer_nodes_; }
  [[nodiscard]] std::size_t first_component_size() const { return first_component_size_; }

  [[nodiscard]] std::size_t node_limit() const { return vertices_.size(); }
  [[nodiscard]] Vertex vertex(Node node) const { return vertices_[node]; }
  /// Among the nodes of the other side, this holds exactly the node's neighbours.
  [[nodiscard]] const Chunk* row(Node node) const { return (*rows_)[node]; }
  [[nodiscard]] SetAlgebra algebra() const { return rows_->algebra(); }

 private:
  friend struct EdgeLinkKernel;
  static constexpr std::size_t inner_set = 0;
  static constexpr std::size_t outer_set = 2;
  static constexpr std::size_t node_set = 4;
  static constexpr std::size_t rest_set = 6;  ///< not yet in the forest
  static constexpr std::size_t set_count = 8;

  struct FarMark {
    Node node = no_member;
  };

  inline void span_link();
  inline bool choose_hubs_in_rows();
  inline Node best_hub(std::size_t side, const Chunk* among) const;
  bool copy_from_lists();
  void list_paths(std::size_t side);
  inline void place(Node node, Node parent, std::uint32_t side);
  inline void spread_from(std::size_t first);

  const GrowingGraph& graph_;
  std::size_t hub_candidates_;
  const BitRows* rows_;
  BitRows sets_;
  std::vector<Vertex> vertices_;
  std::array<Vertex, 2> ends_{};
  bool shuns_recent_ = false;
  std::array<Node, 2> hubs_{};
  std::vector<Path> roots_;
  std::vector<OuterNode> outer_nodes_;
  std::size_t first_component_size_ = 0;

  // For a graph without bit rows.
  BitRows own_rows_;
  std::vector<std::array<Node, 2>> paths_;
  VertexMap<FarMark> marks_;  ///< for the side that is searched for
};

/// A map from the 3-cube with the edge uv, the faces u–x[i]–y[i]–v, and the opposite edge pq.
struct EdgeCube {
  std::array<EdgeLink::Node, 2> x;
  std::array<EdgeLink::Node, 2> y;
  Vertex p;
  Vertex q;
};

}  // namespace dhom::detail::barcodes
