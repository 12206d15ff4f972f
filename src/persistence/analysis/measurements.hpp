#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "persistence/values/points.hpp"

namespace dhom::detail {

/// The table that a filtration came from, with all that `filtration_of_measurements` takes. Windows are cut from it,
/// and random twins are made of it.
struct Measurements {
  std::vector<double> values;  ///< row by row; NaN is missing
  std::size_t width = 0;
  Vertices vertices = Vertices::rows;
  Metric metric;
  std::optional<Weights> weights;
  bool skips_missing = false;

  [[nodiscard]] std::size_t height() const { return width == 0 ? 0 : values.size() / width; }
};

}  // namespace dhom::detail
