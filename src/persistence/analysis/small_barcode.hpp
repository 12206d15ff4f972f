#pragma once

#include <optional>

#include "cluster/cluster.hpp"
#include "persistence/barcode.hpp"
#include "persistence/filtration.hpp"

namespace dhom::detail::barcodes {

/// What `compute_barcode` gives, with the same pairs, but on single words and with nothing to set up. It takes a list
/// of edges on at most 64 vertices, over F₂ up to degree 1, without generators, and while at most 64 loops live at
/// once. Otherwise it gives nothing.
std::optional<Barcode> small_barcode(Cluster& alone, const Filtration& filtration, const BarcodeOptions& options);

}  // namespace dhom::detail::barcodes
