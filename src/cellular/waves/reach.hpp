#pragma once

#include <functional>
#include <span>
#include <vector>

#include "algebra/columns.hpp"
#include "cluster/ranges.hpp"

namespace dhom::detail {

inline constexpr RowId no_row_id = ~RowId{0};

/// Tells which rank has found the columns of a row's anchor.
class Finders {
 public:
  /// Collective. `own` are the ranges that this rank has worked on.
  Finders(Cluster& cluster, std::span<const AnchorRange> own);
  /// Or −1.
  [[nodiscard]] int of(std::uint32_t anchor) const;

 private:
  struct Found {
    AnchorRange range;
    int rank;
  };
  std::vector<Found> ranges_;  // ascending
};

/// Collective. Removes the definitions that no relation reaches, and returns how many of this rank's those were.
///
/// Column i is a definition if it gives the row `defined[i]`, with a coefficient of ±1, in terms of earlier rows. The
/// columns beyond `defined`, and those with `no_row_id`, are relations. A relation reaches its rows, and a row that is
/// reached those of its definition. The last definition that is not reached has the only entry of its row, so it is a
/// pivot, and to remove it with that row changes no cokernel.
std::uint64_t remove_unreached(Cluster& cluster, Columns& columns, std::span<const RowId> defined,
                               const std::function<int(RowId)>& finder_of);

}  // namespace dhom::detail
