#include "cli/compute_options.hpp"

#include <algorithm>
#include <array>

#include "cli/commands.hpp"
#include "cli/read_options.hpp"
#include "export/shapes/shape_file.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::cli {
namespace {

constexpr const char* statuses_help = R"(
Exit status:
  0    done
  1    an internal or I/O failure
  2    bad usage or input
  3    the job is too large, or the memory limit too small
  4    a certificate or a universality test does not hold
  75   stopped on SIGUSR1 with the work saved; the same command resumes
  130  ended by SIGINT (143: by SIGTERM)

Examples:
  dhom-mpi generate greene-sphere -o sphere.txt && dhom-mpi sphere.txt
  mpirun -n 8 dhom-mpi network.csv --field 3 --json
  nauty-geng -c 8 | dhom-mpi - --csv census.csv)";

constexpr std::array<std::pair<const char*, const char*>, 11> value_names = {{{"GRAPH", "FILE"},
                                                                              {"--output", "FILE"},
                                                                              {"--csv", "FILE"},
                                                                              {"--shapes", "FILE"},
                                                                              {"--field", "P"},
                                                                              {"--generators", "[N]"},
                                                                              {"--max-degree", "K"},
                                                                              {"--relative", "SUBGRAPH"},
                                                                              {"--null", "N"},
                                                                              {"--shard", "I/N"},
                                                                              {"--seed", "S"}}};

/// The options that need more than copying, as they were typed.
struct Typed {
  std::string output;
  std::uint64_t field = 2;
  bool integers = false;
  std::string method = "shapes";
  std::string columns = "spanning";
  std::string schedule = "auto";
  std::string shapes;
  std::string generators;
  std::string shard;
  JobArguments job;
};

std::string footer() {
  std::string text = "Other commands (dhom-mpi COMMAND --help):\n";
  for (const Command& command : commands().subspan(1))
    text += fmt::format("  {:9} {}\n", command.name, command.summary);
  return text + statuses_help;
}

void declare(Arguments& arguments, Typed& typed, ComputeOptions& options) {
  arguments.option("GRAPH", options.inputs, "Graph files in any common format, or - for standard input");
  arguments.option("-o,--output", typed.output, "The result file (default: NAME.dhom.h5 in the current folder)");
  arguments.flag("--json", options.output.json, "Print a JSON line for each graph");
  arguments.option("--csv", options.output.csv, "Also write a table for spreadsheets to this file, or - to print it");
  arguments.option("--field", typed.field, "The coefficients' field, by its size: a prime below 2^31 (default: 2)");
  arguments.flag("--integers", typed.integers, "Find the groups over the integers, with their torsion");
  arguments.option(
      "--generators", typed.generators,
      "Also write a basis of each group from H1 on, with dual cocycles; if a number follows, that many of each");
  arguments.choice("--method", typed.method, {"shapes", "cubical"},
                   "The basic shapes (default), or the singular definition");
  arguments.option("--max-degree", options.method.max_degree,
                   "The last degree, from 0 to 5 (default: 2); 4 and 5 need a graph with no triangle and no K2,3");
  arguments.option("--relative", options.relative, "Find the homology of the pair, up to degree 3");
  arguments.option("--null", options.method.twin_count,
                   "Also answer N random graphs with the same degrees, for a mean, a deviation and a p-value");
  arguments.option("--shapes", typed.shapes,
                   "A universal list from dhom-mpi shapes, in place of the five basic shapes");
  arguments.choice("--columns", typed.columns, {"spanning", "all"},
                   "A spanning subset of the columns (default), or the whole matrices");
  arguments.option("--shard", typed.shard,
                   "Answer every Nth graph, after skipping I; dhom-mpi merge joins the results");
  add_read_options(arguments, options.read);
  typed.job.declare(arguments);
  arguments.option("--seed", options.method.pipeline.seed, "For the randomised steps (default: 1)");
  arguments.choice("--schedule", typed.schedule, {"auto", "exhaustive", "waves"},
                   "For experts: how columns are found (default: by an estimate)");
  for (const auto& [option, name] : value_names) arguments.name_value(option, name);
}

/// The count after --generators is optional, so only a number is taken for it: "--generators graph.txt" names a graph.
void settle_generators(std::vector<std::string>& words) {
  for (std::size_t i = 0; i < words.size() && words[i] != "--"; ++i) {
    if (words[i] != "--generators") continue;
    const std::string_view next = i + 1 < words.size() ? std::string_view(words[i + 1]) : "";
    if (next != "all" && !real_number(next)) words[i] += "=all";
  }
}

std::uint64_t parse_generators(const std::string& text) {
  if (text == "all") return every_generator;
  if (const std::uint64_t count = count_in(text).value_or(0); count > 0) return count;
  fail(ExitStatus::bad_input, "--generators: '{}' is not a positive whole number", terminal_text(text));
}

/// What only a command line can get wrong. `Method::check` has the rest.
void refuse_nonsense(const Arguments& arguments, const Typed& typed, const ComputeOptions& options) {
  if (options.inputs.empty()) {
    fail(ExitStatus::bad_input,
         "no graph was given.\nUsage: [mpirun -n N] dhom-mpi GRAPH... [-o RESULT.h5] [--field P] [--json]\n"
         "Try:   dhom-mpi generate greene-sphere | dhom-mpi -\nSee:   dhom-mpi --help");
  }
  if (std::ranges::count(options.inputs, "-") + (options.relative == "-" ? 1 : 0) > 1)
    fail(ExitStatus::bad_input, "standard input can be read only once");
  if (std::ranges::count(options.inputs, "") > 0) fail(ExitStatus::bad_input, "a graph's file name is empty");
  for (const auto& [name, value] : {std::pair{"--output", typed.output},
                                    {"--csv", options.output.csv},
                                    {"--shapes", typed.shapes},
                                    {"--relative", options.relative}}) {
    if (arguments.was_given(name) && value.empty()) fail(ExitStatus::bad_input, "{}: the path is empty", name);
  }
  if (typed.integers && arguments.was_given("--field"))
    fail(ExitStatus::bad_input, "--field and --integers both choose the coefficients");
  if (arguments.was_given("--null") && options.method.twin_count == 0)
    fail(ExitStatus::bad_input, "--null: the number of twins must be positive");
  if (!options.relative.empty() && arguments.was_given("--keep-blocks"))
    fail(ExitStatus::bad_input, "--keep-blocks does not go with --relative, whose blocks are those of a larger graph");
  for (const char* name : {"--shapes", "--columns", "--schedule", "--keep-blocks"}) {
    if (typed.method == "cubical" && arguments.was_given(name))
      fail(ExitStatus::bad_input, "{} does not go with --method cubical", name);
  }
  if (typed.columns == "all" && typed.schedule != "auto") {
    fail(ExitStatus::bad_input, "--schedule does not go with --columns all, which takes no shortcut");
  }
}

Schedule schedule_of(const Typed& typed) {
  if (typed.columns == "all") return Schedule::whole;
  if (typed.schedule == "auto") return Schedule::automatic;
  return typed.schedule == "waves" ? Schedule::waves : Schedule::exhaustive;
}

}  // namespace

std::optional<ComputeOptions> parse_compute_options(const Invocation& invocation) {
  Typed typed;
  ComputeOptions options;
  Arguments arguments("", "Compute the discrete (cubical) homology of graphs. It runs alone, or under mpirun.",
                      footer());
  declare(arguments, typed, options);
  ThresholdOptions threshold(arguments);
  Invocation settled = invocation;
  settle_generators(settled.words);
  if (!arguments.parse(settled)) return std::nullopt;
  options.read.threshold = threshold.threshold();
  refuse_nonsense(arguments, typed, options);

  PipelineOptions& pipeline = options.method.pipeline;
  options.method.cubical = typed.method == "cubical";
  pipeline.field = typed.integers ? the_integers : PrimeField(typed.field).characteristic();
  pipeline.schedule = schedule_of(typed);
  if (arguments.was_given("--generators")) pipeline.generators = parse_generators(typed.generators);
  if (arguments.was_given("--shard")) options.shard = parse_shard(typed.shard);
  options.method.is_relative = !options.relative.empty();
  if (options.method.is_relative) options.other_inputs.push_back(options.relative);
  // An empty list stands in, so that the options are judged before the file is.
  if (!typed.shapes.empty()) pipeline.shapes = std::make_shared<const ShapeList>();
  options.method.check(Caller::program);
  options.output.result = typed.output.empty() ? default_result_name(options.inputs[0], options.shard) : typed.output;
  options.job = typed.job.settle(arguments, invocation.cluster, options.output.result);
  if (!typed.shapes.empty()) {
    pipeline.shapes = std::make_shared<const ShapeList>(read_universal_list(typed.shapes, pipeline.field));
    options.other_inputs.push_back(typed.shapes);
  }
  return options;
}

}  // namespace dhom::detail::cli
