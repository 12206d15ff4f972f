#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "persistence/analysis/measurements.hpp"
#include "persistence/barcode.hpp"
#include "persistence/clouds/thinning.hpp"
#include "persistence/filtration.hpp"

/// This folder is a layer over the engine, whose vertices are all there from 0: vertex values, extended persistence, a
/// graph's own metric, windows and random twins. docs/theory/filtrations.md has the reasons.
namespace dhom::detail {

/// One input of an analysis.
struct Sample {
  /// With vertex values, its values may be negative.
  Filtration filtration;
  /// Empty, or one for each vertex.
  std::vector<double> vertex_values{};
  /// If false, the filtration only lists edges.
  bool has_weights = true;
  /// What the filtration was made of, if it is kept.
  std::shared_ptr<const Measurements> table{};
  /// Of the filtration, only the number of vertices is set: it is still to be made of the table.
  bool is_pending = false;

  [[nodiscard]] bool is_graph() const {
    return !is_pending && filtration.distances.empty() && !filtration.distances_below;
  }
};

enum class ValueSource : std::uint8_t { none, given, degrees };

/// What is asked about a sample. It is the same on all ranks.
struct AnalysisOptions {
  /// With `superlevel`, its threshold is the least value that enters. An infinite one, of either sign, is none.
  BarcodeOptions barcode;
  ValueSource vertex_values = ValueSource::none;
  bool superlevel = false;
  bool extended = false;
  /// Each pair enters at its distance in the graph.
  bool shortest_paths = false;
  bool ignores_weights = false;
  Thinning thinning{};
  /// The number of random twins.
  std::uint64_t twins = 0;
  std::uint64_t seed = 1;

  [[nodiscard]] bool has_vertex_values() const { return vertex_values != ValueSource::none; }
  /// Whether a graph without weights will do.
  [[nodiscard]] bool needs_no_weights() const { return has_vertex_values() || shortest_paths; }
};

/// All that they say, to compare or to hash.
std::vector<std::uint64_t> option_words(const AnalysisOptions& options);

/// An option as the caller writes it, such as "--vertex-values" or "vertex_values".
using OptionName = std::string (*)(std::string_view name);
std::string as_keyword(std::string_view name);

/// Refuses options that do not go together.
void check_options(const AnalysisOptions& options, OptionName named);
/// Refuses a sample that they do not fit. Returns the doubts about it.
std::vector<std::string> check_sample(const Sample& sample, const AnalysisOptions& options, OptionName named);

/// Makes the filtration of a pending sample.
void complete(Sample& sample);

/// What one core takes, near enough to deal out work.
double rough_seconds(const Sample& sample, const AnalysisOptions& options);

}  // namespace dhom::detail
