#include "persistence/analysis/analysis.hpp"

#include <functional>
#include <limits>
#include <utility>

#include "persistence/analysis/levels.hpp"
#include "persistence/analysis/shortest_paths.hpp"
#include "persistence/analysis/small_barcode.hpp"
#include "persistence/persistence.hpp"

namespace dhom::detail {

namespace {

Landmarks thin_sample(Cluster& cluster, Sample& sample, const AnalysisOptions& options, const Wording& wording) {
  // A threshold on other values than the distances must not choose among them.
  const double threshold =
      options.has_vertex_values() ? std::numeric_limits<double>::infinity() : options.barcode.threshold;
  Thinning thinning = options.thinning;
  thinning.keeps_copies = options.needs_no_weights();
  Thinned thin = thinned(cluster, std::move(sample.filtration), thinning, threshold, wording);
  sample.filtration = std::move(thin.filtration);
  if (!thin.chosen.empty() && !sample.vertex_values.empty()) {
    const std::vector<double> all = std::exchange(sample.vertex_values, {});
    for (const Vertex v : thin.chosen) sample.vertex_values.push_back(all[v]);
  }
  return {std::move(thin.chosen), thin.cover_radius};
}

Barcode barcode_by_size(Cluster& cluster, Filtration filtration, const BarcodeOptions& options,
                        const Workspace& workspace) {
  if (cluster.is_alone() && workspace.blocks == nullptr && workspace.states == nullptr) {
    if (std::optional<Barcode> barcode = barcodes::small_barcode(cluster, filtration, options))
      return std::move(*barcode);
  }
  return compute_barcode(cluster, std::move(filtration), options, workspace);
}

}  // namespace

Landmarks prepare_sample(Cluster& cluster, Sample& sample, const AnalysisOptions& options, const Wording& wording) {
  complete(sample);
  sample.table.reset();
  Landmarks landmarks;
  if (cluster.is_root() && options.thinning.is_asked()) landmarks = thin_sample(cluster, sample, options, wording);
  if (options.vertex_values == ValueSource::degrees) {
    sample.vertex_values.assign(sample.filtration.vertex_count, 0);
    for (const ValuedEdge& edge : sample.filtration.edges) {
      ++sample.vertex_values[edge.first];
      ++sample.vertex_values[edge.second];
    }
  }
  sample.has_weights = sample.has_weights && !options.ignores_weights && !options.extended;
  if (options.shortest_paths) {
    sample.filtration = barcodes::shortest_paths_of(cluster, std::move(sample.filtration), sample.has_weights,
                                                    options.barcode.threshold);
    sample.has_weights = true;
  }
  return landmarks;
}

Barcode barcode_of_sample(Cluster& cluster, Sample sample, const AnalysisOptions& options, const Workspace& workspace) {
  if (!options.has_vertex_values())
    return barcode_by_size(cluster, std::move(sample.filtration), options.barcode, workspace);

  barcodes::Levels levels(cluster.context(), sample, options);
  sample = {};
  const std::function<double(double, double)> length_of = [&](double birth, double death) {
    return levels.length_of(birth, death);
  };
  BarcodeOptions in_times = options.barcode;
  in_times.threshold = std::numeric_limits<double>::infinity();
  in_times.length_of = &length_of;
  Barcode barcode = barcode_by_size(cluster, levels.take_filtration(), in_times, workspace);
  if (cluster.is_root()) levels.restore(barcode);
  return barcode;
}

}  // namespace dhom::detail
