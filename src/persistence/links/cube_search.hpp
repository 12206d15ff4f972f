#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "persistence/links/cube_sieve.hpp"
#include "persistence/links/edge_link.hpp"
#include "persistence/links/live_pairs.hpp"
#include "support/union_find.hpp"

namespace dhom::detail::barcodes {

/// Lists enough prisms, pinched cubes and cubes through a new edge: with the diamonds, the K₂,₃s and the earlier
/// embeddings they span all that may have a value.
///
/// Moving one vertex of a cube to another common neighbour of its three neighbours changes its boundary by K₂,₃s. So:
/// - If y[0] and y[1] have a common neighbour in the link, v moves there, and the cube becomes an earlier one. Both
///   pairs x and y must therefore be *far*, which means without one. A far pair has an outer node.
/// - Given y and p, any x and q will do.
/// - Given x and y, any p and q will do, since two choices differ by an earlier cube.
/// Each face has a diagonal among u, y[0], y[1] and p, so one of these six pairs must be live.
class CubeSearch {
 public:
  CubeSearch(const GrowingGraph& graph, const EdgeLink& link, const LivePairs& live);

  /// For the edge at which the link is open. Good until the next call. With `knows_live_pairs`, it may leave out
  /// cubes that have no live pair.
  std::span<const EdgeCube> run(bool knows_live_pairs);
  /// Whether cubes, with a value or not, join components of the link this many times.
  bool finds_joins(std::size_t count);
  /// The operations on sets so far.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  friend struct CubeSearchKernel;
  using Node = EdgeLink::Node;
  enum Set : std::size_t { unseen, far_nodes, far_ends, partners, far_partners, qs, ps, set_count };

  void start();
  inline void search();
  inline void close(Node y, Node other_y);
  inline bool find_far_nodes(Node node, std::size_t side);
  inline bool pair_side_of_u();
  inline void close_in_rows(Node y, Node other_y);
  void close_in_lists(Node y, Node other_y);

  const GrowingGraph& graph_;
  const EdgeLink& link_;
  const LivePairs& live_;
  bool skips_dead_cubes_ = false;
  CubeSieve sieve_;
  BitRows sets_;
  BitRows far_;  ///< for each node in `far_ends`, those that are far from it
  std::vector<EdgeCube> cubes_;
  std::uint64_t work_ = 0;

  // Only in a search for joins.
  std::size_t joins_wanted_ = 0;
  std::vector<std::uint32_t> component_of_;  ///< by outer node on side 1
  UnionFind joined_;

  // For a graph without bit rows.
  std::vector<Vertex> q_of_;  ///< by p
  std::vector<Vertex> reached_;
};

}  // namespace dhom::detail::barcodes
