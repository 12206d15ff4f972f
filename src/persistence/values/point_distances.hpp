#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "persistence/values/points.hpp"

namespace dhom::detail {

/// The distances of a table's points, where all the checks on them are made.
class PointDistances {
 public:
  PointDistances(std::vector<double> table, std::size_t width, Vertices vertices, Metric metric,
                 const ValueRules& rules);
  PointDistances(const PointDistances& all, std::span<const Vertex> chosen);

  [[nodiscard]] const PointColumns& points() const { return points_; }
  [[nodiscard]] double coordinate(Vertex v, std::size_t k) const { return points_.values[k * points_.count + v]; }
  [[nodiscard]] Metric metric() const { return metric_; }
  [[nodiscard]] bool has_gaps() const { return has_gaps_; }
  /// Whether the distances are the metric's own, of all coordinates.
  [[nodiscard]] bool is_plain() const { return !has_gaps_ && !ignores_sign_; }

  /// The distances from `vertex` to the points from `first` on.
  void write_row(Vertex vertex, Vertex first, std::span<double> row) const;

 private:
  void check_values(const std::vector<double>& table, std::size_t width, const ValueRules& rules);
  void move_to_sphere(std::string_view noun, const Wording& wording);
  [[nodiscard]] double where_both_have_values(Vertex u, Vertex v) const;

  Metric metric_;
  bool ignores_sign_;
  bool has_gaps_ = false;
  PointColumns points_;
};

Filtration filtration_of_points(const std::shared_ptr<const PointDistances>& points);

}  // namespace dhom::detail
