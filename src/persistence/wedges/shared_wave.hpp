#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "persistence/job.hpp"
#include "persistence/wedges/edge_step.hpp"

namespace dhom::detail::barcodes {

/// A wave in which the ranks share the values of the new wedges too, and not only the search for relations.
///
/// A node's value follows from its parent's and from two wedges. The node is *late* if one of those has an edge of the
/// same wave, or its parent is late. A wave has about as many edges as the graph has vertices, so few are.
/// 1. The rank to which an edge is dealt *drafts* it: the values of the other nodes, and a list of the late ones.
/// 2. All ranks get all drafts, work out the late values in order, and add the rows to their tables.
/// 3. Each rank evaluates the relations of its own edges.
///
/// Symbols must be numbered alike on all ranks, so a draft makes none. If it needs one, all its nodes are late.
class SharedWave {
 public:
  /// The graph must have bit rows.
  SharedWave(const BarcodeJob& job, GrowingGraph& graph, LivingClasses& classes, WedgeTable& table, EdgeStep& step);

  /// Collective. No edge from `first` to before `last` may be critical. Adds this rank's relations.
  void run(std::uint32_t first, std::uint32_t last, std::vector<Relation>& relations);
  /// Whether the last wave had so many late nodes that it was not worth sharing. It is the same on all ranks.
  [[nodiscard]] bool was_wasteful() const { return late_count_ > node_count_ / 4; }

 private:
  using Node = EdgeLink::Node;
  static constexpr std::uint32_t not_late = ~std::uint32_t{0};
  /// One of this rank's edges, and where its lists end.
  struct OwnEdge {
    std::uint32_t edge;
    std::size_t paths_end;
    std::size_t cubes_end;
  };

  void draft(std::uint32_t edge);
  void find_late_nodes(bool are_all_late);
  void add_late(Node node, Node parent, std::size_t side);
  /// Takes a draft from the front of `words`.
  void commit(std::uint32_t edge, std::span<const std::uint32_t>& words);
  void check_own_edges(std::vector<Relation>& relations);

  const BarcodeJob& job_;
  GrowingGraph& graph_;
  LivingClasses& classes_;
  WedgeTable& table_;
  EdgeStep& step_;
  /// A draft has its counts of nodes, late nodes and entries on each side; five words for each late node; and two for
  /// each entry.
  std::vector<std::uint32_t> drafts_;
  Gathered<std::uint32_t> all_drafts_;
  std::array<std::vector<std::uint32_t>, 2> late_places_;  ///< by side and node
  std::vector<std::array<Node, 2>> late_nodes_;            ///< side and node
  std::vector<Value> late_values_;
  std::array<std::vector<WedgeTable::Entry>, 2> entries_;
  std::vector<OwnEdge> own_edges_;
  std::vector<Path> paths_;  ///< the link's edges between outer nodes
  std::vector<EdgeCube> cubes_;
  std::uint64_t node_count_ = 0;
  std::uint64_t late_count_ = 0;
};

}  // namespace dhom::detail::barcodes
