#include "cli/persist/persist_options.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cli/persist/samples.hpp"
#include "cli/persist/value_options.hpp"
#include "cli/staged_file.hpp"
#include "formats/source.hpp"
#include "persistence/values/metrics.hpp"
#include "support/words.hpp"
#include "system/job_host.hpp"

namespace dhom::detail::cli {
namespace {

constexpr const char* persist_footer = R"(Formats, besides those of graphs:
  distance        a square matrix
  lower-distance  the triangle below its diagonal, row by row (upper-distance: above)
  point-cloud     a point in each row
  series          a variable in each column, at the distance 1 - r
  sparse          two indices from 0 and a distance in each row
  dipha, binary   DIPHA's matrix; the lower triangle as 32-bit floats

Examples:
  dhom-mpi persist --format point-cloud --threshold 1.8 points.csv --plot points.svg
  dhom-mpi persist correlations.csv --weights complement --json
  mpirun -n 8 dhom-mpi persist network.graphml --weight strength --weights inverse
  dhom-mpi persist molecules.g6 --vertex-values degree --extended --csv bars.csv
  dhom-mpi persist returns.csv --format series --window 60 --step 5 --null 99 --plot course.svg)";

/// CLI11 would take the input after a bare --generators for its value, so the count is taken out here.
std::uint64_t take_count_of_generators(std::vector<std::string>& words) {
  constexpr std::string_view joined = "--generators=";
  const auto is_count = [](std::string_view text) { return whole_number(text).has_value(); };
  for (std::size_t i = 0; i < words.size() && words[i] != "--"; ++i) {
    std::string count;
    std::error_code unknown;
    if (words[i].starts_with(joined) && is_count(words[i].substr(joined.size()))) {
      count = std::exchange(words[i], "--generators").substr(joined.size());
    } else if (words[i] == "--generators" && i + 1 < words.size() && is_count(words[i + 1]) &&
               !std::filesystem::exists(words[i + 1], unknown)) {
      count = words[i + 1];
      words.erase(words.begin() + static_cast<std::ptrdiff_t>(i + 1));
    } else {
      continue;
    }
    const std::int64_t longest = whole_number(count).value_or(0);
    if (longest < 1)
      fail(ExitStatus::bad_input, "--generators is {}, but must be at least 1, or have no number", count);
    return static_cast<std::uint64_t>(longest);
  }
  return 0;
}

void declare_analysis(Arguments& arguments, BarcodeSettings& settings) {
  AnalysisOptions& analysis = settings.analysis;
  arguments.option(
      "--vertex-values", settings.vertex_values,
      "Let each vertex enter at a value: from a file of labels and values, an attribute, 'diagonal' or 'degree'");
  arguments.option("--vertex-column", settings.vertex_column, "Which column of that file, if it has several");
  arguments.flag("--superlevel", analysis.superlevel, "Go from the greatest vertex value down");
  arguments.flag("--extended", analysis.extended,
                 "Extended persistence: up the vertex values and down again, so that every bar ends");
  arguments.flag("--unweighted", analysis.ignores_weights,
                 "With --vertex-values or --metric shortest-path, ignore the weights");
  arguments.option("--neighbours,--neighbors", analysis.thinning.neighbours, "Join each point only to so many nearest");
  arguments.option("--epsilon", analysis.thinning.epsilon,
                   "Let the bars' ends be off by a factor 1 + E, which saves most pairs of a large cloud");
  arguments.option("--n-perm", analysis.thinning.n_perm,
                   "Use only so many points, each the farthest from those before");
  arguments.option("--window", settings.windows.length, "A barcode for each stretch of so many rows of a table");
  arguments.option("--step", settings.windows.step, "The rows from one window to the next (default: 1)");
  arguments.option("--null", analysis.twins,
                   "Compare the longest bars with those of so many random twins of the input");
  arguments.option("--seed", analysis.seed, "For the twins (default: 1)");
  arguments.flag("--pairs", settings.has_pairs,
                 "Also give the edge or vertex that enters at each bar's birth and death");
  arguments.flag("--generators", analysis.barcode.wants_cycles,
                 "Also give a cycle for each bar; with a number N, only for the N longest of each degree");
  for (const auto& [option, name] : {std::pair{"--vertex-values", "FILE|NAME"},
                                     {"--vertex-column", "COLUMN"},
                                     {"--neighbours", "K"},
                                     {"--epsilon", "E"},
                                     {"--n-perm", "N"},
                                     {"--window", "W"},
                                     {"--step", "S"},
                                     {"--null", "N"},
                                     {"--seed", "S"}})
    arguments.name_value(option, name);
}

void settle_analysis(const Arguments& arguments, PersistOptions& options) {
  BarcodeSettings& settings = options.settings;
  AnalysisOptions& analysis = settings.analysis;
  if (arguments.was_given("--vertex-values"))
    analysis.vertex_values = settings.vertex_values == "degree" ? ValueSource::degrees : ValueSource::given;
  analysis.shortest_paths = options.filtration.metric == "shortest-path";
  if (analysis.shortest_paths) options.filtration.metric.clear();
  if (!options.filtration.metric.empty()) metric_named(options.filtration.metric);
  settings.reading = reading_words(options.filtration);
  for (const auto& [name, value] : {std::pair{"--window", settings.windows.length},
                                    {"--step", settings.windows.step},
                                    {"--null", analysis.twins}}) {
    if (arguments.was_given(name) && value == 0) fail(ExitStatus::bad_input, "{} is 0, but must be at least 1", name);
  }
  if (analysis.twins > most_twins)
    fail(ExitStatus::bad_input, "--null is {}, but at most {}", analysis.twins, most_twins);
  if (arguments.was_given("--step") && !settings.has_windows()) fail(ExitStatus::bad_input, "--step needs --window");
  if (settings.ratio != 1 && (analysis.has_vertex_values() || analysis.twins > 0))
    fail(ExitStatus::bad_input, "--ratio does not go with {}", analysis.twins > 0 ? "--null" : "--vertex-values");
  if (settings.ratio > 1 && analysis.barcode.longest > 0)
    fail(ExitStatus::bad_input, "--ratio and the number after --generators both choose bars; give one of them");
  analysis.thinning.check(wording_of({}));
  check_options(analysis, as_option);
}

void refuse_persist_nonsense(const Arguments& arguments, const PersistOptions& options, std::uint64_t max_degree) {
  if (!arguments.was_given("INPUT") && system::has_terminal_input()) {
    fail(ExitStatus::bad_input,
         "no input was given.\nUsage: [mpirun -n N] dhom-mpi persist INPUT [--format FORMAT] [--plot FILE.svg]\n"
         "See:   dhom-mpi persist --help");
  }
  for (const auto& [name, value] : {std::pair<const char*, std::string>{"INPUT", std::ranges::min(options.inputs)},
                                    {"--vertex-values", options.settings.vertex_values},
                                    {"--output", options.result.string()},
                                    {"--csv", options.csv},
                                    {"--plot", options.plot}}) {
    if (arguments.was_given(name) && value.empty()) fail(ExitStatus::bad_input, "{}: the path is empty", name);
  }
  if (max_degree > 2) fail(ExitStatus::bad_input, "--max-degree (--dim) is {}, but barcodes go up to 2", max_degree);
  if (!(options.settings.ratio >= 0 && std::isfinite(options.settings.ratio)))
    fail(ExitStatus::bad_input, "--ratio is {}, but must be a finite number, and not negative", options.settings.ratio);
  refuse_result_on_standard_output(options.result);
  if ((options.json ? 1 : 0) + (options.csv == "-" ? 1 : 0) + (options.plot == "-" ? 1 : 0) > 1)
    fail(ExitStatus::bad_input, "only one of --json, --csv - and --plot - can have standard output");
  check_plot_name(options.plot);
}

}  // namespace

void check_plot_name(const std::string& path) {
  if (is_one_of(formats::extension_of(path), {"png", "pdf", "jpg", "jpeg", "eps", "gif", "tif", "tiff"}))
    fail(ExitStatus::bad_input, "--plot {}: the picture is SVG, so name it .svg; rsvg-convert makes others of it",
         path);
}

std::optional<PersistOptions> parse_persist_options(const Invocation& invocation) {
  PersistOptions options;
  BarcodeOptions& barcode = options.settings.analysis.barcode;
  std::string output;
  std::string shard;
  std::uint64_t max_degree = 2;
  JobArguments job;
  Arguments arguments("persist",
                      "Compute the barcode of persistent discrete homology: every threshold at once. "
                      "It takes Ripser's command lines, and prints in Ripser's layout.",
                      persist_footer);
  arguments.option(
      "INPUT", options.inputs,
      "A graph, distances, points or series; or many, in one file or several (default: - for standard input)");
  arguments.option("--max-degree,--dim", max_degree, "The last degree: 0, 1 or 2 (default)");
  arguments.option("--threshold", barcode.threshold, "Edges of a greater distance never enter");
  arguments.option("--ratio", options.settings.ratio, "Keep only the bars with death / birth above this");
  arguments.option("--field,--modulus", barcode.field,
                   "The coefficients' field, by its size: a prime below 2^31 (default: 2)");
  declare_analysis(arguments, options.settings);
  arguments.option("--shard", shard,
                   "Answer only every N-th member or window, from number I on; merge joins the results");
  arguments.option("-o,--output", output, "The result file (default: NAME.dhom.h5 in the current folder)");
  arguments.flag("--json", options.json, "Print a JSON object, or a line for each member or window");
  arguments.option("--csv", options.csv, "Also write a row for each bar to this file, or - to print them");
  arguments.option("--plot", options.plot,
                   "Draw the diagram, the barcode and the Betti curves, or windows against time, in this SVG file");
  add_filtration_options(arguments, options.filtration);
  job.declare(arguments);
  for (const char* option : {"INPUT", "--output", "--csv", "--plot"}) arguments.name_value(option, "FILE");
  for (const auto& [option, name] :
       {std::pair{"--dim", "K"}, {"--threshold", "T"}, {"--ratio", "R"}, {"--field", "P"}, {"--shard", "I/N"}})
    arguments.name_value(option, name);
  Invocation spelled = with_format_spelled_out(invocation);
  barcode.longest = take_count_of_generators(spelled.words);
  if (!arguments.parse(spelled)) return std::nullopt;

  if (options.inputs.empty()) options.inputs = {"-"};
  if (arguments.was_given("--shard")) options.shard = parse_shard(shard);
  options.result = arguments.was_given("--output") ? output : default_result_name(options.inputs[0], options.shard);
  refuse_persist_nonsense(arguments, options, max_degree);
  barcode.max_degree = static_cast<int>(max_degree);
  barcode.field = PrimeField(barcode.field).characteristic();
  settle_analysis(arguments, options);
  options.job = job.settle(arguments, invocation.cluster, options.result);
  options.can_do_without_files = !arguments.was_given("--output") && !arguments.was_given("--work-dir") &&
                                 !options.job.keep_blocks && !options.shard && invocation.cluster.is_alone();
  return options;
}

}  // namespace dhom::detail::cli
