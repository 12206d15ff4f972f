#include "cli/commands.hpp"
#include "cli/topology/run.hpp"
#include "export/attributed.hpp"
#include "support/escape.hpp"

namespace dhom::detail::cli {
namespace {

constexpr const char* local_help =
    R"(b1 + 1 is the number of parts into which a vertex's neighbours fall without it, if two
that are at most two steps apart are in one part. b2 counts the loops around it. Degree 3 and --integers take a
whole computation for each vertex, and suit small graphs.

Example:
  dhom-mpi local network.csv --csv holes.csv --graphml holes.graphml)";

std::vector<NodeColumn> local_columns(const Graph& graph, const LocalRecord& record) {
  std::vector<NodeColumn> columns = {{.name = "degree"}};
  for (Vertex v = 0; v < graph.vertex_count(); ++v) columns[0].values.push_back(std::to_string(graph.degree(v)));
  for (unsigned degree = 0; degree < record.table.degrees; ++degree) {
    NodeColumn& column = columns.emplace_back(NodeColumn{.name = fmt::format("b{}", degree)});
    for (Vertex v = 0; v < graph.vertex_count(); ++v)
      column.values.push_back(std::to_string(record.table.at(v)[degree]));
  }
  for (unsigned degree = 0; record.field == the_integers && degree < record.table.degrees; ++degree)
    columns.push_back({fmt::format("H{}", degree), false, record.groups(degree)});
  return columns;
}

std::string local_csv(const Labels& labels, const std::vector<NodeColumn>& columns) {
  std::string text = "vertex";
  for (const NodeColumn& column : columns) text += "," + column.name;
  for (Vertex v = 0; v < columns[0].values.size(); ++v) {
    text += "\n" + csv_field(labels[v]);
    for (const NodeColumn& column : columns) text += "," + column.values[v];
  }
  return text + "\n";
}

}  // namespace

ExitStatus run_local(const Invocation& invocation) {
  std::string path;
  Arguments arguments("local", "Give each vertex v the homology of the graph relative to the graph without v.",
                      local_help);
  arguments.required("GRAPH", path, "A graph file in any common format, or - for standard input");
  TopologyRun run(invocation, arguments, "local");
  const std::size_t csv = run.declare_output("--csv", "Also write a table with a row for each vertex to this file");
  const std::size_t graphml =
      run.declare_output("--graphml", "Also write the graph with those attributes, for Gephi or Cytoscape");
  run.declare_ring();
  if (!run.parse()) return ExitStatus::done;
  const topology::Engine engine = run.engine();

  run.begin({path});
  InputGraph input = run.read(path);
  LocalRecord record;
  record.table = topology::local_homology(invocation.cluster, input.graph, engine);
  if (!invocation.cluster.is_root()) return ExitStatus::done;

  record.field = engine.field;
  record.labels = std::move(input.labels);
  if (run.wants(csv) || run.wants(graphml)) {
    const std::vector<NodeColumn> columns = local_columns(input.graph, record);
    if (run.wants(csv)) run.write(csv, local_csv(record.labels, columns));
    if (run.wants(graphml)) run.write(graphml, attributed_graphml(input.graph, record.labels, columns));
  }
  run.finish(record, input);
  return ExitStatus::done;
}

}  // namespace dhom::detail::cli
