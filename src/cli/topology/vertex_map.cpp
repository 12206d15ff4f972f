#include "cli/topology/vertex_map.hpp"

#include <unordered_map>

#include "formats/vertex_tables.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"
#include "topology/maps/induced_map.hpp"

namespace dhom::detail::cli {

std::vector<Vertex> read_graph_map(const std::string& path, const Graph& source, const Labels& source_labels,
                                   const Graph& target, const Labels& target_labels) {
  std::vector<Vertex> images;
  if (path.empty()) {
    std::unordered_map<std::string, Vertex> by_label;
    for (Vertex w = 0; w < target.vertex_count(); ++w) by_label.emplace(target_labels[w], w);
    for (Vertex v = 0; v < source.vertex_count(); ++v)
      images.push_back(by_label.try_emplace(source_labels[v], no_vertex).first->second);
  } else {
    images = read_vertex_map(path, source_labels, source.vertex_count(), target_labels, target.vertex_count());
  }
  try {
    topology::check_graph_map(
        source, target, images, [&](Vertex v) { return cited(source_labels[v]); },
        [&](Vertex w) { return cited(target_labels[w]); });
  } catch (const Error& error) {
    fail(error.status(), "{}: {}", path.empty() ? "with no MAP, each label maps to itself" : terminal_text(path),
         error.what());
  }
  return images;
}

}  // namespace dhom::detail::cli
