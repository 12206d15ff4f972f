#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "persistence/clouds/all_pairs.hpp"
#include "persistence/clouds/point_blocks.hpp"
#include "persistence/unsaved_step.hpp"

namespace dhom::detail::barcodes {

/// Finds the vertices within a radius of others, exactly, a *group* at a time. Threads may share it.
///
/// For points under a suitable metric the groups are the leaves of a k-d tree, and a whole group goes down the tree
/// together. In few dimensions that meets few leaves, and in many it is a blocked pass over all pairs. Otherwise the
/// groups are runs of vertices, and all pairs are read.
class NearSearch {
 public:
  /// Gets a place in the group, the other vertex and their distance.
  using Visit = std::function<void(std::size_t member, Vertex other, double distance)>;
  enum class Pairs { both_ways, once };

  NearSearch(Context& context, const AllPairs& pairs);

  [[nodiscard]] const AllPairs& pairs() const { return pairs_; }
  [[nodiscard]] std::size_t group_count() const { return (order_.size() + block_size - 1) / block_size; }
  [[nodiscard]] std::span<const Vertex> group(std::size_t index) const;

  /// Visits the other vertices within each member's radius, near ones mostly first. `visit` may shrink that radius.
  void around_group(std::size_t index, const BlockValues& radii, Pairs wanted, const Visit& visit) const;
  /// As a group of one.
  void around(Vertex vertex, double radius, const Visit& visit) const;

 private:
  /// A node has the leaves [first, last). Its children follow it, each with half of them.
  struct Subtree {
    std::size_t node;
    std::size_t first;
    std::size_t last;

    [[nodiscard]] std::size_t middle() const { return (first + last) / 2; }
    [[nodiscard]] Subtree left() const { return {node + 1, first, middle()}; }
    [[nodiscard]] Subtree right() const { return {node + 2 * (middle() - first), middle(), last}; }
  };
  struct Descent;

  void build(const UnsavedStep& step, Subtree tree);
  void descend(Descent& descent, Subtree tree, std::uint32_t members) const;
  void descend_alone(Descent& descent, Subtree tree, std::size_t member) const;
  void scan_leaf(Descent& descent, std::size_t leaf, std::size_t member) const;
  [[nodiscard]] const BlockValues* block(std::size_t leaf) const { return &blocks_[leaf * metric_.dimension]; }
  [[nodiscard]] const double* box(Subtree tree) const { return &boxes_[2 * tree.node * metric_.dimension]; }

  const AllPairs& pairs_;
  BlockMetric metric_{};
  std::vector<Vertex> order_;
  // Empty without a tree.
  std::vector<Vertex> places_;  ///< in `order_`
  std::vector<BlockValues> blocks_;
  std::vector<double> boxes_;
};

/// Lists end to end. Each is freed as it is taken.
std::vector<ValuedEdge> joined_edges(Context& context, std::vector<std::vector<ValuedEdge>> lists);

/// The pairs up to a distance, each once.
std::vector<ValuedEdge> pairs_within(Context& context, const NearSearch& search, double threshold);

}  // namespace dhom::detail::barcodes
