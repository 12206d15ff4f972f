#include <algorithm>
#include <cmath>

#include "cli/cycle_text.hpp"
#include "cli/log.hpp"
#include "cli/persist/barcode_text.hpp"
#include "cli/persist/persist_options.hpp"
#include "cli/persist/stored_bars.hpp"
#include "cli/quantities.hpp"
#include "cli/text_file.hpp"
#include "support/escape.hpp"

namespace dhom::detail::cli {
namespace {

/// The one asked for, or else the last that has a bar.
std::size_t degree_to_show(const BarcodeRecord& record, const ShowOptions& options) {
  const std::vector<std::vector<Bar>>& diagrams = record.finding.barcode.diagrams;
  std::size_t degree = options.degree.empty() ? diagrams.size() - 1 : std::stoul(options.degree);
  if (degree >= diagrams.size())
    fail(ExitStatus::bad_input, "{}: its barcode stops at degree {}", options.result, diagrams.size() - 1);
  while (options.degree.empty() && degree > 0 && diagrams[degree].empty()) --degree;
  return degree;
}

void show_all_cycles(const BarcodeRecord& record, const ShowOptions& options) {
  const std::size_t degree = degree_to_show(record, options);
  const std::vector<Bar>& bars = record.finding.barcode.diagrams[degree];
  std::vector<NamedCycle> cycles;
  for (std::size_t i = 0; i < bars.size(); ++i) {
    if (!bars[i].cycle.empty()) cycles.push_back({fmt::format("H{} cycle {}", degree, i), &bars[i].cycle});
  }
  export_cycles(cycles, *record.labels, options);
}

void show_one_bar(const BarcodeSettings& settings, const BarcodeRecord& record, const ShowOptions& options) {
  const std::size_t degree = degree_to_show(record, options);
  const std::vector<Bar>& bars = record.finding.barcode.diagrams[degree];
  const auto is_shorter = [](const Bar& a, const Bar& b) {
    return std::pair(!a.cycle.empty(), std::abs(a.death - a.birth)) <
           std::pair(!b.cycle.empty(), std::abs(b.death - b.birth));
  };
  const auto longest = static_cast<std::size_t>(std::max_element(bars.begin(), bars.end(), is_shorter) - bars.begin());
  const std::size_t index = options.cycle.value_or(longest);
  if (index >= bars.size()) {
    fail(ExitStatus::bad_input, "{}: it has no cycle {} of degree {}: {}", options.result, index, degree,
         bars.empty() ? "it has none" : fmt::format("they are numbered from 0 to {}", bars.size() - 1));
  }
  const Bar& bar = bars[index];
  if (bar.cycle.empty()) {
    fail(ExitStatus::bad_input, "{}: bar {} of degree {} has no cycle, since it is {}", options.result, index, degree,
         bar.kind == BarKind::relative ? "relative" : "not among the longest");
  }
  const std::string title = fmt::format("H{} cycle {}", degree, index);
  if (options.exports()) export_cycle(bar.cycle, *record.labels, title, options);
  if (options.dot == "-" || options.graphml == "-") return;
  const Certificate names = names_in(settings, record);
  if (!options.json)
    return fmt::print("{}, from {} to {}:\n{}", title, bar.birth, bar.death,
                      chain_lines(bar.cycle, names, static_cast<unsigned>(degree)));
  std::string line;
  JsonWriter json(line);
  write_bar_with_cycle(json, bar, degree, index, names);
  fmt::print("{}\n", line);
}

void show_many_bars(const BarcodeResult& result, const ShowOptions& options) {
  if (!options.json) fmt::print("{}", bars_table_heading(result.settings));
  for (const BarcodeRecord& record : result.records) {
    if (!record.finding.error.empty()) {
      log::warning("{}", terminal_text(record.finding.error));
    } else {
      fmt::print("{}", options.json ? bars_json_line(result, record) : bars_table_row(result.settings, record));
    }
  }
}

}  // namespace

void show_bars(const hdf5::File& file, const ShowOptions& options) {
  if (options.cocycles) fail(ExitStatus::bad_input, "{}: a barcode holds no cocycles", options.result);
  check_plot_name(options.plot);
  const BarcodeResult result = read_barcode_result(file, options.result, ExitStatus::bad_input);
  const BarcodeSettings& settings = result.settings;
  if (result.is_many && options.needs_cycles())
    fail(ExitStatus::bad_input, "{}: it holds many barcodes; --json prints their bars and cycles", options.result);
  for (const std::string& warning : read_warnings(file)) log::warning("{}", terminal_text(warning));
  if (!options.plot.empty()) write_text_file(options.plot, bars_svg(result));
  if (options.cycle || options.exports() || options.all) {
    if (!settings.analysis.barcode.wants_cycles)
      fail(ExitStatus::bad_input, "{}: it holds no cycles; compute it with --generators", options.result);
    return options.all ? show_all_cycles(result.records[0], options)
                       : show_one_bar(settings, result.records[0], options);
  }
  if (!options.plot.empty() && !options.json) return;
  if (result.is_many || options.json) return show_many_bars(result, options);
  const BarcodeRecord& record = result.records[0];
  const Barcode& barcode = record.finding.barcode;
  const std::size_t last = options.degree.empty() ? barcode.diagrams.size() - 1 : degree_to_show(record, options);
  const std::string text = bars_text(settings, record, options.degree.empty() ? 0 : last, last);
  fmt::print("{}: a barcode over F_{}\n  input    {}\n  edges    {}, {} to {:g}\n  command  {}\n{}{}",
             terminal_text(record.name), settings.analysis.barcode.field, terminal_text(result.how_read),
             grouped(barcode.edges_used), settings.analysis.superlevel ? "down" : "up", barcode.last_value,
             terminal_text(file.text_attribute("command")),
             result.threads == 0 ? "" : fmt::format("  threads  {}\n", result.threads), text);
}

}  // namespace dhom::detail::cli
