#include <algorithm>
#include <optional>

#include "cli/commands.hpp"
#include "cli/count_barcode.hpp"
#include "cli/log.hpp"
#include "cli/memory_limit.hpp"
#include "cli/progress_display.hpp"
#include "cli/quantities.hpp"
#include "cli/read_options.hpp"
#include "dhom/method.hpp"
#include "jobs/estimate.hpp"
#include "jobs/members.hpp"
#include "support/escape.hpp"
#include "support/json_writer.hpp"
#include "support/memory.hpp"

namespace dhom::detail::cli {
namespace {

/// What a core of a cluster commonly comes with.
constexpr const char* usual_memory_per_rank = "2G";

struct Advice {
  std::uint64_t ranks = 1;
  std::uint64_t bytes_per_rank = 0;
};

/// As many ranks as the job can keep busy, and more if that is what makes it fit.
Advice advise(const Estimate& found, std::uint64_t limit) {
  const std::uint64_t ranks = std::max({found.useful_ranks, found.ranks_to_fit(limit), std::uint64_t{1}});
  return {ranks, found.bytes_per_rank(ranks)};
}

void print_json(const InputGraph& input, const Estimate& found, const Advice& advice) {
  std::string line;
  JsonWriter json(line);
  json.begin_object().member("name", input.name);
  json.member("vertices", input.graph.vertex_count()).member("edges", input.graph.edge_count());
  json.member("triangles", found.triangles).member("squares", found.squares).member("seconds", found.counting_seconds);
  json.member("core_vertices", found.core_vertices).member("core_edges", found.core_edges);
  json.member("schedule", found.schedule).member("memory_bytes", found.bytes_per_rank(1));
  json.member("replicated_bytes", found.replicated_bytes).member("divided_bytes", found.divided_bytes);
  const bool is_known = found.unknown.empty();
  json.member("library_bytes", found.library_bytes).member("least_run_seconds", found.least_seconds);
  json.member("most_run_seconds", is_known ? std::optional(found.most_seconds) : std::nullopt);
  json.member("most_memory_bytes", is_known ? std::optional(found.bytes_per_rank(1)) : std::nullopt);
  if (!is_known) json.member("unknown", found.unknown);
  json.member("suggested_ranks", advice.ranks).member("memory_bytes_per_rank", advice.bytes_per_rank);
  if (!input.warnings.empty()) json.member("warnings", input.warnings);
  json.end_object();
  fmt::print("{}\n", line);
}

void print_summary(const InputGraph& input, const Estimate& found, const Advice& advice) {
  fmt::print("{}: {}, {}\n", terminal_text(input.name), amount_of(input.graph.vertex_count(), "vertex", "vertices"),
             amount_of(input.graph.edge_count(), "edge"));
  fmt::print("  cells   {} and {}, counted in {}\n", amount_of(found.triangles, "triangle"),
             amount_of(found.squares, "square"), duration_text(found.counting_seconds));
  fmt::print("  core    {} and {} after removals that keep the homology\n",
             amount_of(found.core_vertices, "vertex", "vertices"), amount_of(found.core_edges, "edge"));
  const bool is_known = found.unknown.empty();
  const char* const bound = is_known ? "up to " : "";
  fmt::print("  memory  {}{} on one rank; on N ranks, {} + {} / N each{}\n", bound,
             memory::in_words(found.bytes_per_rank(1)), memory::in_words(found.replicated_bytes),
             memory::in_words(found.divided_bytes), is_known ? "" : "; and more that is not known");
  if (is_known) {
    fmt::print("  time    roughly {} to {} on one rank\n", duration_text(found.least_seconds),
               duration_text(found.most_seconds));
  } else {
    fmt::print("  time    at least {} on one rank\n  unknown {}\n", duration_text(found.least_seconds), found.unknown);
  }
  fmt::print("  ranks   {} suggested, with {}{} each{}\n", advice.ranks, bound, memory::in_words(advice.bytes_per_rank),
             is_known ? "" : " or more");
}

struct CountOptions {
  std::vector<std::string> paths;
  ReadOptions read;
  bool json = false;
  Method method;
  std::uint64_t limit = 0;
};

/// Nothing if it printed the help or the version.
std::optional<CountOptions> parse_count_options(const Invocation& invocation) {
  CountOptions options;
  std::uint64_t field = 2;
  bool integers = false;
  bool generators = false;
  std::string per_rank = usual_memory_per_rank;
  Arguments arguments("count", "Count a graph's cells, estimate the memory and time of a run, and suggest ranks.",
                      "For a barcode:  dhom-mpi count persist INPUT [the options of persist]");
  arguments.required("GRAPH", options.paths, "Graph files in any common format, or - for standard input");
  arguments.flag("--json", options.json, "Print a JSON line for each graph");
  arguments.option("--field", field, "The field of the planned run (default: 2)");
  arguments.flag("--integers", integers, "The planned run is over the integers");
  arguments.flag("--generators", generators, "The planned run writes all generators");
  arguments.option("--max-degree", options.method.max_degree,
                   "The last degree of the planned run, from 0 to 5 (default: 2)");
  arguments.option("--memory-limit", per_rank, "The memory of each rank in the planned run (default: 2G)");
  add_read_options(arguments, options.read);
  ThresholdOptions threshold(arguments);
  if (!arguments.parse(invocation)) return std::nullopt;
  options.read.threshold = threshold.threshold();
  if (integers && arguments.was_given("--field")) fail(ExitStatus::bad_input, "--integers does not go with --field");
  options.method.pipeline.field = integers ? the_integers : PrimeField(field).characteristic();
  if (generators) options.method.pipeline.generators = every_generator;
  if (options.method.max_degree > last_degree)
    fail(ExitStatus::bad_input, "--max-degree: runs to degree {} can be estimated, but not {}", last_degree,
         options.method.max_degree);
  options.limit = parse_bytes(per_rank, "--memory-limit");
  return options;
}

/// Collective.
void count_one(Cluster& cluster, const CountOptions& options, InputGraph input) {
  broadcast_graph(cluster, input.graph);
  Method method = options.method;
  method.pipeline.labels = &input.labels;
  const Estimate found = estimate_run(cluster, input.graph, method);
  if (!cluster.is_root()) return;
  const Advice advice = advise(found, options.limit);
  if (options.limit != 0 && advice.bytes_per_rank > options.limit)
    log::warning("{}: no number of ranks fits in {} each", terminal_text(input.name), memory::in_words(options.limit));
  log::make_way();
  (options.json ? print_json : print_summary)(input, found, advice);
}

}  // namespace

ExitStatus run_count(const Invocation& invocation) {
  Cluster& cluster = invocation.cluster;
  if (!invocation.words.empty() && invocation.words[0] == "persist")
    return count_barcode({cluster, {invocation.words.begin() + 1, invocation.words.end()}, invocation.command_line});
  const std::optional<CountOptions> options = parse_count_options(invocation);
  if (!options) return ExitStatus::done;
  limit_memory(cluster, {});
  std::optional<ProgressDisplay> display;
  if (const auto style = progress_style("auto"); style && cluster.is_root())
    display.emplace(cluster.context(), *style, 2);
  Members members(options->paths, options->read, {}, log::as_sink());
  ExitStatus status = ExitStatus::done;
  while (true) {
    std::optional<Member> member = cluster.is_root() ? members.next() : std::nullopt;
    if (member && !member->input.error.empty()) {
      log::write(log::Level::error, member->input.error);
      status = ExitStatus::bad_input;
      continue;
    }
    if (!cluster.any(member.has_value())) return status;
    count_one(cluster, *options, member ? std::move(member->input) : InputGraph{});
  }
}

}  // namespace dhom::detail::cli
