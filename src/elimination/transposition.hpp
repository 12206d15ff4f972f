#pragma once

#include <cstdint>
#include <vector>

#include "algebra/packed_columns.hpp"
#include "cluster/cluster.hpp"

namespace dhom::detail {

/// Collective. This rank's share of the transposed matrix, whose columns all get `tag`. Each old column's tag
/// becomes its row.
template <class Entry>
std::vector<Entry> transposed(Cluster& cluster, std::vector<Entry> columns, Row row_count, std::uint64_t tag);

}  // namespace dhom::detail
