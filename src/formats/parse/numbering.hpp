#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/graph.hpp"
#include "support/flat_map.hpp"

namespace dhom::detail::formats {

/// The distinct ids at the first ends of `pairs`, or at both, in ascending order.
std::vector<Vertex> distinct_ids(std::span<const Edge> pairs, bool both_ends);

/// Maps ascending ids to 0, 1, …, by the cheapest means that their density allows.
class Numbering {
 public:
  explicit Numbering(std::span<const Vertex> ids);

  /// Both ends must be among the ids.
  void apply(std::span<Edge> pairs) const;

 private:
  /// Which of 32 ids in a row are present, and how many come before them.
  struct Block {
    std::uint32_t present = 0;
    Vertex before = 0;
  };

  Vertex least_ = 0;
  std::vector<Block> blocks_;  ///< empty if the ids have no gap, or if they are in `sparse_`
  FlatMap<Vertex> sparse_;
};

}  // namespace dhom::detail::formats
