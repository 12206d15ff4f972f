#include "persistence/analysis/sample.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "support/error.hpp"

namespace dhom::detail {

std::vector<std::uint64_t> option_words(const AnalysisOptions& options) {
  const BarcodeOptions& barcode = options.barcode;
  std::vector<std::uint64_t> words = {static_cast<std::uint64_t>(barcode.max_degree),
                                      barcode.field,
                                      std::bit_cast<std::uint64_t>(barcode.threshold),
                                      barcode.longest,
                                      static_cast<std::uint64_t>(options.vertex_values),
                                      options.thinning.neighbours.value_or(0),
                                      std::bit_cast<std::uint64_t>(options.thinning.epsilon.value_or(0)),
                                      options.thinning.n_perm.value_or(0),
                                      options.twins,
                                      options.seed};
  for (const bool is_set : {barcode.wants_cycles, barcode.wants_cocycles, options.superlevel, options.extended,
                            options.shortest_paths, options.ignores_weights})
    words.push_back(is_set ? 1 : 0);
  return words;
}

std::string as_keyword(std::string_view name) {
  std::string keyword(name);
  std::replace(keyword.begin(), keyword.end(), '-', '_');
  return keyword;
}

void check_options(const AnalysisOptions& options, OptionName named) {
  const auto refuse_if = [&](bool is_wrong, std::string_view one, std::string_view verb, std::string_view other) {
    if (is_wrong) fail(ExitStatus::bad_input, "{} {} {}", named(one), verb, named(other));
  };
  constexpr std::string_view clashes = "does not go with";
  const double threshold = options.barcode.threshold;
  if (std::isnan(threshold) || (threshold < 0 && !options.has_vertex_values()))
    fail(ExitStatus::bad_input, "{} is {}, but a distance is at least 0", named("threshold"), threshold);
  refuse_if(options.superlevel && !options.has_vertex_values(), "superlevel", "needs", "vertex-values");
  refuse_if(options.extended && !options.has_vertex_values(), "extended", "needs", "vertex-values");
  refuse_if(options.extended && std::isfinite(threshold), "extended", clashes, "threshold");
  refuse_if(options.extended && options.barcode.wants_cocycles, "extended", clashes, "do-cocycles");
  refuse_if(options.thinning.epsilon && options.has_vertex_values(), "epsilon", clashes, "vertex-values");
  if (options.shortest_paths && (options.extended || options.superlevel || options.thinning.epsilon)) {
    fail(ExitStatus::bad_input, "{} does not go with the metric shortest-path",
         named(options.extended     ? "extended"
               : options.superlevel ? "superlevel"
                                    : "epsilon"));
  }
  if (options.ignores_weights && !options.needs_no_weights())
    fail(ExitStatus::bad_input, "{} needs {} or the metric shortest-path", named("unweighted"), named("vertex-values"));
}

std::vector<std::string> check_sample(const Sample& sample, const AnalysisOptions& options, OptionName named) {
  const bool needs_graph = options.extended || options.shortest_paths || options.ignores_weights ||
                           options.vertex_values == ValueSource::degrees;
  if (needs_graph && !sample.is_graph() && !options.thinning.neighbours && sample.filtration.vertex_count > 1) {
    fail(ExitStatus::bad_input, "{} needs a graph, but here all pairs have a distance; {} makes a graph of points",
         options.extended          ? named("extended")
         : options.shortest_paths  ? "the metric shortest-path"
         : options.ignores_weights ? named("unweighted")
                                   : "a filtration by degree",
         named("neighbours"));
  }
  if (!sample.has_weights && !options.needs_no_weights() && !sample.filtration.edges.empty()) {
    fail(ExitStatus::bad_input, "the graph has no weights; filter it by {}, or by the metric shortest-path",
         named("vertex-values"));
  }
  if (options.vertex_values == ValueSource::given && sample.vertex_values.size() != sample.filtration.vertex_count) {
    fail(ExitStatus::bad_input, "{} has {} values for {} vertices", named("vertex-values"), sample.vertex_values.size(),
         sample.filtration.vertex_count);
  }
  for (std::size_t v = 0; v < sample.vertex_values.size(); ++v) {
    if (!std::isfinite(sample.vertex_values[v]))
      fail(ExitStatus::bad_input, "{}: entry {} is {}", named("vertex-values"), v, sample.vertex_values[v]);
  }
  if (!sample.has_weights || options.ignores_weights) return {};
  const auto is_negative = [](const ValuedEdge& edge) { return edge.value < 0; };
  const std::vector<ValuedEdge>& edges = sample.filtration.edges;
  const std::vector<double>& distances = sample.filtration.distances;
  if ((options.shortest_paths || !options.has_vertex_values()) &&
      (std::any_of(edges.begin(), edges.end(), is_negative) ||
       std::any_of(distances.begin(), distances.end(), [](double value) { return value < 0; })))
    fail(ExitStatus::bad_input, "a weight is negative, so it is no distance");
  if (!options.extended || edges.empty()) return {};
  return {fmt::format("{} goes by the vertices' values alone, so the weights were not used; {} says so",
                      named("extended"), named("unweighted"))};
}

void complete(Sample& sample) {
  if (!sample.is_pending) return;
  const Measurements& table = *sample.table;
  const ValueRules rules{.weights = table.weights, .skips_missing = table.skips_missing};
  if (!table.values.empty())
    sample.filtration =
        filtration_of_measurements(table.values, table.width, table.vertices, table.metric, rules).filtration;
  sample.is_pending = false;
}

double rough_seconds(const Sample& sample, const AnalysisOptions& options) {
  const double vertices = sample.filtration.vertex_count;
  const auto edges = static_cast<double>(sample.filtration.edges.size());
  const bool is_sparse = sample.is_graph() && !options.shortest_paths;
  const double pairs = is_sparse ? edges * (options.extended ? 3 : 1) : vertices * vertices / 2;
  const double degree = std::min(2 * pairs / std::max(vertices, 1.0), 300.0);
  return 2e-5 + 1e-7 * vertices + pairs * (3e-7 + (options.barcode.max_degree > 1 ? 1e-8 : 1e-9) * degree);
}

}  // namespace dhom::detail
