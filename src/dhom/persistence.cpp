#include "persistence/persistence.hpp"

#include "dhom/persistence_on.hpp"
#include "persistence/values/edges.hpp"
#include "persistence/values/matrices.hpp"
#include "persistence/values/points.hpp"
#include "support/narrow.hpp"

namespace dhom {
namespace detail {
namespace {

ValueRules rules_of(const WeightOptions& options) {
  ValueRules rules;
  if (!options.weights.empty()) rules.weights = weights_named(options.weights);
  rules.combine = combine_named(options.combine);
  if (options.missing != "refuse" && options.missing != "skip")
    fail(ExitStatus::bad_input, "missing is '{}', which is neither refuse nor skip", options.missing);
  rules.skips_missing = options.missing == "skip";
  return rules;
}

std::shared_ptr<CheckedFiltration> made_by(const std::function<CheckedFiltration()>& make) {
  std::shared_ptr<CheckedFiltration> values;
  run_controlled({}, nullptr, [&](Cluster&) { values = std::make_shared<CheckedFiltration>(make()); });
  return values;
}

}  // namespace

Filtration Access::values_of(dhom::Filtration filtration) {
  const std::shared_ptr<CheckedFiltration> values = std::move(filtration.values_);
  if (!values) fail(ExitStatus::bad_input, "the filtration has been moved from");
  if (values.use_count() > 1) return values->filtration;
  return std::move(values->filtration);
}

dhom::Persistence persistence_on(Cluster& cluster, Filtration filtration, const PersistenceOptions& options) {
  if (options.max_degree > 2) fail(ExitStatus::bad_input, "barcodes go up to degree 2, not {}", options.max_degree);
  if (!(options.threshold >= 0)) fail(ExitStatus::bad_input, "the threshold {} is no distance", options.threshold);
  const BarcodeOptions wanted{.max_degree = static_cast<int>(options.max_degree),
                              .field = PrimeField(options.field).characteristic(),
                              .threshold = options.threshold,
                              .wants_cycles = options.generators};
  dhom::Persistence result;
  for (const std::vector<Bar>& diagram : compute_barcode(cluster, std::move(filtration), wanted).diagrams) {
    result.diagrams.emplace_back();
    for (const Bar& bar : diagram) result.diagrams.back().push_back({bar.birth, bar.death, public_chain(bar.cycle)});
  }
  return result;
}

}  // namespace detail

Filtration::Filtration(std::shared_ptr<detail::CheckedFiltration> values) : values_(std::move(values)) {}

Filtration Filtration::from_edges(std::size_t vertex_count, const std::vector<WeightedEdge>& edges,
                                  const WeightOptions& options) {
  return Filtration(detail::made_by([&] {
    std::vector<detail::ValuedEdge> list;
    list.reserve(edges.size());
    for (const WeightedEdge& edge : edges) list.push_back({edge.first, edge.second, edge.weight});
    const auto count = static_cast<Vertex>(detail::narrow<std::int32_t>(vertex_count));
    return detail::filtration_of_edges(count, std::move(list), detail::rules_of(options));
  }));
}

Filtration Filtration::from_matrix(std::span<const double> entries, std::size_t size, const WeightOptions& options) {
  return Filtration(detail::made_by([&] {
    if (size > entries.size() || size * size != entries.size())
      detail::fail(detail::ExitStatus::bad_input, "{} entries are not a square matrix of size {}", entries.size(),
                   size);
    const detail::ValueRules rules = detail::rules_of(options);
    detail::SquareMatrix matrix(detail::narrow<Vertex>(size), rules);
    for (std::size_t row = 0; row < size; ++row) matrix.add_row(entries.subspan(row * size, size));
    return std::move(matrix).finish();
  }));
}

Filtration Filtration::from_points(std::vector<double> coordinates, std::size_t dimension, std::string_view metric) {
  return Filtration(detail::made_by([&] {
    return detail::filtration_of_measurements(std::move(coordinates), dimension, detail::Vertices::rows,
                                              detail::metric_named(metric), {});
  }));
}

Filtration Filtration::from_series(std::vector<double> observations, std::size_t series_count, std::string_view metric,
                                   const WeightOptions& options) {
  return Filtration(detail::made_by([&] {
    return detail::filtration_of_measurements(std::move(observations), series_count, detail::Vertices::columns,
                                              detail::metric_named(metric), detail::rules_of(options));
  }));
}

std::size_t Filtration::vertex_count() const { return values_ ? values_->filtration.vertex_count : 0; }

std::vector<std::string> Filtration::warnings() const {
  return values_ ? values_->warnings : std::vector<std::string>();
}

Persistence persistence(Filtration filtration, const PersistenceOptions& options) {
  Persistence result;
  detail::run_controlled(
      options.control, nullptr,
      [&](detail::Cluster& cluster) {
        result = detail::persistence_on(cluster, detail::Access::values_of(std::move(filtration)), options);
      },
      options.threads);
  return result;
}

}  // namespace dhom
