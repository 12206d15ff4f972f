#pragma once

#include <cstddef>
#include <vector>

#include "persistence/values/metrics.hpp"
#include "persistence/values/rules.hpp"

namespace dhom::detail {

/// What the vertices of a table of measurements are: its rows, which are points, or its columns, which are series.
enum class Vertices { rows, columns };

/// `table` has `width` columns, and is stored row by row. With a correlation or a cosine r, the distance is 1 − r, or
/// 1 − |r| for Weights::absolute_complement. No distance is computed yet.
CheckedFiltration filtration_of_measurements(std::vector<double> table, std::size_t width, Vertices vertices,
                                             Metric metric, const ValueRules& rules);

/// Writes the distances from one vertex to all.
using DistanceRows = std::function<void(Vertex vertex, std::span<double> row)>;
/// The same distances, for a caller that needs only some rows.
DistanceRows distances_of_measurements(std::vector<double> table, std::size_t width, Vertices vertices, Metric metric,
                                       const ValueRules& rules);

}  // namespace dhom::detail
