#include "cli/compute_part.hpp"

#include <unordered_map>

#include "cli/read_options.hpp"
#include "support/error.hpp"
#include "support/words.hpp"

namespace dhom::detail::cli {

GraphPart read_part(const std::string& path, const ReadOptions& options, const Graph& whole, const Labels& labels,
                    std::vector<std::string>& warnings) {
  const InputGraph input = read_graph(path, options);
  log_reading(path, input);
  for (const std::string& warning : input.warnings) warnings.push_back("in the subgraph: " + warning);
  std::unordered_map<std::string, Vertex> in_part;
  for (Vertex v = 0; v < input.graph.vertex_count(); ++v) in_part.emplace(input.labels[v], v);
  std::vector<Vertex> in_whole(input.graph.vertex_count(), no_vertex);
  for (Vertex v = 0; v < whole.vertex_count(); ++v) {
    if (const auto found = in_part.find(labels[v]); found != in_part.end()) in_whole[found->second] = v;
  }
  for (Vertex v = 0; v < in_whole.size(); ++v) {
    if (in_whole[v] == no_vertex)
      fail(ExitStatus::bad_input, "{}: not a subgraph: the graph has no vertex {}", path, cited(input.labels[v]));
  }
  std::vector<Edge> edges = input.graph.edges();
  for (Edge& edge : edges) {
    if (!whole.adjacent(in_whole[edge.first], in_whole[edge.second])) {
      fail(ExitStatus::bad_input, "{}: not a subgraph: the graph has no edge between {} and {}", path,
           cited(input.labels[edge.first]), cited(input.labels[edge.second]));
    }
    edge = {in_whole[edge.first], in_whole[edge.second]};
  }
  return GraphPart::of(std::move(in_whole), edges);
}

}  // namespace dhom::detail::cli
