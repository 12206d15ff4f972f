#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/cycle_text.hpp"
#include "cli/log.hpp"
#include "cli/persist/stored_bars.hpp"
#include "cli/record_text.hpp"
#include "cli/show_options.hpp"
#include "cli/staged_file.hpp"
#include "cli/text_file.hpp"
#include "cli/topology/show.hpp"
#include "store/barcode_result.hpp"
#include "store/table.hpp"
#include "support/escape.hpp"

namespace dhom::detail::cli {
namespace {

/// A cycle to show, with its cocycle.
struct Choice {
  unsigned degree;
  std::size_t index;
  bool with_cocycle;
};

/// They go into JSON as they are, so they must be plain words.
Provenance provenance_of(const hdf5::File& file, const std::string& path) {
  Provenance provenance{file.text_attribute("method"), file.text_attribute("model"), file.text_attribute("command")};
  if ((provenance.method + provenance.model).find_first_not_of("abcdefghijklmnopqrstuvwxyz") != std::string::npos)
    fail(ExitStatus::bad_input, "{}: its method or its model is damaged", path);
  if (file.has_attribute("threads")) provenance.threads = file.attribute<std::uint64_t>("threads");
  return provenance;
}

std::vector<Choice> choose(const Certificate& certificate, const ShowOptions& options) {
  if (certificate.generators.empty()) return {};
  const Generators& bases = certificate.generators;
  std::size_t highest = std::max<std::size_t>(bases.size() - 1, 1);
  while (highest > 1 && bases[highest].cycles.empty()) --highest;
  const bool wants_one = options.cycle || (options.exports() && !options.all);
  const std::string wanted = options.degree.empty() && wants_one ? std::to_string(highest) : options.degree;
  const std::uint64_t index = options.cycle.value_or(0);
  std::vector<Choice> chosen;
  for (unsigned degree = 1; degree <= 5; ++degree) {
    if (!wanted.empty() && wanted != std::to_string(degree)) continue;
    const std::size_t count = degree < bases.size() ? bases[degree].cycles.size() : 0;
    if (wants_one && index >= count) {
      fail(ExitStatus::bad_input, "{}: it has no cycle {} of degree {}: {}", options.result, index, degree,
           count == 0 ? "it has none" : fmt::format("they are numbered from 0 to {}", count - 1));
    }
    for (std::size_t i = 0; i < count; ++i) {
      if (!wants_one || i == index)
        chosen.push_back({degree, i, options.cocycles && i < bases[degree].cocycles.size()});
    }
  }
  return chosen;
}

void print_summary(const Record& record, const Provenance& provenance) {
  fmt::print("{}{}", answer_lines(record, provenance), warning_lines(record.warnings));
  if (provenance.threads != 0) fmt::print("  threads  at most {} for each rank\n", provenance.threads);
  fmt::print("  command  {}\n", terminal_text(provenance.command));
}

/// Empty over a field.
std::string order_of(const Choice& choice, const Certificate& certificate) {
  return certificate.field == the_integers ? certificate.generators[choice.degree].orders[choice.index].text() : "";
}

void print_cycles(const std::vector<Choice>& chosen, const Certificate& certificate) {
  for (const Choice& choice : chosen) {
    const auto print = [&](std::string_view kind, const auto& chain, const std::string& order) {
      fmt::print("\nH{} {} {}: {} {}{}{}\n{}", choice.degree, kind, choice.index, chain.size(),
                 choice.degree == 1 ? "edge" : "cell", chain.size() == 1 ? "" : "s", order,
                 chain_lines(chain, certificate, choice.degree));
    };
    const std::string order = order_of(choice, certificate);
    const bool is_finite = !order.empty() && order != "0";
    const std::string of_order = is_finite ? ", of order " + order : order.empty() ? "" : ", of infinite order";
    const DualBases& bases = certificate.generators[choice.degree];
    print("cycle", bases.cycles[choice.index], of_order);
    if (choice.with_cocycle) print("cocycle", bases.cocycles[choice.index], is_finite ? ", modulo " + order : "");
  }
}

void write_cycles(JsonWriter& json, const std::vector<Choice>& chosen, const Certificate& certificate) {
  json.key("generators").begin_list();
  for (const Choice& choice : chosen) {
    json.begin_object().member("degree", choice.degree).member("index", choice.index);
    if (certificate.field == the_integers) json.member("order", order_of(choice, certificate));
    const DualBases& bases = certificate.generators[choice.degree];
    write_chain(json.key("cycle"), bases.cycles[choice.index], certificate, choice.degree);
    if (choice.with_cocycle) write_chain(json.key("cocycle"), bases.cocycles[choice.index], certificate, choice.degree);
    json.end_object();
  }
  json.end_list();
}

void export_chosen(const std::vector<Choice>& chosen, const Certificate& certificate, const ShowOptions& options) {
  std::vector<NamedCycle> cycles;
  cycles.reserve(chosen.size());
  for (const Choice& choice : chosen) {
    cycles.push_back({fmt::format("H{} cycle {}", choice.degree, choice.index),
                      &certificate.generators[choice.degree].cycles[choice.index], choice.degree});
  }
  if (options.all) return export_cycles(cycles, certificate.labels, options);
  export_cycle(*cycles.front().chain, certificate.labels, cycles.front().title, options, cycles.front().degree);
}

void show_graph(const hdf5::File& file, const Provenance& provenance, const ShowOptions& options) {
  const Record record = read_graph_record(file);
  const bool with_cycles = has_generators(file);
  if (!with_cycles && options.needs_cycles())
    fail(ExitStatus::bad_input, "{}: it holds no cycles; compute it with --generators", options.result);
  const Certificate certificate =
      with_cycles ? read_certificate(file, record.answer, options.result, ExitStatus::bad_input) : Certificate{};
  const std::vector<Choice> chosen = choose(certificate, options);
  if (options.exports()) export_chosen(chosen, certificate, options);
  if (options.dot == "-" || options.graphml == "-") return;
  if (options.json) {
    std::string line;
    JsonWriter json(line);
    write_record(json.begin_object(), record, provenance);
    if (with_cycles) write_cycles(json, chosen, certificate);
    json.end_object();
    return fmt::print("{}\n", line);
  }
  print_summary(record, provenance);
  print_cycles(chosen, certificate);
}

void show_collection(const Provenance& provenance, const ShowOptions& options) {
  if (options.needs_cycles())
    fail(ExitStatus::bad_input, "{}: it answers a collection, and holds no cycles", options.result);
  TableReader table(options.result);
  std::string text;
  if (!options.json) append_table_header(text, table.betti_count());
  for (std::uint64_t done = 0; done < table.coverage().members; done += TableReader::usual_step) {
    std::vector<Record> records;
    std::vector<Failure> failures;
    table.read_until(done + TableReader::usual_step, records, failures);
    for (const Record& record : records)
      options.json ? append_json(text, record, provenance) : append_table_row(text, record);
    fmt::print("{}", std::exchange(text, {}));
    for (const Record& record : records) {
      for (const std::string& warning : record.warnings)
        log::warning("member {}: {}", record.position, terminal_text(warning));
    }
    for (const auto& [position, message] : failures)
      log::warning("member {} has no answer: {}", position, terminal_text(message));
  }
}

}  // namespace

ExitStatus run_show(const Invocation& invocation) {
  ShowOptions options;
  Arguments arguments("show", "Print a result file, with its cycles in the graph's own labels, or export them.",
                      "Example:\n  dhom-mpi show sphere.dhom.h5 --cycle 0 --dot cycle.dot --graphml cycle.graphml");
  arguments.required("RESULT", options.result, "The result file");
  arguments.option("--cycle", options.cycle,
                   "Only this cycle, numbered from 0 (default for an export: 0, or the longest bar's)");
  arguments.choice("--degree", options.degree, {"0", "1", "2", "3", "4", "5"},
                   "Only this degree (default for one cycle: the highest that has any)");
  arguments.flag("--all", options.all, "Export all cycles, or all of one degree, in one file that says which is where");
  arguments.flag("--cocycles", options.cocycles, "Print each cycle's dual cocycle too");
  arguments.option("--dot", options.dot,
                   "Write the cycle's subgraph for Graphviz to this file, or - for standard output");
  arguments.option("--graphml", options.graphml, "Write the cycle's subgraph as GraphML, likewise");
  arguments.option("--plot", options.plot, "Draw a barcode, its diagram and its Betti curves as SVG, likewise");
  arguments.flag("--json", options.json, "Print a JSON line for each graph");
  if (!arguments.parse(invocation) || !invocation.cluster.is_root()) return ExitStatus::done;

  if (options.all && options.cycle) fail(ExitStatus::bad_input, "--all does not go with --cycle");
  std::vector<std::filesystem::path> files;
  int printers = options.json ? 1 : 0;
  for (const std::string& path : {options.dot, options.graphml, options.plot}) {
    if (path == "-") ++printers;
    if (is_file_name(path)) files.emplace_back(path);
  }
  if (printers > 1)
    fail(ExitStatus::bad_input, "only one of --json, --dot, --graphml and --plot can have standard output");
  refuse_overlap({options.result}, files);

  const hdf5::File file = open_result(options.result);
  if (is_topology_result(file)) {
    show_topology(file, options);
    return ExitStatus::done;
  }
  if (is_barcode_kind(file.text_attribute("kind"))) {
    show_bars(file, options);
    return ExitStatus::done;
  }
  if (!options.plot.empty() || options.degree == "0")
    fail(ExitStatus::bad_input, "{}: --plot and --degree 0 are for a result of dhom-mpi persist", options.result);
  const Provenance provenance = provenance_of(file, options.result);
  file.text_attribute("kind") == "graph" ? show_graph(file, provenance, options) : show_collection(provenance, options);
  return ExitStatus::done;
}

}  // namespace dhom::detail::cli
