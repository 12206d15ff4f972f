#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "persistence/barcode.hpp"

namespace dhom::detail {

struct Moment {
  double time;
  std::string name;  ///< such as a date; may be empty
  const Barcode* barcode;
};

/// An SVG picture of many barcodes against time: for each degree, the longest bar that ends, the sum of all such, and
/// the number of bars. They must have the same degrees.
std::string course_plot(const std::vector<Moment>& moments, std::string_view title, std::string_view time_name);

}  // namespace dhom::detail
