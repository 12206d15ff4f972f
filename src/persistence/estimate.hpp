#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "persistence/barcode.hpp"
#include "persistence/filtration.hpp"
#include "support/context.hpp"

namespace dhom::detail {

/// What can be said of a barcode's cost without computing it, for one core. The program's own memory is not included.
struct BarcodeEstimate {
  /// No more than about so many edges enter. For all pairs, it comes from a sample.
  std::uint64_t edges = 0;
  double least_seconds = 0;
  std::uint64_t least_bytes = 0;
  /// Nothing if it cannot be known, and `unknown` then says why, as a clause.
  std::optional<double> most_seconds;
  std::optional<std::uint64_t> most_bytes;
  std::string unknown;
};

/// It takes a pass over a list of edges, or a sample of all pairs.
BarcodeEstimate estimate_barcode(Context& context, const Filtration& filtration, const BarcodeOptions& options);

}  // namespace dhom::detail
