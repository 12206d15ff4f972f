#include "cli/commands.hpp"
#include "cli/topology/run.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"
#include "topology/group/text.hpp"

namespace dhom::detail::cli {
namespace {

constexpr const char* group_help =
    R"(The generators of all components are numbered together, so an export of several is their free product.

Example:
  dhom-mpi generate torus 5 5 | dhom-mpi group - --gap torus.g)";

Vertex vertex_called(const InputGraph& input, const std::string& label, const std::string& path) {
  for (Vertex v = 0; v < input.graph.vertex_count(); ++v) {
    if (input.labels[v] == label) return v;
  }
  fail(ExitStatus::bad_input, "--base: {} has no vertex {}", terminal_text(path), cited(label));
}

}  // namespace

ExitStatus run_group(const Invocation& invocation) {
  std::string path;
  std::string base_label;
  Arguments arguments("group", "Present the discrete fundamental group A1, with a loop for each generator.",
                      group_help);
  arguments.required("GRAPH", path, "A graph file in any common format, or - for standard input");
  arguments.option("--base", base_label, "Only the component of this vertex (default: each, at its first vertex)");
  arguments.name_value("--base", "LABEL");
  TopologyRun run(invocation, arguments, "group");
  const std::vector<std::string> systems = topology::algebra_systems();
  for (const std::string& name : systems)
    run.declare_output("--" + name, "Also write the group for " + name + " to this file");
  if (!run.parse()) return ExitStatus::done;

  Cluster& cluster = invocation.cluster;
  run.begin({path});
  InputGraph input = run.read(path);
  std::optional<Vertex> base;
  if (arguments.was_given("--base")) {
    Vertex found = cluster.is_root() ? vertex_called(input, base_label, path) : 0;
    cluster.broadcast_value(found);
    base = found;
  }
  GroupRecord record;
  record.group = topology::fundamental_group(cluster, input.graph, base);
  if (!cluster.is_root()) return ExitStatus::done;

  record.labels = std::move(input.labels);
  for (std::size_t i = 0; i < systems.size(); ++i) {
    if (run.wants(i))
      run.write(i, topology::group_program(systems[i], record.group.loops.size(), record.group.relators));
  }
  run.finish(record, input);
  return ExitStatus::done;
}

}  // namespace dhom::detail::cli
