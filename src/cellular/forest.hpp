#pragma once

#include <cstdint>

#include "cellular/anchored_graph.hpp"
#include "cluster/host_array.hpp"

namespace dhom::detail {

/// The edges that join two components of the edges before them, once on each host.
class SpanningForest {
 public:
  /// Collective.
  SpanningForest(Cluster& cluster, const AnchoredGraph& graph);

  /// Whether it has the edge with this number.
  bool operator[](std::uint64_t edge) const { return AnchoredGraph::has_bit(&bits_[edge / 64], edge % 64); }
  [[nodiscard]] std::uint64_t edge_count() const { return edge_count_; }

 private:
  HostArray<std::uint64_t> bits_;
  std::uint64_t edge_count_ = 0;
};

}  // namespace dhom::detail
