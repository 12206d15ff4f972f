#include "cli/verdicts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <atomic>
#include <map>

#include "cli/log.hpp"
#include "cli/quantities.hpp"
#include "cli/read_options.hpp"
#include "cli/record_text.hpp"
#include "cli/topology/records.hpp"
#include "cli/topology/vertex_map.hpp"
#include "cluster/threads.hpp"
#include "dhom/method.hpp"
#include "jobs/match_result.hpp"
#include "jobs/members.hpp"
#include "store/chains.hpp"
#include "store/result.hpp"
#include "store/table.hpp"
#include "support/escape.hpp"
#include "support/json_writer.hpp"
#include "verify/topology_claims.hpp"

namespace dhom::detail::cli {
namespace {

/// `proved` is the first line's claim, for a verdict that `is_exact`.
void print_claims(const VerifyOptions& options, const std::string& name, const verify::Verdict& verdict, bool is_exact,
                  const std::string& proved) {
  if (!options.json) {
    return fmt::print("{}: {}\n  checked    {}\n  unchecked  {}\n", terminal_text(name),
                      is_exact ? proved : "only a part was proved; a greater --effort may reach more",
                      fmt::join(verdict.checked, ", "),
                      verdict.unchecked.empty() ? "nothing" : fmt::format("{}", fmt::join(verdict.unchecked, ", ")));
  }
  std::string line;
  JsonWriter json(line);
  json.begin_object().member("name", name).member("verified", true).member("exact", is_exact);
  json.member("checked", verdict.checked).member("unchecked", verdict.unchecked).end_object();
  fmt::print("{}\n", line);
}

std::string mismatch_of(const VerifyOptions& options, std::size_t input) {
  return fmt::format("{}: not the graph that {} answers", options.inputs[input], options.result);
}

/// Only on rank 0.
InputGraph read_input(const Cluster& cluster, const VerifyOptions& options, std::size_t input) {
  if (!cluster.is_root()) return {};
  InputGraph graph = read_graph(options.inputs[input], options.read);
  log_reading(options.inputs[input], graph);
  return graph;
}

Record record_of_graph(const hdf5::File& file, const GraphFacts& facts) {
  return {.graph_hash = read_graph_hash(file), .answer = {.vertices = facts.vertices, .edges = facts.edges}};
}

verify::Verdict check_local(Cluster& cluster, const hdf5::File& file, const VerifyOptions& options,
                            const LocalRecord& record) {
  const Graph graph = graph_of_labels(cluster, options, record_of_graph(file, record.graph), record.labels);
  const auto torsion = record.factors_by_vertex();
  const auto claimed = [&](Vertex v) {
    std::vector<verify::ExactGroup> groups;
    for (const std::uint64_t free_rank : record.table.at(v)) {
      groups.push_back({free_rank});
      if (torsion.contains(v)) groups.back().torsion = torsion.at(v)[groups.size() - 1];
    }
    return groups;
  };
  return verify::judge_local(cluster,
                             {graph, record.labels, checked_ring(record.field, options.result), options.result},
                             record.table.degrees, claimed, options.effort);
}

verify::Verdict check_group(Cluster& cluster, const hdf5::File& file, const VerifyOptions& options,
                            const GroupRecord& record) {
  const Graph graph = graph_of_labels(cluster, options, record_of_graph(file, record.graph), record.labels);
  std::vector<verify::GroupClaims> groups;
  for (topology::Presentation& part : record.group.split()) {
    const topology::GroupComponent& component = part.components[0];
    groups.push_back({component.base, component.vertices, std::move(part.loops), std::move(part.relators)});
  }
  return verify::judge_groups(cluster, {graph, record.labels, the_integers, options.result}, groups, options.effort);
}

verify::MapClaims claims_of_map(const MapRecord& record, std::size_t degree) {
  const IntegerMatrix& matrix = record.matrices[degree];
  verify::MapClaims claims{{matrix.columns.size()}, {matrix.row_count}, record.map_ranks[degree], {}, matrix.row_count};
  const bool has_orders = record.field == the_integers;
  const auto take_torsion = [](verify::ExactGroup& group, std::vector<Integer> orders) {
    group.rank = std::erase(orders, Integer());
    group.torsion = texts_of(orders);
  };
  if (has_orders) take_torsion(claims.source, record.source_orders[degree]);
  if (has_orders) take_torsion(claims.target, record.target_orders[degree]);
  std::vector<verify::Relation> columns;
  for (const IntegerColumn& column : matrix.columns) {
    columns.emplace_back();
    for (const IntegerEntry& entry : column) {
      if (has_orders && !record.target_orders[degree][entry.row].is_zero()) continue;
      if (abs(entry.value) > Integer(INT32_MAX)) return claims;
      columns.back().push_back({entry.row, static_cast<std::int32_t>(entry.value.word())});
    }
  }
  claims.columns = std::move(columns);
  return claims;
}

verify::Verdict check_map(Cluster& cluster, const hdf5::File& file, const VerifyOptions& options,
                          const MapRecord& record) {
  InputGraph source = read_input(cluster, options, 0);
  InputGraph target = read_input(cluster, options, 1);
  std::vector<Vertex> images;
  if (cluster.is_root()) {
    if (source.graph.hash() != read_graph_hash(file) || source.graph.vertex_count() != record.graph.vertices ||
        source.graph.edge_count() != record.graph.edges)
      fail(ExitStatus::refuted, "{}, or not in the same order", mismatch_of(options, 0));
    if (target.graph.vertex_count() != record.target.vertices || target.graph.edge_count() != record.target.edges)
      throw Error(ExitStatus::refuted, mismatch_of(options, 1));
    images = read_graph_map(options.inputs.size() > 2 ? options.inputs[2] : "", source.graph, source.labels,
                            target.graph, target.labels);
  }
  broadcast_graph(cluster, source.graph);
  broadcast_graph(cluster, target.graph);
  cluster.broadcast(images);
  std::vector<verify::MapClaims> claims;
  for (std::size_t degree = 0; degree < record.matrices.size(); ++degree)
    claims.push_back(claims_of_map(record, degree));
  return verify::judge_map(cluster,
                           {source.graph, source.labels, checked_ring(record.field, options.result), options.result},
                           target.graph, images, claims, options.effort);
}

/// Judges the members of a collection some at a time, and counts those for which each claim was checked or was not.
class MemberVerifier {
 public:
  MemberVerifier(Context& context, const VerifyOptions& options, bool is_cellular)
      : context_(context), options_(options), is_cellular_(is_cellular) {}

  void add(Record record, Graph graph) {
    edges_ += static_cast<double>(graph.edge_count()) + 100;
    waiting_.emplace_back(std::move(record), std::move(graph));
    if (edges_ > 1e6) judge_waiting();
  }

  verify::Verdict finish() {
    judge_waiting();
    verify::Verdict all;
    for (const auto& [claim, members] : counts_) {
      all.note(members == judged ? claim.first : fmt::format("{} of {}", claim.first, amount_of(members, "member")),
               claim.second);
    }
    return all;
  }

  std::uint64_t judged = 0;
  bool is_exact = true;

 private:
  void judge_waiting() {
    std::vector<verify::Verdict> verdicts(waiting_.size());
    std::atomic<std::size_t> taken = 0;
    Cluster rank_alone(context_);
    with_threads(rank_alone, 1e-5 * std::exchange(edges_, 0), [&](Cluster& workers) {
      Context silent(&workers.context());
      silent.threads = 1;
      Cluster alone(silent);
      const Generators none(1);
      const Labels numbers;
      for (std::size_t at = taken++; at < waiting_.size(); at = taken++) {
        workers.context().poll();
        const auto& [record, graph] = waiting_[at];
        const std::string name = fmt::format("{}: member {}", options_.result, record.position);
        verdicts[at] = verify::judge(alone, {graph, numbers, checked_ring(record.answer.field, name), name},
                                     {record.answer, is_cellular_, none}, options_.effort);
      }
    });
    for (std::size_t at = 0; at < verdicts.size(); ++at, ++judged) {
      is_exact = is_exact && verdicts[at].exact_degrees == waiting_[at].first.answer.betti.size();
      for (const std::string& claim : verdicts[at].checked) ++counts_[{claim, true}];
      for (const std::string& claim : verdicts[at].unchecked) ++counts_[{claim, false}];
    }
    waiting_.clear();
  }

  Context& context_;
  const VerifyOptions& options_;
  bool is_cellular_;
  std::vector<std::pair<Record, Graph>> waiting_;
  double edges_ = 0;
  std::map<std::pair<std::string, bool>, std::uint64_t> counts_;
};

}  // namespace

Graph graph_of_labels(Cluster& cluster, const VerifyOptions& options, const Record& record, const Labels& labels) {
  const InputGraph input = read_input(cluster, options, 0);
  Graph graph;
  if (cluster.is_root()) graph = verify::match_graph(log::as_sink(), input, labels, record, mismatch_of(options, 0));
  broadcast_graph(cluster, graph);
  return graph;
}

void verify_collection(Cluster& cluster, const VerifyOptions& options) {
  if (!cluster.is_root()) return;
  const std::string mismatch =
      fmt::format("{}: not the input that {} answers", fmt::join(options.inputs, ", "), options.result);
  TableReader table(options.result);
  const Coverage& coverage = table.coverage();
  Members members(options.inputs, options.read, coverage.shard, log::as_sink());
  MemberVerifier verifier(cluster.context(), options, table.model() == "cellular");
  std::vector<Failure> failures;
  for (std::uint64_t done = 0; done < coverage.members; done += TableReader::usual_step) {
    std::vector<Record> records;
    table.read_until(done + TableReader::usual_step, records, failures);
    for (Record& record : records) {
      std::optional<Member> member = members.next();
      while (member && member->position < record.position) member = members.next();
      if (!member || member->position != record.position || member->graph_hash != record.graph_hash ||
          member->input.graph.vertex_count() != record.answer.vertices ||
          member->input.graph.edge_count() != record.answer.edges)
        fail(ExitStatus::refuted, "{}: member {} differs", mismatch, record.position);
      verifier.add(std::move(record), std::move(member->input.graph));
    }
  }
  while (members.next()) cluster.context().poll();
  if (members.coverage().members != coverage.members)
    fail(ExitStatus::refuted, "{}: it has {}, not {}", mismatch, amount_of(members.coverage().members, "member"),
         coverage.members);
  verify::Verdict verdict = verifier.finish();
  verdict.note("the members' names and classes", false);
  if (!failures.empty())
    verdict.note(amount_of(failures.size(), "member") + " with an error in place of an answer", false);
  print_claims(options, input_name(options.inputs[0]), verdict, verifier.is_exact,
               fmt::format("the exact groups of {} are proved, up to degree {}", amount_of(verifier.judged, "member"),
                           table.betti_count() - 1));
}

void verify_topology(Cluster& cluster, const hdf5::File& file, const VerifyOptions& options) {
  const auto conclude = [&](const TopologyRecord& record, verify::Verdict verdict, std::size_t degrees,
                            const std::string& proved) {
    verdict.checked.insert(verdict.checked.begin(), {"vertices", "edges", "graph_hash"});
    if (cluster.is_root()) print_claims(options, record.graph.name, verdict, verdict.exact_degrees == degrees, proved);
  };
  const auto extent = [](std::uint64_t field, std::size_t degrees) {
    return fmt::format("are proved {}, up to degree {}", ring_words(field), degrees - 1);
  };
  if (const std::string kind = file.text_attribute("kind"); kind == "local") {
    LocalRecord record;
    record.read(file, options.result);
    conclude(record, check_local(cluster, file, options, record), record.table.degrees,
             "the exact local groups " + extent(record.field, record.table.degrees));
  } else if (kind == "map") {
    MapRecord record;
    record.read(file, options.result);
    conclude(record, check_map(cluster, file, options, record), record.matrices.size(),
             "the map's ranks " + extent(record.field, record.matrices.size()));
  } else {
    GroupRecord record;
    record.read(file, options.result);
    conclude(record, check_group(cluster, file, options, record), 2,
             "only the abelianised group is proved: the loops map it isomorphically onto H1");
  }
}

}  // namespace dhom::detail::cli
