#pragma once

#include <cstdint>
#include <span>

#include "graph/chains.hpp"
#include "persistence/job.hpp"
#include "persistence/wedges/wedge_table.hpp"

namespace dhom::detail::barcodes {

/// The values that a linear form on the symbols gives to the triangles and squares of the first `edge_count` edges.
std::vector<PolygonTerm> cocycle_on_cells(const BarcodeJob& job, const GrowingGraph& graph, const WedgeTable& table,
                                          std::span<const Scalar> form, std::uint32_t edge_count);

}  // namespace dhom::detail::barcodes
