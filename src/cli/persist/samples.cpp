#include "cli/persist/samples.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>

#include "cli/log.hpp"
#include "cli/read_options.hpp"
#include "formats/vertex_tables.hpp"
#include "support/escape.hpp"
#include "support/narrow.hpp"
#include "support/words.hpp"

namespace dhom::detail::cli {
namespace {

/// A pipe can be read only once.
std::shared_ptr<const std::string> held_if_pipe(const std::string& path) {
  std::error_code unknown;
  if (path != "-" && !std::filesystem::is_fifo(path, unknown)) return nullptr;
  std::ifstream pipe;
  if (path != "-") pipe.open(path, std::ios::binary);
  return std::make_shared<const std::string>(std::istreambuf_iterator<char>(path == "-" ? std::cin : pipe),
                                             std::istreambuf_iterator<char>());
}

std::vector<double> attribute_values(InputFiltration& input, const std::string& name, const std::string& path) {
  std::string known;
  for (VertexAttribute& attribute : input.attributes) {
    if (attribute.name == name) return std::move(attribute.values);
    known += (known.empty() ? "" : ", ") + cited(attribute.name);
  }
  if (input.filtration.vertex_count == 0) return {};
  fail(
      ExitStatus::bad_input,
      "--vertex-values {}: it is neither a file, nor \"degree\", nor an attribute of the vertices of {}, which have {}",
      terminal_text(name), path, known.empty() ? "none with numbers" : known);
}

}  // namespace

std::string as_option(std::string_view name) {
  std::string option = fmt::format("--{}", name);
  std::replace(option.begin(), option.end(), '_', '-');
  return option;
}

Wording wording_of(const BarcodeRecord& record) {
  Wording wording;
  wording.option = [](std::string_view name, std::string_view value) {
    return fmt::format("{} {}", as_option(name), value);
  };
  wording.vertex = [labels = record.labels](Vertex v) { return cited((*labels)[v]); };
  return wording;
}

InputSamples::InputSamples(std::vector<std::string> paths, FiltrationOptions options, const BarcodeSettings& settings,
                           bool keeps_tables)
    : paths_(std::move(paths)),
      options_(std::move(options)),
      settings_(settings),
      keeps_tables_(keeps_tables && settings.analysis.twins > 0 &&
                    settings.analysis.vertex_values != ValueSource::given) {
  const AnalysisOptions& analysis = settings.analysis;
  std::error_code unknown;
  has_value_file_ = analysis.vertex_values == ValueSource::given &&
                    std::filesystem::exists(settings.vertex_values, unknown) &&
                    !std::filesystem::is_directory(settings.vertex_values, unknown);
  if (!settings.vertex_column.empty() && !has_value_file_)
    fail(ExitStatus::bad_input, "--vertex-column needs a file for --vertex-values");
  options_.allows_no_weights = analysis.needs_no_weights();
  options_.allows_negative = analysis.ignores_weights || (analysis.has_vertex_values() && !analysis.shortest_paths);
  options_.read.keeps_attributes = analysis.vertex_values == ValueSource::given && !has_value_file_;
  if (keeps_tables_ && paths_.size() == 1) options_.read.held = held_if_pipe(paths_[0]);
}

void InputSamples::add_doubt(InputFiltration& input, const std::string& doubt) const {
  if (options_.read.strict) fail(ExitStatus::bad_input, "{} (--strict makes that an error)", doubt);
  input.warnings.push_back(doubt);
}

void InputSamples::add_vertex_values(InputFiltration& input, Sample& sample) const {
  const std::string& source = settings_.vertex_values;
  Vertex& count = input.filtration.vertex_count;
  if (!has_value_file_) {
    sample.vertex_values = attribute_values(input, source, paths_[file_]);
  } else {
    if (position_ > 1)
      fail(ExitStatus::bad_input,
           "--vertex-values {}: a file has the values of one graph; for a collection, name an attribute or \"degree\"",
           source);
    auto table = read_vertex_values(source, input.labels, count, settings_.vertex_column);
    sample.vertex_values = std::move(table.values);
    for (const std::string& doubt : table.warnings) add_doubt(input, doubt);
    if (!table.strangers.empty()) {
      const std::string fault = fmt::format("{}: {} of its labels, such as {}, are not in {}", source,
                                            table.strangers.size(), cited(table.strangers[0].first), paths_[file_]);
      if (!input.is_graph) throw Error(ExitStatus::bad_input, fault);
      add_doubt(input, fault + ", and were taken for vertices without edges");
      Labels labels;
      for (Vertex v = 0; v < count; ++v) labels.names.push_back(input.labels[v]);
      for (const auto& [label, value] : table.strangers) {
        labels.names.push_back(label);
        sample.vertex_values.push_back(value);
      }
      count = narrow<Vertex>(labels.names.size());
      input.labels = std::move(labels);
    }
  }
  for (Vertex v = 0; v < sample.vertex_values.size(); ++v) {
    if (std::isfinite(sample.vertex_values[v])) continue;
    fail(ExitStatus::bad_input, "--vertex-values {}: it gives the vertex {} of {} no finite value",
         terminal_text(source), cited(input.labels[v]), input.name);
  }
}

InputSample InputSamples::sample_of(InputFiltration input, bool is_for_windows) const {
  if (!input.error.empty()) throw Error(ExitStatus::bad_input, input.error);
  Sample sample{.has_weights = input.has_weights, .is_pending = is_for_windows};
  if (settings_.analysis.vertex_values == ValueSource::given) add_vertex_values(input, sample);
  sample.filtration = std::move(input.filtration);
  try {
    for (const std::string& doubt : check_sample(sample, settings_.analysis, as_option)) add_doubt(input, doubt);
    if (keeps_tables_ && input.dimension > 0 && position_ == 2)
      add_doubt(input, "in a collection of tables, --null shuffles the distances, and not the points or series");
  } catch (const Error& error) {
    fail(error.status(), "{}{}: {}", paths_[file_], members_of_file_ > 1 ? ": " + terminal_text(input.name) : "",
         error.what());
  }
  const std::uint64_t count = sample.filtration.vertex_count;
  return {{std::move(input.name),
           position_,
           {},
           std::make_shared<const Labels>(std::move(input.labels)),
           count,
           std::move(input.warnings),
           std::move(input.graph_class)},
          std::move(sample),
          std::move(input.how_read),
          input.dimension,
          input.is_graph,
          input.is_single_precision};
}

std::optional<InputSample> InputSamples::read() {
  for (; file_ < paths_.size(); ++file_, stream_.reset(), members_of_file_ = 0) {
    std::optional<InputFiltration> input;
    try {
      if (!stream_) stream_ = open_filtrations(paths_[file_], options_);
      input = stream_->next();
      if (!input) continue;
      ++position_;
      ++members_of_file_;
      InputSample member = sample_of(*std::exchange(input, InputFiltration{.name = input->name}));
      if (members_of_file_ == 1) {
        log_reading(paths_[file_], {.how_read = member.how_read, .warnings = member.record.warnings});
      } else if (member.record.warnings != last_warnings_) {
        for (const std::string& doubt : member.record.warnings) log::warning("{}", terminal_text(doubt));
      }
      last_warnings_ = member.record.warnings;
      return member;
    } catch (const Error& error) {
      if (error.status() != ExitStatus::bad_input) throw;
      if (input) return InputSample{{input->name, position_, {.error = error.what()}}};
      stream_.reset();
      members_of_file_ = 0;
      return InputSample{{input_name(paths_[file_++]), ++position_, {.error = error.what()}}};
    }
  }
  return std::nullopt;
}

const InputSample* InputSamples::peek() {
  if (read_ahead_.empty()) {
    if (std::optional<InputSample> member = read()) read_ahead_.push_back(std::move(*member));
  }
  return read_ahead_.empty() ? nullptr : &read_ahead_.front();
}

std::optional<InputSample> InputSamples::next() {
  if (peek() == nullptr) return std::nullopt;
  InputSample member = std::move(read_ahead_.front());
  read_ahead_.pop_front();
  return member;
}

std::shared_ptr<const Measurements> InputSamples::table_of(InputMeasurements& input) const {
  const char* const usual = input.are_series ? "correlation" : "euclidean";
  Measurements table{std::move(input.values),
                     input.width,
                     input.are_series ? Vertices::columns : Vertices::rows,
                     metric_named(options_.metric.empty() ? usual : options_.metric),
                     std::nullopt,
                     options_.missing == "skip"};
  if (!options_.weights.empty()) table.weights = weights_named(options_.weights);
  return std::make_shared<const Measurements>(std::move(table));
}

std::optional<InputSample> InputSamples::take_if_single() {
  if (paths_.size() > 1 || peek() == nullptr) return std::nullopt;
  if (std::optional<InputSample> second = read()) {
    if (has_value_file_) throw Error(ExitStatus::bad_input, second->record.finding.error);
    read_ahead_.push_back(std::move(*second));
    return std::nullopt;
  }
  InputSample single = std::move(read_ahead_.front());
  read_ahead_.clear();
  if (!single.record.finding.error.empty()) throw Error(ExitStatus::bad_input, single.record.finding.error);
  if (keeps_tables_ && single.dimension > 0) {
    InputMeasurements input = read_measurements(paths_[0], options_);
    // A window of all rows leaves out the points that reading has.
    single.sample.table = window_of({.table = table_of(input)}, 0, input.rows, wording_of(single.record)).sample.table;
  }
  return single;
}

InputSample InputSamples::whole_table(std::vector<std::string>& row_names) {
  if (paths_.size() > 1) fail(ExitStatus::bad_input, "--window slides over one table, not {}", paths_.size());
  InputMeasurements input = read_measurements(paths_[0], options_);
  input.about.filtration.vertex_count = narrow<Vertex>(input.are_series ? input.width : input.rows);
  InputSample whole = sample_of(std::move(input.about), true);
  log_reading(paths_[0], {.how_read = whole.how_read, .warnings = whole.record.warnings});
  whole.sample.table = table_of(input);
  row_names = std::move(input.row_names);
  return whole;
}

}  // namespace dhom::detail::cli
