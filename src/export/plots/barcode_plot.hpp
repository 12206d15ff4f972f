#pragma once

#include <limits>
#include <string>
#include <string_view>

#include "persistence/barcode.hpp"

namespace dhom::detail {

struct PlotSettings {
  std::string title;
  std::string_view quantity = "distance";
  double threshold = std::numeric_limits<double>::infinity();  ///< infinite for none
  bool superlevel = false;
  bool extended = false;
};

/// An SVG picture of the persistence diagram, the barcode and the Betti curves, whose size does not grow with the
/// number of bars. In extended persistence, the curves count the bars that pass each value.
std::string barcode_plot(const Barcode& barcode, const PlotSettings& settings);

}  // namespace dhom::detail
