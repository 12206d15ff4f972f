#pragma once

#include <span>
#include <vector>

#include "algebra/packed_columns.hpp"
#include "cluster/host_array.hpp"

namespace dhom::detail {

/// An order in which most rows follow, one column each, from a few that are set aside as dense.
struct Triangulation {
  /// The dense rows, then the others in that order.
  HostArray<Row> order;
  Row dense_count = 0;
  /// For each of this rank's columns, the row that it settles, or `no_row`.
  std::vector<Row> settles;
};

/// Pomerance and Smith's peeling. Collective. Every row must be in some column. `last_dense` rows are set aside at
/// once, and come last among the dense ones.
///
/// A row is *open* until it is decided. A column with just one open row *settles* it: it gives that row in terms of
/// decided ones. When no column can, a row is set aside as dense: the busiest of a column with the fewest open rows,
/// since that brings the most columns nearer to settling one. Each step decides a row, so all are decided in the end;
/// and the settling columns are triangular in the order of the steps, so they are independent.
///
/// One rank of each host, its *delegate*, gets the host's columns. Each delegate goes as far as it can with those, and
/// then hears of the others' claims. The lowest wins a row, so a column rests only on earlier rounds, lower delegates
/// and its own delegate's earlier claims.
template <class Entry>
Triangulation triangulate(Cluster& cluster, const std::vector<Entry>& columns, Row row_count,
                          std::span<const Row> last_dense);

}  // namespace dhom::detail
