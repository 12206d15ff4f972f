#pragma once

#include <functional>

#include "cli/persist/samples.hpp"
#include "cluster/workspace.hpp"

namespace dhom::detail::cli {

/// Drops the bars that `--ratio` does.
void apply_ratio(const BarcodeSettings& settings, Barcode& barcode);

/// What rank 0 has for a run on many samples: a collection, or else a table for windows.
struct ManyInputs {
  InputSamples& samples;
  std::optional<InputSample> table;
  std::vector<std::string> row_names;
  /// Is shown each record, in order, as soon as it is there.
  std::function<void(const BarcodeRecord&)> show;
};

/// Fills in, on rank 0, the records of the result's shard, and its coverage. Finished records are saved in the
/// workspace, at its interval and on request, and a later run takes those whose inputs are the same. Collective.
void answer_many_bars(Cluster& cluster, ManyInputs* inputs, const Workspace& workspace, BarcodeResult& result);

}  // namespace dhom::detail::cli
