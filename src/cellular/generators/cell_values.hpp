#pragma once

#include <cstdint>

#include "cellular/anchored_graph.hpp"
#include "cluster/host_map.hpp"
#include "elimination/null_space.hpp"

namespace dhom::detail {

/// Tells, exactly, on which triangles and squares some 2-cocycles all vanish.
class CellValues {
 public:
  /// Collective. The forms are on wedges, and must outlive this.
  CellValues(Cluster& cluster, const AnchoredGraph& graph, const PrimeField& field, const DualForms& cocycles);

  [[nodiscard]] bool is_zero(const Walk& cell) const;

 private:
  /// A triangle's name may have these two either way round.
  [[nodiscard]] std::uint64_t place(Vertex anchor, Vertex middle, Vertex far) const {
    const std::uint64_t pair = std::uint64_t{std::min(middle, far)} << 32 | std::max(middle, far);
    return ((pair + anchor * 0xC2B2AE3D27D4EB4F) * 0x9E3779B97F4A7C15) >> shift_;
  }
  [[nodiscard]] bool may_be_live(Vertex anchor, Vertex middle, Vertex far) const {
    const std::uint64_t at = place(anchor, middle, far);
    return AnchoredGraph::has_bit(&may_be_live_[at / 64], at % 64);
  }

  const AnchoredGraph& graph_;
  PrimeField field_;
  const Coordinates& values_;
  HostMap<Row> rows_;  // of the wedges that are not zero
  HostArray<std::uint64_t> may_be_live_;
  int shift_ = 0;
};

}  // namespace dhom::detail
