#include "cli/persist/barcode_text.hpp"

#include <algorithm>
#include <cmath>

#include "cli/cycle_text.hpp"
#include "export/plots/barcode_plot.hpp"
#include "export/plots/course_plot.hpp"
#include "persistence/clouds/all_pairs.hpp"
#include "persistence/unsaved_step.hpp"
#include "persistence/values/pairs.hpp"
#include "support/escape.hpp"

namespace dhom::detail::cli {
namespace {

/// Ten digits hide the noise of rounding, unless that is all there is to the bar.
std::string interval_text(const Bar& bar) {
  if (std::isinf(bar.death)) return fmt::format(" [{:.10g}, )\n", bar.birth);
  if (std::abs(bar.death - bar.birth) < 2e-9 * std::abs(bar.death))
    return fmt::format(" [{},{})\n", bar.birth, bar.death);
  return fmt::format(" [{:.10g},{:.10g})\n", bar.birth, bar.death);
}

const char* kind_name(const Bar& bar) { return bar_kind_names[static_cast<std::size_t>(bar.kind)]; }

std::vector<std::string> labels_among(Cell vertices, const BarcodeRecord& record) {
  std::vector<std::string> labels;
  for (const Vertex v : corners(vertices)) labels.push_back((*record.labels)[v]);
  return labels;
}

std::vector<std::string> labels_of_ends(Edge edge, const BarcodeRecord& record) {
  return labels_among(std::array{edge.first, edge.second}, record);
}

std::string entering_text(Edge edge, const BarcodeRecord& record) {
  std::string text;
  for (const std::string& label : labels_of_ends(edge, record))
    text += (text.empty() ? "(" : ", ") + terminal_text(label);
  return text + ")";
}

std::string null_of_bars_text(const Finding& finding, const NullSummary& null) {
  std::string text = fmt::format("the longest bar that ends, against {} twins in which {}:\n", null.twins.size(),
                                 twin_description(finding.twin_kind));
  const Statistic observed = longest_finite_bars(finding.barcode);
  for (std::size_t degree = 0; degree < std::min(observed.size(), null.mean.size()); ++degree) {
    text += fmt::format(" dim {}: {:.4g}; twins {:.4g} +- {:.2g}; p = {:.3g}\n", degree, observed[degree],
                        null.mean[degree], null.deviation[degree], null.p[degree]);
  }
  return text;
}

/// A list for each degree, of what `write` makes of its bars.
void write_each_bar(JsonWriter& json, const Barcode& barcode, const std::function<void(const Bar&)>& write) {
  json.begin_list();
  for (const std::vector<Bar>& diagram : barcode.diagrams) {
    json.begin_list();
    for (const Bar& bar : diagram) write(bar);
    json.end_list();
  }
  json.end_list();
}

void write_what_was_asked(JsonWriter& json, const BarcodeSettings& settings) {
  const AnalysisOptions& analysis = settings.analysis;
  json.member("field", analysis.barcode.field).member("threshold", analysis.barcode.threshold);
  json.member("ratio", settings.ratio);
  if (analysis.has_vertex_values())
    json.member("vertex_values", settings.vertex_values).member("superlevel", analysis.superlevel);
  if (analysis.shortest_paths) json.member("metric", "shortest-path");
  if (analysis.ignores_weights) json.member("unweighted", true);
  if (analysis.thinning.neighbours) json.member("neighbours", analysis.thinning.neighbours);
  if (analysis.thinning.epsilon) json.member("epsilon", analysis.thinning.epsilon);
  if (analysis.thinning.n_perm) json.member("n_perm", analysis.thinning.n_perm);
  if (settings.has_windows()) json.member("window", settings.windows.length).member("step", settings.windows.step);
}

void write_bar_lists(JsonWriter& json, const BarcodeSettings& settings, const BarcodeRecord& record) {
  const Barcode& barcode = record.finding.barcode;
  const auto write_ends = [&](const Bar& bar) { json.begin_list().value(bar.birth).value(bar.death).end_list(); };
  write_each_bar(json.key("diagrams"), barcode, write_ends);
  if (settings.analysis.extended) {
    json.key("extended").begin_object();
    for (std::size_t kind = 0; kind < bar_kind_names.size(); ++kind) {
      write_each_bar(json.key(bar_kind_names[kind]), barcode, [&](const Bar& bar) {
        if (static_cast<std::size_t>(bar.kind) == kind) write_ends(bar);
      });
    }
    json.end_object();
  }
  if (settings.has_pairs) {
    const auto write_edge = [&](Edge edge) {
      edge == no_edge ? json.value(nullptr) : json.value(labels_of_ends(edge, record));
    };
    write_each_bar(json.key("birth_edges"), barcode, [&](const Bar& bar) { write_edge(bar.birth_edge); });
    write_each_bar(json.key("death_edges"), barcode, [&](const Bar& bar) { write_edge(bar.death_edge); });
  }
  if (!settings.analysis.barcode.wants_cycles) return;
  const Certificate names = names_in(settings, record);
  json.key("generators").begin_list();
  for (std::size_t degree = 0; degree < barcode.diagrams.size(); ++degree) {
    for (std::size_t i = 0; i < barcode.diagrams[degree].size(); ++i) {
      if (!barcode.diagrams[degree][i].cycle.empty())
        write_bar_with_cycle(json, barcode.diagrams[degree][i], degree, i, names);
    }
  }
  json.end_list();
}

}  // namespace

std::string ripser_heading(Context& context, InputSample& input, const AnalysisOptions& options) {
  Filtration& filtration = input.sample.filtration;
  const std::uint64_t n = filtration.vertex_count;
  const double threshold = options.barcode.threshold;
  if (input.is_graph)
    return fmt::format("sparse distance matrix with {} points and {}/{} entries\n", n, filtration.edges.size(),
                       n * (n - 1) / 2);
  std::string text;
  if (input.dimension > 0) text = fmt::format("point cloud with {} points in dimension {}\n", n, input.dimension);
  if (input.dimension > 0 && std::isfinite(threshold)) return text;
  if (options.thinning.is_asked() || options.needs_no_weights())
    return text.empty() ? fmt::format("distance matrix with {} points\n", n) : text;
  // The range takes a pass over all pairs, which a cloud that is too large to hold them is spared or refused.
  if (filtration.points && 4 * n * n > context.memory.available()) return text;
  barcodes::hold_costly_distances(context, filtration);
  const barcodes::UnsavedStep step(context, "distances");
  const auto watched_row = [&](Vertex v, std::span<double> row) {
    step.advance(static_cast<double>(v) * v / static_cast<double>(n * n));
    filtration.distances_below(v, row);
  };
  const Filtration watched{.vertex_count = filtration.vertex_count, .distances_below = watched_row};
  const ValueSummary values = summarise_values(filtration.distances_below ? watched : filtration, threshold);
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

Certificate names_in(const BarcodeSettings& settings, const BarcodeRecord& record) {
  return {settings.analysis.barcode.wants_cycles ? *record.labels : Labels(),
          static_cast<Scalar>(settings.analysis.barcode.field),
          {}};
}

std::string bars_text(const BarcodeSettings& settings, const BarcodeRecord& record, std::size_t first_degree,
                      std::size_t last_degree) {
  const Certificate names = names_in(settings, record);
  const bool is_extended = settings.analysis.extended;
  std::string text;
  for (std::size_t degree = first_degree; degree <= last_degree; ++degree) {
    text += fmt::format("persistence intervals in dim {}:\n", degree);
    const std::vector<Bar>& bars = record.finding.barcode.diagrams[degree];
    for (std::size_t at = 0; at < bars.size(); ++at) {
      // Ripser has components by rising death, and other bars by falling birth.
      const std::size_t i = degree == 0 || is_extended ? at : bars.size() - 1 - at;
      const Bar& bar = bars[i];
      if (is_extended && (i == 0 || bars[i - 1].kind != bar.kind)) text += fmt::format("{}:\n", kind_name(bar));
      text += interval_text(bar);
      if (settings.has_pairs) {
        text += "  born with " + entering_text(bar.birth_edge, record);
        text += bar.death_edge == no_edge ? "\n" : ", dies with " + entering_text(bar.death_edge, record) + "\n";
      }
      if (!bar.cycle.empty())
        text += fmt::format("  cycle {}:\n{}", i, chain_lines(bar.cycle, names, static_cast<unsigned>(degree)));
    }
  }
  return record.finding.null ? text + null_of_bars_text(record.finding, *record.finding.null) : text;
}

std::string bars_table_heading(const BarcodeSettings& settings) {
  std::string text = fmt::format("{:<24} {:>9}", "name", settings.has_windows() ? "first row" : "vertices");
  for (int degree = 0; degree <= settings.analysis.barcode.max_degree; ++degree) {
    text += fmt::format("  H{} bars    longest", degree);
    if (settings.analysis.twins > 0) text += fmt::format(" {:>7}", "p");
  }
  return text + '\n';
}

std::string bars_table_row(const BarcodeSettings& settings, const BarcodeRecord& record) {
  const Finding& finding = record.finding;
  const bool is_window = settings.has_windows();
  std::string text =
      fmt::format("{:<24} {:>9}", terminal_text(is_window && !record.note.empty() ? record.note : record.name),
                  is_window ? finding.first_row : finding.vertex_count);
  const Statistic longest = longest_finite_bars(finding.barcode);
  for (std::size_t degree = 0; degree < longest.size(); ++degree) {
    text += fmt::format(" {:>8} {:>10.4g}", finding.barcode.diagrams[degree].size(), longest[degree]);
    if (finding.null) text += fmt::format(" {:>7.3g}", finding.null->p[degree]);
  }
  return text + '\n';
}

void write_bar_with_cycle(JsonWriter& json, const Bar& bar, std::size_t degree, std::size_t index,
                          const Certificate& names) {
  json.begin_object().member("degree", degree).member("index", index);
  json.member("birth", bar.birth).member("death", bar.death).key("cycle");
  write_chain(json, bar.cycle, names, static_cast<unsigned>(degree));
  json.end_object();
}

void write_barcode_members(JsonWriter& json, const BarcodeResult& result, const BarcodeRecord& record) {
  const BarcodeSettings& settings = result.settings;
  const Finding& finding = record.finding;
  json.member("name", record.name);
  if (result.is_many) json.member("position", record.position);
  const bool is_window = settings.has_windows();
  if (is_window) json.member("first_row", finding.first_row).member("left_out", labels_among(finding.left_out, record));
  if (result.is_many && !record.note.empty()) json.member(is_window ? "row_name" : "class", record.note);
  json.member("vertices", finding.vertex_count).member("edges", finding.barcode.edges_used);
  write_what_was_asked(json, settings);
  if (settings.analysis.thinning.n_perm) {
    json.member("landmarks", labels_among(finding.landmarks.vertices, record));
    json.member("cover_radius", finding.landmarks.cover_radius);
  }
  json.member("last_value", finding.barcode.last_value);
  write_bar_lists(json, settings, record);
  if (finding.null) {
    json.key("null").begin_object().member("count", finding.null->twins.size());
    for (const auto& [name, part] : null_summary_parts) json.member(name, (*finding.null).*part);
    json.member("observed", longest_finite_bars(finding.barcode)).member("model", twin_description(finding.twin_kind));
    json.member("seed", settings.analysis.seed).end_object();
  }
  json.member("warnings", record.warnings).member("seconds", finding.seconds);
  json.member("resumed_seconds", finding.barcode.resumed_seconds);
  if (result.threads != 0) json.member("threads", result.threads);
}

std::string bars_json_line(const BarcodeResult& result, const BarcodeRecord& record) {
  std::string line;
  JsonWriter json(line);
  write_barcode_members(json.begin_object(), result, record);
  json.end_object();
  return line + '\n';
}

std::string bars_csv(const BarcodeResult& result) {
  const BarcodeSettings& settings = result.settings;
  const bool is_window = settings.has_windows();
  std::string text = fmt::format("{}degree,birth,death{}{}\n",
                                 !result.is_many ? ""
                                 : is_window     ? "first_row,row_name,"
                                                 : "position,name,",
                                 settings.analysis.extended ? ",kind" : "",
                                 settings.has_pairs ? ",birth_source,birth_target,death_source,death_target" : "");
  for (const BarcodeRecord& record : result.records) {
    const std::string member = !result.is_many
                                   ? ""
                                   : fmt::format("{},{},", is_window ? record.finding.first_row : record.position,
                                                 csv_field(is_window ? record.note : record.name));
    for (std::size_t degree = 0; degree < record.finding.barcode.diagrams.size(); ++degree) {
      for (const Bar& bar : record.finding.barcode.diagrams[degree]) {
        text += fmt::format("{}{},{},{}", member, degree, bar.birth, bar.death);
        if (settings.analysis.extended) text += fmt::format(",{}", kind_name(bar));
        for (const Vertex v :
             {bar.birth_edge.first, bar.birth_edge.second, bar.death_edge.first, bar.death_edge.second}) {
          if (settings.has_pairs) text += v == no_vertex ? "," : "," + csv_field((*record.labels)[v]);
        }
        text += '\n';
      }
    }
  }
  return text;
}

std::string bars_svg(const BarcodeResult& result) {
  const BarcodeSettings& settings = result.settings;
  const AnalysisOptions& analysis = settings.analysis;
  const bool is_window = settings.has_windows();
  const std::string name = result.records.empty() || (result.is_many && !is_window)
                               ? fmt::format("{} members", result.records.size())
                               : result.records[0].name;
  std::string title = fmt::format("{}: {} discrete homology mod {}", name,
                                  analysis.extended ? "extended persistent" : "persistent", analysis.barcode.field);
  const double threshold = analysis.barcode.threshold;
  if (std::isfinite(threshold)) title += fmt::format(", {} to {:g}", analysis.superlevel ? "down" : "up", threshold);
  if (settings.ratio > 1) title += fmt::format(", bars with death / birth > {:g}", settings.ratio);
  if (is_window) title += fmt::format(", windows of {} rows", settings.windows.length);
  if (!result.is_many) {
    return barcode_plot(result.records.at(0).finding.barcode,
                        {title, analysis.has_vertex_values() ? "value" : "distance", threshold, analysis.superlevel,
                         analysis.extended});
  }
  std::vector<Moment> moments;
  for (const BarcodeRecord& record : result.records) {
    if (!record.finding.error.empty()) continue;
    moments.push_back({static_cast<double>(is_window ? record.finding.first_row : record.position),
                       is_window ? record.note : "", &record.finding.barcode});
  }
  return course_plot(moments, title, is_window ? "the window's first row" : "position");
}

}  // namespace dhom::detail::cli
