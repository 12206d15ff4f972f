#include <algorithm>
#include <array>

#include "dhom/homology_on.hpp"
#include "dhom/persistence_on.hpp"
#include "dhom/persistence_run.hpp"
#include "persistence/values/edges.hpp"
#include "persistence/values/matrices.hpp"
#include "persistence/values/points.hpp"
#include "support/checksum.hpp"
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
  rules.allows_negative = options.allows_negative;
  return rules;
}

std::shared_ptr<CheckedSample> made_by(const std::function<CheckedFiltration()>& make) {
  CheckedFiltration checked;
  run_controlled({}, nullptr, [&](Cluster&) { checked = make(); });
  return std::make_shared<CheckedSample>(CheckedSample{{std::move(checked.filtration)}, std::move(checked.warnings)});
}

std::shared_ptr<CheckedSample> made_of_table(std::vector<double> values, std::size_t width, Vertices vertices,
                                             std::string_view metric, const WeightOptions& options) {
  Measurements table{std::move(values), width, vertices};
  std::shared_ptr<CheckedSample> checked = made_by([&] {
    const ValueRules rules = rules_of(options);
    table.metric = metric_named(metric);
    table.weights = rules.weights;
    table.skips_missing = rules.skips_missing;
    return filtration_of_measurements(table.values, width, vertices, table.metric, rules);
  });
  checked->sample.table = std::make_shared<const Measurements>(std::move(table));
  return checked;
}

std::string as_member(std::string_view name) { return name == "vertex-values" ? "vertex values" : as_keyword(name); }

AnalysisOptions analysis_of(const PersistenceOptions& options, bool has_values) {
  if (options.max_degree > 2) fail(ExitStatus::bad_input, "barcodes go up to degree 2, not {}", options.max_degree);
  if (options.by_degree && has_values) fail(ExitStatus::bad_input, "by_degree does not go with vertex values");
  if (options.null > most_twins) fail(ExitStatus::bad_input, "null is {}, but at most {}", options.null, most_twins);
  AnalysisOptions wanted{.barcode = {.max_degree = static_cast<int>(options.max_degree),
                                     .field = PrimeField(options.field).characteristic(),
                                     .threshold = options.threshold,
                                     .wants_cycles = options.generators,
                                     .longest = options.longest},
                         .vertex_values = options.by_degree ? ValueSource::degrees
                                          : has_values      ? ValueSource::given
                                                            : ValueSource::none,
                         .superlevel = options.superlevel,
                         .extended = options.extended,
                         .shortest_paths = options.shortest_paths,
                         .ignores_weights = options.unweighted,
                         .twins = options.null,
                         .seed = options.seed};
  if (options.neighbours != 0) wanted.thinning.neighbours = options.neighbours;
  if (options.epsilon != 0) wanted.thinning.epsilon = options.epsilon;
  if (options.n_perm != 0) wanted.thinning.n_perm = options.n_perm;
  wanted.thinning.check({});
  check_options(wanted, as_member);
  return wanted;
}

void check_and_log(Context& context, const Sample& sample, const AnalysisOptions& options) {
  for (const std::string& doubt : check_sample(sample, options, as_member)) context.log.warning("{}", doubt);
}

std::vector<Vertex> public_ends(Edge edge) {
  const std::array ends = {edge.first, edge.second};
  return {ends.begin(), std::find(ends.begin(), ends.end(), no_vertex)};
}

dhom::Persistence public_finding(Finding finding) {
  dhom::Persistence result{.landmarks = std::move(finding.landmarks.vertices),
                           .cover_radius = finding.landmarks.cover_radius,
                           .first_row = finding.first_row,
                           .left_out = std::move(finding.left_out)};
  for (const std::vector<Bar>& diagram : finding.barcode.diagrams) {
    result.diagrams.emplace_back();
    for (const Bar& bar : diagram) {
      result.diagrams.back().push_back({bar.birth, bar.death, public_chain(bar.cycle), public_ends(bar.birth_edge),
                                        public_ends(bar.death_edge), static_cast<dhom::BarKind>(bar.kind)});
    }
  }
  if (finding.null) result.null = public_null(std::move(*finding.null));
  return result;
}

std::vector<dhom::Persistence> public_findings(const PersistenceOptions& options,
                                               const std::function<std::vector<Finding>(Cluster&)>& find) {
  std::vector<dhom::Persistence> results;
  const auto job = [&](Cluster& cluster) {
    for (Finding& finding : find(cluster)) {
      if (!finding.error.empty()) fail(ExitStatus::bad_input, "filtration {}: {}", results.size(), finding.error);
      results.push_back(public_finding(std::move(finding)));
    }
  };
  run_controlled(options.control, nullptr, job, options.threads);
  return results;
}

}  // namespace

CheckedSample CheckedSample::of(dhom::Filtration filtration) {
  const std::shared_ptr<CheckedSample> values = std::move(filtration.values_);
  if (!values) fail(ExitStatus::bad_input, "the filtration has been moved from");
  if (values.use_count() > 1) return *values;
  return std::move(*values);
}

dhom::Persistence persistence_on(Cluster& cluster, dhom::Filtration filtration, const PersistenceOptions& options) {
  CheckedSample checked = cluster.is_root() ? CheckedSample::of(std::move(filtration)) : CheckedSample();
  const AnalysisOptions wanted = analysis_of(options, cluster.any(checked.has_vertex_values));
  const Tally alike = {checksum_of(option_words(wanted)) >> 1, ~checksum_of(option_words(wanted)) >> 1, 0};
  if (cluster.any(cluster.tallied_roll_call({}, alike).maxima != alike))
    fail(ExitStatus::bad_input, "the ranks were given different options");
  if (cluster.is_root()) check_and_log(cluster.context(), checked.sample, wanted);
  Finding finding = analyse(cluster, std::move(checked.sample), wanted);
  return cluster.is_root() ? public_finding(std::move(finding)) : dhom::Persistence();
}

}  // namespace detail

Filtration::Filtration(std::shared_ptr<detail::CheckedSample> values) : values_(std::move(values)) {}

Filtration Filtration::from_graph(const Graph& graph) {
  auto checked = std::make_shared<detail::CheckedSample>();
  checked->sample.filtration.vertex_count = static_cast<Vertex>(graph.vertex_count());
  for (const auto& [u, v] : graph.edges()) checked->sample.filtration.edges.push_back({u, v, 0});
  checked->sample.has_weights = false;
  return Filtration(std::move(checked));
}

Filtration Filtration::with_vertex_values(std::vector<double> values) const {
  if (!values_) throw std::invalid_argument("the filtration has been moved from");
  auto checked = std::make_shared<detail::CheckedSample>(*values_);
  checked->sample.vertex_values = std::move(values);
  checked->has_vertex_values = true;
  return Filtration(std::move(checked));
}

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
  return Filtration(detail::made_of_table(std::move(coordinates), dimension, detail::Vertices::rows, metric, {}));
}

Filtration Filtration::from_series(std::vector<double> observations, std::size_t series_count, std::string_view metric,
                                   const WeightOptions& options) {
  return Filtration(
      detail::made_of_table(std::move(observations), series_count, detail::Vertices::columns, metric, options));
}

std::size_t Filtration::vertex_count() const { return values_ ? values_->sample.filtration.vertex_count : 0; }

std::vector<std::string> Filtration::warnings() const {
  return values_ ? values_->warnings : std::vector<std::string>();
}

Persistence persistence(Filtration filtration, const PersistenceOptions& options) {
  Persistence result;
  detail::run_controlled(
      options.control, nullptr,
      [&](detail::Cluster& cluster) { result = detail::persistence_on(cluster, std::move(filtration), options); },
      options.threads);
  return result;
}

std::vector<Persistence> persistence_many(std::vector<Filtration> filtrations, const PersistenceOptions& options) {
  return detail::public_findings(options, [&](detail::Cluster& cluster) {
    std::vector<detail::Sample> samples;
    detail::AnalysisOptions wanted;
    for (Filtration& filtration : filtrations) {
      try {
        detail::CheckedSample checked = detail::CheckedSample::of(std::move(filtration));
        if (samples.empty()) wanted = detail::analysis_of(options, checked.has_vertex_values);
        if (checked.has_vertex_values != (wanted.vertex_values == detail::ValueSource::given))
          detail::fail(detail::ExitStatus::bad_input, "all must have vertex values, or none");
        detail::check_and_log(cluster.context(), checked.sample, wanted);
        samples.push_back(std::move(checked.sample));
      } catch (const detail::Error& error) {
        detail::fail(error.status(), "filtration {}: {}", samples.size(), error.what());
      }
    }
    return detail::analyse_list(cluster, std::move(samples), wanted);
  });
}

std::vector<Persistence> persistence_of_windows(const Filtration& table, std::size_t length, std::size_t step,
                                                const PersistenceOptions& options) {
  return detail::public_findings(options, [&](detail::Cluster& cluster) {
    detail::CheckedSample checked = detail::CheckedSample::of(table);
    const detail::AnalysisOptions wanted = detail::analysis_of(options, checked.has_vertex_values);
    detail::check_and_log(cluster.context(), checked.sample, wanted);
    return detail::analyse_windows(cluster, std::move(checked.sample), {length, step}, wanted, {});
  });
}

}  // namespace dhom
