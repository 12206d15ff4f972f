#include "cli/persist/barcode_text.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "cli/cycle_text.hpp"
#include "export/plots/barcode_plot.hpp"
#include "persistence/values/pairs.hpp"

namespace dhom::detail::cli {
namespace {

/// Ten digits hide the noise of rounding, unless that is all there is to the bar.
std::string interval_text(const Bar& bar) {
  if (std::isinf(bar.death)) return fmt::format(" [{:.10g}, )\n", bar.birth);
  if (bar.death - bar.birth < 2e-9 * bar.death) return fmt::format(" [{},{})\n", bar.birth, bar.death);
  return fmt::format(" [{:.10g},{:.10g})\n", bar.birth, bar.death);
}

/// Components by rising death, and other bars by falling birth.
std::vector<std::size_t> in_ripser_order(const std::vector<Bar>& bars, std::size_t degree) {
  std::vector<std::size_t> order(bars.size());
  std::iota(order.begin(), order.end(), 0);
  if (degree > 0) std::reverse(order.begin(), order.end());
  return order;
}

}  // namespace

std::string ripser_heading(const InputFiltration& input, double threshold) {
  const std::uint64_t n = input.filtration.vertex_count;
  if (input.is_graph)
    return fmt::format("sparse distance matrix with {} points and {}/{} entries\n", n, input.filtration.edges.size(),
                       n * (n - 1) / 2);
  std::string text;
  if (input.dimension > 0) text = fmt::format("point cloud with {} points in dimension {}\n", n, input.dimension);
  if (input.dimension > 0 && std::isfinite(threshold)) return text;
  const ValueSummary values = summarise_values(input.filtration, threshold);
  text += n > 1 && std::isfinite(values.least)
              ? fmt::format("value range: [{:g},{:g}]\n", values.least, values.greatest)
              : "value range: [0,0]\n";
  if (std::isfinite(threshold)) {
    return text + fmt::format("sparse distance matrix with {} points and {}/{} entries\n", n,
                              values.edges_within_threshold, n * (n - 1) / 2);
  }
  return text + fmt::format("distance matrix with {} points, using threshold at enclosing radius {:g}\n", n,
                            values.enclosing_radius);
}

std::string bars_text(const BarcodeRecord& record, std::size_t first_degree, std::size_t last_degree) {
  const Certificate names{record.labels, record.field, {}};
  std::string text;
  for (std::size_t degree = first_degree; degree <= last_degree; ++degree) {
    text += fmt::format("persistence intervals in dim {}:\n", degree);
    const std::vector<Bar>& bars = record.barcode.diagrams[degree];
    for (const std::size_t i : in_ripser_order(bars, degree)) {
      text += interval_text(bars[i]);
      if (record.has_cycles)
        text += fmt::format("  cycle {}:\n{}", i, chain_lines(bars[i].cycle, names, static_cast<unsigned>(degree)));
    }
  }
  return text;
}

void write_bar_with_cycle(JsonWriter& json, const Bar& bar, std::size_t degree, std::size_t index,
                          const Certificate& names) {
  json.begin_object().member("degree", degree).member("index", index);
  json.member("birth", bar.birth).member("death", bar.death).key("cycle");
  write_chain(json, bar.cycle, names, static_cast<unsigned>(degree));
  json.end_object();
}

void write_barcode_members(JsonWriter& json, const BarcodeRecord& record) {
  const std::vector<std::vector<Bar>>& diagrams = record.barcode.diagrams;
  json.member("name", record.name).member("vertices", record.vertices).member("edges", record.barcode.edges_used);
  json.member("field", record.field).member("threshold", record.threshold).member("ratio", record.ratio);
  json.member("last_value", record.barcode.last_value).key("diagrams").begin_list();
  for (const std::vector<Bar>& diagram : diagrams) {
    json.begin_list();
    for (const Bar& bar : diagram) json.begin_list().value(bar.birth).value(bar.death).end_list();
    json.end_list();
  }
  json.end_list();
  if (record.has_cycles) {
    const Certificate names{record.labels, record.field, {}};
    json.key("generators").begin_list();
    for (std::size_t degree = 0; degree < diagrams.size(); ++degree) {
      for (std::size_t i = 0; i < diagrams[degree].size(); ++i)
        write_bar_with_cycle(json, diagrams[degree][i], degree, i, names);
    }
    json.end_list();
  }
  json.member("warnings", record.warnings).member("seconds", record.seconds);
  json.member("resumed_seconds", record.barcode.resumed_seconds);
}

std::string bars_csv(const BarcodeRecord& record) {
  std::string text = "degree,birth,death\n";
  for (std::size_t degree = 0; degree < record.barcode.diagrams.size(); ++degree) {
    for (const Bar& bar : record.barcode.diagrams[degree])
      text += fmt::format("{},{},{}\n", degree, bar.birth, bar.death);
  }
  return text;
}

std::string bars_svg(const BarcodeRecord& record) {
  std::string title = fmt::format("{}: persistent discrete homology mod {}", record.name, record.field);
  if (std::isfinite(record.threshold)) title += fmt::format(", up to {:g}", record.threshold);
  if (record.ratio > 1) title += fmt::format(", bars with death / birth > {:g}", record.ratio);
  return barcode_plot(record.barcode, record.threshold, title);
}

}  // namespace dhom::detail::cli
