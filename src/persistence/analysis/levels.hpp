#pragma once

#include <vector>

#include "persistence/analysis/sample.hpp"

namespace dhom::detail::barcodes {

/// A filtration by vertex values, in the engine's terms. Degrees 1 and 2 depend only on the order of the edges, so each
/// edge gets the number of its level, from 1, as its *time*. In extended persistence the times go on, down the levels,
/// while a cone of length 2 grows on the graph.
class Levels {
 public:
  /// `sample` has been prepared.
  Levels(Context& context, const Sample& sample, const AnalysisOptions& options);

  Filtration take_filtration() { return std::move(timed_); }
  /// In values. It is negative for a bar that gets no cycle.
  [[nodiscard]] double length_of(double birth, double death) const;
  /// Turns the barcode of that filtration into the sample's.
  void restore(Barcode& barcode) const;

 private:
  [[nodiscard]] double time_of(double height) const;
  [[nodiscard]] bool is_on_way_down(double time) const { return time > static_cast<double>(heights_.size()); }
  [[nodiscard]] double height_at(double time) const;
  void add_cone();
  [[nodiscard]] std::vector<Bar> by_elder_rule(const std::vector<Bar>& merges) const;
  [[nodiscard]] Edge in_graph(Edge edge) const;
  void restore(Bar& bar) const;

  const AnalysisOptions& options_;
  Vertex vertex_count_;
  double sign_;                  ///< a value times this is its *height*, which rises on the way up
  std::vector<double> heights_;  ///< ascending
  std::vector<double> births_;   ///< as times, of the cone's vertices too; infinite beyond the threshold
  std::uint64_t edge_count_ = 0;
  Filtration timed_;
};

}  // namespace dhom::detail::barcodes
