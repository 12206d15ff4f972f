#include "cli/commands.hpp"
#include "cli/topology/run.hpp"
#include "cli/topology/vertex_map.hpp"
#include "topology/maps/induced_map.hpp"

namespace dhom::detail::cli {
namespace {

constexpr const char* map_help =
    R"(The ends of each edge must go to equal or adjacent vertices. Column j of a matrix is the image of the source's
generator j, in the bases that dhom-mpi GRAPH --generators gives with the same options. The options for reading
apply to both graphs.

Example:
  dhom-mpi map cover.csv base.csv covering.csv --integers)";

/// Components have infinite order.
std::vector<Integer> generator_orders(const Report& report, std::size_t degree) {
  if (degree == 0) return std::vector<Integer>(report.betti[0]);
  return report.generators ? report.generators->at(degree).orders : std::vector<Integer>();
}

}  // namespace

ExitStatus run_map(const Invocation& invocation) {
  std::string source_path;
  std::string target_path;
  std::string map_path;
  Arguments arguments("map", "Give the matrix and the rank of a graph map in each degree of homology.", map_help);
  arguments.required("SOURCE", source_path, "The graph that is mapped, in any common format");
  arguments.required("TARGET", target_path, "The graph that it is mapped to");
  arguments.option("MAP", map_path, "A table with a vertex and its image in each row (default: each label to itself)");
  TopologyRun run(invocation, arguments, "map");
  run.declare_ring();
  if (!run.parse()) return ExitStatus::done;
  const topology::Engine engine = run.engine();

  Cluster& cluster = invocation.cluster;
  std::vector<std::string> inputs = {source_path, target_path};
  if (arguments.was_given("MAP")) inputs.push_back(map_path);
  run.begin(inputs);
  const InputGraph source = run.read(source_path);
  const InputGraph target = run.read(target_path);
  std::vector<Vertex> images;
  if (cluster.is_root()) images = read_graph_map(map_path, source.graph, source.labels, target.graph, target.labels);
  topology::MapMatrices map = topology::induced_map(cluster, source.graph, target.graph, images, engine);
  if (!cluster.is_root()) return ExitStatus::done;

  MapRecord record;
  record.target = {target.name, target.graph.vertex_count(), target.graph.edge_count()};
  record.field = engine.field;
  record.map_ranks = map.ranks;
  record.matrices = std::move(map.matrices);
  for (std::size_t degree = 0; engine.field == the_integers && degree <= engine.max_degree; ++degree) {
    record.source_orders.push_back(generator_orders(map.source, degree));
    record.target_orders.push_back(generator_orders(map.target, degree));
  }
  run.finish(record, source);
  return ExitStatus::done;
}

}  // namespace dhom::detail::cli
