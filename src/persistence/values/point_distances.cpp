#include "persistence/values/point_distances.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "persistence/values/correlation.hpp"
#include "support/error.hpp"

namespace dhom::detail {

PointDistances::PointDistances(std::vector<double> table, std::size_t width, Vertices vertices, Metric metric,
                               const ValueRules& rules)
    : metric_(metric), ignores_sign_(rules.weights == Weights::absolute_complement) {
  check_values(table, width, rules);
  const std::size_t height = table.size() / width;
  const std::size_t count = vertices == Vertices::rows ? height : width;
  if (count >= no_vertex) fail(ExitStatus::too_large, "{} points are too many", count);
  points_ = {static_cast<Vertex>(count), table.size() / std::max<std::size_t>(count, 1), {}};
  if (vertices == Vertices::columns) {
    points_.values = std::move(table);
  } else {
    points_.values.resize(table.size());
    for (std::size_t i = 0; i < table.size(); ++i) points_.values[i % width * count + i / width] = table[i];
  }
  if (metric.is_on_sphere()) move_to_sphere(vertices == Vertices::rows ? "point" : "series", rules.wording);
}

PointDistances::PointDistances(const PointDistances& all, std::span<const Vertex> chosen)
    : metric_(all.metric_),
      ignores_sign_(all.ignores_sign_),
      has_gaps_(all.has_gaps_),
      points_{static_cast<Vertex>(chosen.size()), all.points_.dimension, {}} {
  points_.values.reserve(chosen.size() * points_.dimension);
  for (std::size_t k = 0; k < points_.dimension; ++k) {
    for (const Vertex v : chosen) points_.values.push_back(all.coordinate(v, k));
  }
}

void PointDistances::write_row(Vertex vertex, Vertex first, std::span<double> row) const {
  if (has_gaps_) {
    for (Vertex other = 0; other < row.size(); ++other) row[other] = where_both_have_values(vertex, first + other);
  } else {
    distances_from(points_, metric_, vertex, row, first);
  }
  if (!ignores_sign_) return;
  for (double& value : row) value = std::isinf(value) ? value : std::max(std::min(value, 2 - value), 0.0);
}

void PointDistances::check_values(const std::vector<double>& table, std::size_t width, const ValueRules& rules) {
  // Sums of powers of the differences must not overflow.
  const double largest = std::pow(1e280, 1 / std::max(metric_.exponent, 2.0));
  for (std::size_t i = 0; i < table.size(); ++i) {
    if (std::abs(table[i]) < largest) continue;
    has_gaps_ = std::isnan(table[i]) && rules.skips_missing && metric_.is_correlation();
    if (has_gaps_) continue;
    const std::string place = rules.wording.cell(i / width, i % width);
    if (!std::isnan(table[i])) fail(ExitStatus::bad_input, "{}: the value {} is too large", place, table[i]);
    const std::string skip = rules.wording.option("missing", "skip");
    fail(ExitStatus::bad_input, "{}: the value is missing (NaN); {}", place,
         metric_.is_correlation() ? fmt::format("with {} a pair is compared where both have values", skip)
                                  : rules.wording.leave_out_gaps);
  }
}

/// Points with gaps are only checked, since the values that count differ from pair to pair.
void PointDistances::move_to_sphere(std::string_view noun, const Wording& wording) {
  std::vector<double> point;
  for (Vertex v = 0; v < points_.count; ++v) {
    point.clear();
    for (std::size_t k = 0; k < points_.dimension; ++k) {
      if (!std::isnan(coordinate(v, k))) point.push_back(coordinate(v, k));
    }
    if (metric_.kind == Metric::Kind::spearman) replace_by_ranks(point);
    if (!standardise(point, metric_.is_correlation())) {
      fail(ExitStatus::bad_input, "the {} {} is {} with the others; {}", noun, wording.vertex(v),
           metric_.is_correlation() ? "constant, so it has no correlation" : "zero, so it makes no angle",
           wording.leave_out(v));
    }
    if (has_gaps_) continue;
    for (std::size_t k = 0; k < points_.dimension; ++k) points_.values[k * points_.count + v] = point[k];
  }
}

/// A pair that has no correlation there is never joined.
double PointDistances::where_both_have_values(Vertex u, Vertex v) const {
  std::vector<double> one;
  std::vector<double> other;
  one.reserve(points_.dimension);
  other.reserve(points_.dimension);
  for (std::size_t k = 0; k < points_.dimension; ++k) {
    if (std::isnan(coordinate(u, k)) || std::isnan(coordinate(v, k))) continue;
    one.push_back(coordinate(u, k));
    other.push_back(coordinate(v, k));
  }
  const double correlation = correlation_of(one, other, metric_.kind == Metric::Kind::spearman);
  return std::isnan(correlation) ? std::numeric_limits<double>::infinity() : 1 - correlation;
}

Filtration filtration_of_points(const std::shared_ptr<const PointDistances>& points) {
  return {.vertex_count = points->points().count,
          .distances_below = [points](Vertex v, std::span<double> row) { points->write_row(v, 0, row.first(v)); },
          .points = points};
}

}  // namespace dhom::detail
