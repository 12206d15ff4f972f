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

InputGraph accepted(InputGraph graph, const Conversion& conversion, bool announce) {
  if (!graph.error.empty()) throw Error(ExitStatus::bad_input, graph.error);
  if (announce || !graph.warnings.empty()) log_reading(conversion.input, graph);
  return graph;
}

InputGraph chosen_member(GraphStream& graphs, const Conversion& conversion) {
  std::uint64_t count = 0;
  while (auto graph = graphs.next()) {
    if (++count != conversion.member.value_or(1)) continue;
    if (!conversion.member && graph->error.empty() && graphs.next()) {
      fail(ExitStatus::bad_input, "{}: holds several graphs; choose one with --member, or write graph6 or sparse6",
           conversion.shown_input());
    }
    return accepted(std::move(*graph), conversion, true);
  }
  fail(ExitStatus::bad_input, "{}: holds {}, so there is no --member {}", conversion.shown_input(),
       counted(count, "graph"), conversion.member.value_or(1));
}

void convert_all_members(GraphStream& graphs, const Conversion& conversion) {
  const auto write = conversion.format == "graph6" ? formats::write_graph6 : formats::write_sparse6;
  std::uint64_t count = 0;
  formats::write_text(conversion.output, [&](formats::Sink& sink) {
    while (auto graph = graphs.next()) write(sink, accepted(std::move(*graph), conversion, ++count == 1).graph, {});
  });
  log::info("{}: wrote {} as {}, which keeps no labels", terminal_text(conversion.output), counted(count, "graph"),
            conversion.format);
}

void convert(Conversion conversion) {
  conversion.format = output_format(conversion.output, conversion.format);
  std::error_code missing;
  if (conversion.input != "-" && std::filesystem::equivalent(conversion.input, conversion.output, missing)) {
    fail(ExitStatus::bad_input, "{}: the output would replace the input", terminal_text(conversion.output));
  }
  const auto graphs = open_graphs(conversion.input, conversion.read);
  const bool line_per_graph = conversion.format == "graph6" || conversion.format == "sparse6";
  if (line_per_graph && !conversion.member) return convert_all_members(*graphs, conversion);
  const InputGraph input = chosen_member(*graphs, conversion);
  write_graph(conversion.output, conversion.format, input.graph, input.labels);
  log::info("{}: wrote {}{}", terminal_text(conversion.output), conversion.format,
            line_per_graph || conversion.format == "mtx" ? ", which keeps no labels" : "");
}

}  // namespace

ExitStatus run_convert(const Invocation& invocation) {
  Conversion conversion;
  Arguments arguments("convert", "Write a graph in another format.",
                      "Example: dhom-mpi convert contacts.csv contacts.h5");
  arguments.required("IN", conversion.input, "A graph file in any format that dhom-mpi reads, or - for standard input");
  arguments.required("OUT", conversion.output,
                     "The file to write: .h5, .txt, .csv, .g6, .s6, .mtx or .graphml; text may add .gz, or be - for "
                     "standard output");
  arguments.choice("--to", conversion.format, output_formats(), "The output's format (default: from its extension)");
  arguments.option("--member", conversion.member, "Which graph of a collection to write, from 1");
  add_read_options(arguments, conversion.read);
  ThresholdOptions threshold(arguments);
  if (!arguments.parse(invocation)) return ExitStatus::done;
  conversion.read.threshold = threshold.threshold();
  if (invocation.cluster.is_root()) convert(conversion);
  return ExitStatus::done;
}

}  // namespace dhom::detail::cli
