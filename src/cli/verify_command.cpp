#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "cli/commands.hpp"
#include "cli/compute_part.hpp"
#include "cli/log.hpp"
#include "cli/persist/stored_bars.hpp"
#include "cli/persist/value_options.hpp"
#include "cli/read_options.hpp"
#include "cli/record_text.hpp"
#include "cli/topology/show.hpp"
#include "cli/verdicts.hpp"
#include "store/barcode_result.hpp"
#include "store/certificate.hpp"
#include "store/null_result.hpp"
#include "store/result.hpp"
#include "support/escape.hpp"
#include "support/json_writer.hpp"
#include "verify/claims.hpp"

namespace dhom::detail::cli {
namespace {

void print_verdict_json(const Record& record, const verify::Verdict& verdict) {
  const Answer& answer = record.answer;
  std::vector<std::uint64_t> bounds;
  std::vector<std::vector<std::string>> orders;
  for (const verify::Finding& finding : verdict.findings) {
    bounds.push_back(finding.classes);
    if (answer.field == the_integers) orders.push_back(finding.orders);
  }
  std::string line;
  JsonWriter json(line);
  json.begin_object().member("name", record.name).member("field", answer.field).member("verified", true);
  json.member("exact", verdict.exact_degrees == answer.betti.size()).member("exact_degree", verdict.exact_degrees - 1);
  json.member("betti", answer.betti).member("lower_bounds", bounds);
  if (answer.field == the_integers) json.member("torsion", answer.torsion).member("orders", orders);
  json.member("complete", bounds == answer.betti && orders == answer.torsion);
  json.member("checked", verdict.checked).member("unchecked", verdict.unchecked).end_object();
  fmt::print("{}\n", line);
}

void print_degree(const Answer& answer, std::size_t degree, const verify::Verdict& verdict, bool has_cycles) {
  const verify::Finding& finding = verdict.findings[degree];
  const std::uint64_t claimed = answer.betti[degree];
  if (degree < verdict.exact_degrees) {
    const bool is_over_integers = answer.field == the_integers;
    const bool are_all = finding.classes == claimed && (!is_over_integers || finding.orders == answer.torsion[degree]);
    const bool lists_cycles = has_cycles && degree > 0 && finding.classes + finding.orders.size() > 0;
    return fmt::print(
        "  {}{} = {}, as the result claims{}\n", is_over_integers ? 'H' : 'b', degree,
        is_over_integers ? group_text(answer.betti[degree], answer.torsion.at(degree)) : std::to_string(claimed),
        !lists_cycles ? ""
        : are_all     ? "; its cycles are a basis"
                      : "; its cycles are independent");
  }
  if (finding.classes == 0 && finding.orders.empty())
    return fmt::print("  b{} is not checked: the result claims {}, and no cycle bounds it\n", degree, claimed);
  fmt::print("  b{} >= {}, {}\n", degree, finding.classes,
             finding.classes == claimed ? "which is the number that the result claims"
                                        : fmt::format("which is fewer than the {} that the result claims", claimed));
  for (std::size_t i = 0; i < finding.orders.size(); ++i) {
    fmt::print("  H{} cycle {} has an order that is a multiple of {}, or is infinite\n", degree, finding.classes + i,
               finding.orders[i]);
  }
}

void print_verdict(const Record& record, const verify::Verdict& verdict, bool has_cycles) {
  const Answer& answer = record.answer;
  const std::string ring = ring_words(answer.field);
  const std::size_t last_exact = verdict.exact_degrees - 1;
  const bool is_exact = verdict.exact_degrees == answer.betti.size();
  fmt::print("{}: {}\n", terminal_text(record.name),
             is_exact ? fmt::format("the exact groups{} are proved {}, up to degree {}",
                                    record.relative ? " of the pair" : "", ring, last_exact)
                      : fmt::format("only lower bounds were proved {} above degree {}", ring, last_exact));
  for (std::size_t degree = 0; degree < answer.betti.size(); ++degree)
    print_degree(answer, degree, verdict, has_cycles);
  fmt::print("  checked    {}\n  unchecked  {}\n", fmt::join(verdict.checked, ", "),
             fmt::join(verdict.unchecked, ", "));
  if (is_exact) return;
  fmt::print(
      "A lower bound comes from cycles that are independent in homology. It does not prove that they span it.\n");
  if (last_exact < 3)
    fmt::print("The complex is too large for an exact proof at this --effort; a greater one may reach it.\n");
  if (!has_cycles && !record.relative) fmt::print("A run with --generators stores such cycles.\n");
}

/// The graph in the result's numbering, on every rank.
Graph graph_of_result(Cluster& cluster, const VerifyOptions& options, const Record& record, const Labels& labels) {
  Graph graph = graph_of_labels(cluster, options, record, labels);
  if (cluster.is_root() && !options.relative.empty()) {
    std::vector<std::string> warnings;
    const GraphPart part = read_part(options.relative, options.read, graph, labels, warnings);
    if (!record.relative || part.vertices != record.relative->vertices || part.edges != record.relative->edges)
      fail(ExitStatus::refuted, "{}: not the subgraph that {} answers", options.relative, options.result);
  }
  return graph;
}

void check_null(const verify::Subject& subject, const std::vector<std::uint64_t>& betti, const NullSummary& claimed) {
  if (claimed.mean.size() != betti.size()) subject.refute("/null must have the degrees of /betti");
  const NullSummary found = summarise_null(Statistic(betti.begin(), betti.end()), claimed.twins);
  const auto is_close = [](double a, double b) { return std::abs(a - b) <= 1e-9 * std::abs(b); };
  for (const auto& [name, part] : null_summary_parts) {
    if (!std::equal((claimed.*part).begin(), (claimed.*part).end(), (found.*part).begin(), is_close))
      subject.refute("the statistics in /null do not follow from /null/twins and /betti");
  }
}

void verify_graph(Cluster& cluster, const hdf5::File& file, const VerifyOptions& options) {
  const Record record = read_graph_record(file);
  const Certificate certificate = read_certificate(file, record.answer, options.result, ExitStatus::refuted);
  const Graph graph = graph_of_result(cluster, options, record, certificate.labels);
  std::optional<verify::Part> part;
  if (record.relative)
    part = {record.relative->vertices, Graph::from_edges(graph.vertex_count(), record.relative->edges)};
  const verify::Claims claims{record.answer, file.text_attribute("model") == "cellular", certificate.generators,
                              part ? &*part : nullptr};
  const verify::Subject subject{graph, certificate.labels, certificate.field, options.result};
  verify::Verdict verdict = verify::judge(cluster, subject, claims, options.effort);
  for (std::size_t degree = 1; degree < verdict.findings.size(); ++degree) {
    if (!verdict.findings[degree].is_dual)
      log::warning("the pairing of degree {} is invertible, but not the identity that dhom-mpi writes", degree);
  }
  if (record.null) {
    check_null(subject, record.answer.betti, *record.null);
    verdict.checked.emplace_back("null");
    verdict.unchecked.emplace_back("null/twins");
  }
  // These say how the run went, and nothing of the graph.
  for (const char* name : {"core_vertices", "core_edges", "columns", "ranks", "phases"})
    verdict.unchecked.emplace_back(name);
  if (!cluster.is_root()) return;
  options.json ? print_verdict_json(record, verdict) : print_verdict(record, verdict, has_generators(file));
}

}  // namespace

ExitStatus run_verify(const Invocation& invocation) {
  VerifyOptions options;
  FiltrationOptions filtration;
  Arguments arguments(
      "verify", "Prove a result's groups up to degree 3 with separate code, and check its cycles and cocycles.",
      "If the complex is too large for that, the cycles of a run with --generators still prove lower bounds.\n"
      "A barcode is computed a second time, from the input as persist read it, and its cycles are followed.\n"
      "Collections, local homology, the ranks of a map and the abelianisation of a group are proved too.\n"
      "Exit status 4: a claim of the result is false.");
  arguments.required("FILE", options.inputs,
                     "GRAPH RESULT: the run's inputs, and then its result file. A single graph may be in any format "
                     "and order that keeps its labels");
  arguments.flag("--json", options.json, "Print one JSON object");
  arguments.option(
      "--effort", options.effort,
      "For the exact groups: 1 (default) allows 2 million cells a degree and about a minute; 0 skips them");
  arguments.option("--relative", options.relative, "Also check that this is the subgraph which the result holds");
  add_filtration_options(arguments, filtration);
  ThresholdOptions threshold(arguments);
  if (!arguments.parse(with_format_spelled_out(invocation))) return ExitStatus::done;
  Cluster& cluster = invocation.cluster;

  if (!(options.effort >= 0 && options.effort <= 1e6))
    fail(ExitStatus::bad_input, "--effort: {} is not from 0 to a million", options.effort);

  options.result = std::move(options.inputs.back());
  options.inputs.pop_back();
  if (options.inputs.empty()) fail(ExitStatus::bad_input, "verify needs GRAPH and RESULT (see dhom-mpi verify --help)");
  const hdf5::File file = open_result(options.result);
  const std::string kind = file.text_attribute("kind");
  const std::size_t count = options.inputs.size();
  if (kind == "map" ? count != 2 && count != 3 : count > 1 && kind != "collection" && kind != barcodes_kind) {
    fail(ExitStatus::bad_input, "{}: its kind is {}, so the call is verify {} RESULT", options.result, cited(kind),
         kind == "map" ? "SOURCE TARGET [MAP]" : "GRAPH");
  }
  if (kind != "graph" && arguments.was_given("--relative"))
    fail(ExitStatus::bad_input, "{}: it answers no pair, so --relative does not apply", options.result);
  if (is_barcode_kind(kind)) {
    if (arguments.was_given("--effort"))
      fail(ExitStatus::bad_input, "{}: --effort does not apply to a barcode", options.result);
    verify_bars(cluster, file, options.result, options.inputs, filtration, threshold.value(), options.json);
    return ExitStatus::done;
  }
  refuse_options_for_bars(filtration, options.result);
  options.read = filtration.read;
  options.read.threshold = threshold.threshold();
  if (kind == "graph") {
    verify_graph(cluster, file, options);
  } else {
    is_topology_result(file) ? verify_topology(cluster, file, options) : verify_collection(cluster, options);
  }
  return ExitStatus::done;
}

}  // namespace dhom::detail::cli
