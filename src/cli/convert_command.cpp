#include <filesystem>

#include "cli/commands.hpp"
#include "cli/log.hpp"
#include "cli/read_options.hpp"
#include "export/output.hpp"
#include "export/writers.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::cli {
namespace {

struct Conversion {
  std::string input;
  std::string output;
  std::string format;
  std::optional<std::uint64_t> member;
  ReadOptions read;

  [[nodiscard]] std::string shown_input() const { return input == "-" ? "stdin" : terminal_text(input); }
};

InputGraph accepted(InputGraph graph, const Conversion& job, bool announce) {
  if (!graph.error.empty()) throw Error(ExitStatus::bad_input, graph.error);
  if (announce || !graph.warnings.empty()) log_reading(job.input, graph);
  return graph;
}

InputGraph chosen_member(GraphStream& graphs, const Conversion& job) {
  std::uint64_t count = 0;
  while (auto graph = graphs.next()) {
    if (++count != job.member.value_or(1)) continue;
    if (!job.member && graph->error.empty() && graphs.next()) {
      fail(ExitStatus::bad_input, "{}: holds several graphs; choose one with --member, or write graph6 or sparse6",
           job.shown_input());
    }
    return accepted(std::move(*graph), job, true);
  }
  fail(ExitStatus::bad_input, "{}: holds {}, so there is no --member {}", job.shown_input(), counted(count, "graph"),
       job.member.value_or(1));
}

void convert_all_members(GraphStream& graphs, const Conversion& job) {
  const auto write = job.format == "graph6" ? formats::write_graph6 : formats::write_sparse6;
  std::uint64_t count = 0;
  formats::write_text(job.output, [&](formats::Sink& sink) {
    while (auto graph = graphs.next()) write(sink, accepted(std::move(*graph), job, ++count == 1).graph, {});
  });
  log::info("{}: wrote {} as {}, which keeps no labels", terminal_text(job.output), counted(count, "graph"),
            job.format);
}

void convert(Conversion job) {
  job.format = output_format(job.output, job.format);
  std::error_code missing;
  if (job.input != "-" && std::filesystem::equivalent(job.input, job.output, missing)) {
    fail(ExitStatus::bad_input, "{}: the output would replace the input", terminal_text(job.output));
  }
  const auto graphs = open_graphs(job.input, job.read);
  const bool line_per_graph = job.format == "graph6" || job.format == "sparse6";
  if (line_per_graph && !job.member) return convert_all_members(*graphs, job);
  const InputGraph input = chosen_member(*graphs, job);
  write_graph(job.output, job.format, input.graph, input.labels);
  log::info("{}: wrote {}{}", terminal_text(job.output), job.format,
            line_per_graph || job.format == "mtx" ? ", which keeps no labels" : "");
}

}  // namespace

ExitStatus run_convert(const Invocation& invocation) {
  Conversion job;
  Arguments arguments("convert", "Write a graph in another format.",
                      "Example: dhom-mpi convert contacts.csv contacts.h5");
  arguments.required("IN", job.input, "A graph file in any format that dhom-mpi reads, or - for standard input");
  arguments.required("OUT", job.output,
                     "The file to write: .h5, .txt, .csv, .g6, .s6, .mtx or .graphml; text may add .gz, or be - for "
                     "standard output");
  arguments.choice("--to", job.format, output_formats(), "The output's format (default: from its extension)");
  arguments.option("--member", job.member, "Which graph of a collection to write, from 1");
  add_read_options(arguments, job.read);
  ThresholdOptions threshold(arguments);
  if (!arguments.parse(invocation)) return ExitStatus::done;
  job.read.threshold = threshold.threshold();
  if (invocation.cluster.is_root()) convert(job);
  return ExitStatus::done;
}

}  // namespace dhom::detail::cli
