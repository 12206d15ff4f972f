#pragma once

#include <string>
#include <string_view>

#include "persistence/barcode.hpp"

namespace dhom::detail {

/// An SVG picture of the persistence diagram, the barcode and the Betti curves, whose size does not grow with the
/// number of bars. `threshold` may be infinite.
std::string barcode_plot(const Barcode& barcode, double threshold, std::string_view title);

}  // namespace dhom::detail
