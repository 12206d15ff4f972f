#include "cli/count_barcode.hpp"

#include <optional>
#include <string>

#include "cli/log.hpp"
#include "cli/memory_limit.hpp"
#include "cli/persist/persist_options.hpp"
#include "cli/persist/samples.hpp"
#include "cli/quantities.hpp"
#include "jobs/estimate.hpp"
#include "persistence/analysis/analysis.hpp"
#include "persistence/estimate.hpp"
#include "support/escape.hpp"
#include "support/json_writer.hpp"

namespace dhom::detail::cli {
namespace {

/// With the program's own memory.
BarcodeEstimate estimate_of_sample(Cluster& alone, InputSample& input, const AnalysisOptions& options) {
  complete(input.sample);
  prepare_sample(alone, input.sample, options, wording_of(input.record));
  BarcodeOptions barcode = options.barcode;
  // The engine's threshold is then not the one that was asked for.
  if (options.has_vertex_values()) barcode.threshold = BarcodeOptions().threshold;
  BarcodeEstimate estimate = estimate_barcode(alone.context(), input.sample.filtration, barcode);
  if (estimate.unknown.empty() && (options.twins > 0 || options.extended || options.thinning.is_asked())) {
    estimate.unknown =
        "the figures leave out the twins, the cone of extended persistence, and the search for near pairs";
    estimate.most_seconds.reset();
    estimate.most_bytes.reset();
  }
  if (estimate.most_bytes) *estimate.most_bytes += idle_bytes(alone);
  return estimate;
}

void print_barcode_json(const InputSample& input, const BarcodeEstimate& found) {
  std::string line;
  JsonWriter json(line);
  json.begin_object().member("name", input.record.name);
  json.member("vertices", input.sample.filtration.vertex_count).member("edges", found.edges);
  json.member("least_memory_bytes", found.least_bytes).member("most_memory_bytes", found.most_bytes);
  json.member("least_run_seconds", found.least_seconds).member("most_run_seconds", found.most_seconds);
  if (!found.unknown.empty()) json.member("unknown", found.unknown);
  if (!input.record.warnings.empty()) json.member("warnings", input.record.warnings);
  json.end_object();
  fmt::print("{}\n", line);
}

void print_barcode_summary(const InputSample& input, const BarcodeEstimate& found) {
  fmt::print("{}: {}, up to about {}\n", terminal_text(input.record.name),
             amount_of(input.sample.filtration.vertex_count, "vertex", "vertices"), amount_of(found.edges, "edge"));
  if (found.most_bytes && found.most_seconds) {
    fmt::print("  memory  up to {} on one rank\n", memory::in_words(*found.most_bytes));
    fmt::print("  time    roughly {} to {} on one core\n", duration_text(found.least_seconds),
               duration_text(*found.most_seconds));
    return;
  }
  fmt::print("  memory  at least {} on one rank\n", memory::in_words(found.least_bytes));
  fmt::print("  time    at least {} on one core\n  unknown {}\n", duration_text(found.least_seconds), found.unknown);
}

}  // namespace

ExitStatus count_barcode(const Invocation& invocation) {
  const std::optional<PersistOptions> options = parse_persist_options(invocation);
  if (!options) return ExitStatus::done;
  if (options->settings.has_windows())
    fail(ExitStatus::bad_input, "--window: count cannot estimate windows; give it the rows of one of them");
  if (!invocation.cluster.is_root()) return ExitStatus::done;
  Cluster alone(invocation.cluster.context());
  limit_memory(alone, {});
  std::optional<ProgressDisplay> display;
  if (options->job.progress) display.emplace(alone.context(), *options->job.progress, 2);
  InputSamples samples(options->inputs, options->filtration, options->settings, false);
  ExitStatus status = ExitStatus::done;
  while (std::optional<InputSample> input = samples.next()) {
    if (!input->record.finding.error.empty()) {
      log::write(log::Level::error, input->record.finding.error);
      status = ExitStatus::bad_input;
      continue;
    }
    const BarcodeEstimate found = estimate_of_sample(alone, *input, options->settings.analysis);
    if (const std::uint64_t limit = options->job.memory_limit.value_or(0); limit != 0 && found.least_bytes > limit) {
      log::warning("{}: this cannot fit in {}; --threshold, --neighbours or --epsilon would leave fewer edges",
                   terminal_text(input->record.name), memory::in_words(limit));
    }
    log::make_way();
    (options->json ? print_barcode_json : print_barcode_summary)(*input, found);
  }
  return status;
}

}  // namespace dhom::detail::cli
