#include "persistence/analysis/analysis.hpp"

#include <functional>
#include <limits>

#include "persistence/analysis/levels.hpp"
#include "persistence/analysis/shortest_paths.hpp"
#include "persistence/persistence.hpp"

namespace dhom::detail {

void prepare_sample(Cluster& cluster, Sample& sample, const AnalysisOptions& options) {
  complete(sample);
  sample.table.reset();
  if (options.vertex_values == VertexValues::degrees) {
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
}

Barcode barcode_of_sample(Cluster& cluster, Sample sample, const AnalysisOptions& options, const Workspace& workspace) {
  prepare_sample(cluster, sample, options);
  if (!options.has_vertex_values())
    return compute_barcode(cluster, std::move(sample.filtration), options.barcode, workspace);

  barcodes::Levels levels(cluster.context(), sample, options);
  sample = {};
  const std::function<double(double, double)> length_of = [&](double birth, double death) {
    return levels.length_of(birth, death);
  };
  BarcodeOptions in_times = options.barcode;
  in_times.threshold = std::numeric_limits<double>::infinity();
  in_times.length_of = &length_of;
  Barcode barcode = compute_barcode(cluster, levels.take_filtration(), in_times, workspace);
  if (cluster.is_root()) levels.restore(barcode);
  return barcode;
}

}  // namespace dhom::detail
