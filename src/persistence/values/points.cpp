#include "persistence/values/points.hpp"

#include <memory>

#include "persistence/values/point_distances.hpp"
#include "support/error.hpp"

namespace dhom::detail {
namespace {

std::shared_ptr<const PointDistances> checked_distances(std::vector<double> table, std::size_t width, Vertices vertices,
                                                        Metric metric, const ValueRules& rules) {
  if (width == 0 || table.size() % width != 0)
    fail(ExitStatus::bad_input, "{} values do not make rows of {}", table.size(), width);
  const Weights weights = rules.weights.value_or(Weights::distance);
  const bool is_one_less = metric.is_correlation() || metric.kind == Metric::Kind::cosine;
  if (weights == Weights::inverse || (weights != Weights::distance && !is_one_less)) {
    fail(ExitStatus::bad_input, "{} does not go with this metric, which gives distances already",
         rules.wording.option("weights", weights_names()[static_cast<std::size_t>(weights)]));
  }
  return std::make_shared<const PointDistances>(std::move(table), width, vertices, metric, rules);
}

}  // namespace

DistanceRows distances_of_measurements(std::vector<double> table, std::size_t width, Vertices vertices, Metric metric,
                                       const ValueRules& rules) {
  const auto distances = checked_distances(std::move(table), width, vertices, metric, rules);
  return [distances](Vertex v, std::span<double> row) { distances->write_row(v, 0, row); };
}

CheckedFiltration filtration_of_measurements(std::vector<double> table, std::size_t width, Vertices vertices,
                                             Metric metric, const ValueRules& rules) {
  return {filtration_of_points(checked_distances(std::move(table), width, vertices, metric, rules)), {}};
}

}  // namespace dhom::detail
