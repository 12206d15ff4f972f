#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/log.hpp"
#include "cli/persist/stored_bars.hpp"
#include "cli/persist/value_options.hpp"
#include "cli/read_options.hpp"
#include "dhom/method.hpp"
#include "jobs/match_result.hpp"
#include "store/barcode_result.hpp"
#include "store/certificate.hpp"
#include "store/result.hpp"
#include "support/escape.hpp"
#include "support/json_writer.hpp"
#include "verify/solids/solids.hpp"

namespace dhom::detail::cli {
namespace {

/// By degree. That of degree 0 counts components.
using Findings = std::vector<verify::Finding>;

void compare_with_claims(const verify::Subject& subject, const Findings& findings, const Answer& answer) {
  if (answer.betti.size() < findings.size())
    subject.refute(fmt::format("/betti must hold b0 to b{}", findings.size() - 1));
  for (std::size_t degree = 0; degree < findings.size(); ++degree) {
    const std::uint64_t classes = findings[degree].classes;
    if (degree == 0 ? classes != answer.betti[0] : classes > answer.betti[degree]) {
      subject.refute(fmt::format("it claims b{} = {}, but b{} is {}{}", degree, answer.betti[degree], degree,
                                 degree == 0 ? "" : "at least ", classes));
    }
    if (const std::vector<std::string>& orders = findings[degree].orders;
        !orders.empty() && std::ranges::mismatch(orders, answer.torsion.at(degree)).in1 != orders.end()) {
      subject.refute(
          fmt::format("the orders of the cycles of degree {0} are not those that /torsion/{0} claims", degree));
    }
    if (!findings[degree].is_dual)
      log::warning("the pairing of degree {} is invertible, but not the identity that dhom-mpi writes", degree);
  }
}

void print_json(const Record& record, const Findings& findings) {
  std::vector<std::uint64_t> bounds;
  for (const verify::Finding& finding : findings) bounds.push_back(finding.classes);
  const std::span claimed = std::span(record.answer.betti).first(bounds.size());
  std::string line;
  JsonWriter json(line);
  json.begin_object().member("name", record.name).member("field", record.answer.field).member("verified", true);
  json.member("betti", claimed).member("lower_bounds", bounds);
  std::vector<std::vector<std::string>> orders;
  if (record.answer.field == the_integers) {
    for (const verify::Finding& finding : findings) orders.push_back(finding.orders);
    json.member("torsion", record.answer.torsion).member("orders", orders);
  }
  const bool has_all_orders = std::equal(orders.begin(), orders.end(), record.answer.torsion.begin());
  json.member("complete", std::ranges::equal(bounds, claimed) && has_all_orders);
  json.end_object();
  fmt::print("{}\n", line);
}

void print_verdict(const Record& record, const Findings& findings) {
  const bool is_over_integers = record.answer.field == the_integers;
  fmt::print("{}: the certificate holds over {}\n", terminal_text(record.name),
             is_over_integers ? "Z" : fmt::format("F_{}", record.answer.field));
  fmt::print("  b0 = {}, as the result claims\n", findings[0].classes);
  for (std::size_t degree = 1; degree < findings.size(); ++degree) {
    const std::uint64_t classes = findings[degree].classes;
    const std::uint64_t claimed = record.answer.betti[degree];
    fmt::print("  b{} >= {}, {}\n", degree, classes,
               classes == claimed ? "which is the number that the result claims"
                                  : fmt::format("which is fewer than the {} that the result claims", claimed));
    for (std::size_t i = 0; i < findings[degree].orders.size(); ++i) {
      fmt::print("  H{} cycle {} has an order that is a multiple of {}, or is infinite\n", degree, classes + i,
                 findings[degree].orders[i]);
    }
  }
  if (is_over_integers) {
    return fmt::print(
        "Checked exactly: each cycle has no boundary; and modulo its order, its cocycle vanishes on every boundary,\n"
        "is 1 on it, and is 0 on the other cycles. This proves that each group maps onto the sum of those summands.\n"
        "It does not prove that the map is one to one: the groups could be larger, for all that it shows.\n");
  }
  fmt::print(
      "Checked exactly: each cycle has no boundary, each cocycle vanishes on every boundary,\n"
      "and their pairing is invertible. This proves that the cycles are independent in homology.\n"
      "It does not prove that they span it: {} could be larger, for all that it shows.\n",
      findings.size() > 3 ? "b1, b2 and b3" : "b1 and b2");
}

}  // namespace

ExitStatus run_verify(const Invocation& invocation) {
  std::string graph_path;
  std::string result_path;
  FiltrationOptions filtration;
  ReadOptions& read_options = filtration.read;
  bool json = false;
  Arguments arguments(
      "verify", "Check a result's cycles and cocycles exactly, which proves lower bounds on its Betti numbers.",
      "A barcode is computed a second time, from the input as persist read it, and its cycles are followed.\n"
      "Any other result must come from a run with --generators. Exit status 4: the certificate does not hold.");
  arguments.required("GRAPH", graph_path, "The graph, in any format and order that keeps its labels");
  arguments.required("RESULT", result_path, "The result file");
  arguments.flag("--json", json, "Print one JSON object");
  add_filtration_options(arguments, filtration);
  ThresholdOptions threshold(arguments);
  if (!arguments.parse(with_format_spelled_out(invocation))) return ExitStatus::done;
  Cluster& cluster = invocation.cluster;

  const hdf5::File file = open_result(result_path);
  if (file.text_attribute("kind") == barcode_kind) {
    verify_bars(cluster, file, result_path, graph_path, filtration, threshold.value(), json);
    return ExitStatus::done;
  }
  refuse_options_for_bars(filtration, result_path);
  read_options.threshold = threshold.threshold();
  if (file.text_attribute("kind") != "graph")
    fail(ExitStatus::bad_input, "{}: it answers a collection, and holds no cycles", result_path);
  const Record record = read_graph_record(file);
  const Certificate certificate = read_certificate(file, record.answer, result_path, ExitStatus::refuted);

  Graph graph;
  if (cluster.is_root()) {
    const InputGraph input = read_graph(graph_path, read_options);
    log_reading(graph_path, input);
    graph = verify::match_graph(log::as_sink(), input, certificate.labels, record,
                                fmt::format("{}: not the graph that {} answers", graph_path, result_path));
  }
  broadcast_graph(cluster, graph);

  const verify::Subject subject{graph, certificate.labels, certificate.field, result_path};
  Findings findings{verify::Finding{verify::count_components(graph)},
                    verify::check_certificate(cluster, subject, 1, certificate.generators.at(1)),
                    verify::check_certificate(cluster, subject, 2, certificate.generators.at(2))};
  if (certificate.generators.size() > 3)
    findings.push_back(verify::check_solid_certificate(cluster, subject, certificate.generators[3]));
  log::debug("the cocycles have {} edges and {} faces in their support", findings[1].support_cells,
             findings[2].support_cells);
  compare_with_claims(subject, findings, record.answer);
  if (cluster.is_root()) json ? print_json(record, findings) : print_verdict(record, findings);
  return ExitStatus::done;
}

}  // namespace dhom::detail::cli
