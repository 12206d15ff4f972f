#pragma once

#include <span>
#include <string>
#include <vector>

#include "graph/graph.hpp"
#include "graph/labels.hpp"

namespace dhom::detail {

/// What comes before the keys and the graph.
inline constexpr const char* graphml_head =
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";

struct NodeColumn {
  std::string name;
  bool is_number = true;            ///< a whole one; otherwise text
  std::vector<std::string> values;  ///< by vertex
};

/// GraphML as Gephi and Cytoscape read it. Each vertex also has its `label`.
std::string attributed_graphml(const Graph& graph, const Labels& labels, std::span<const NodeColumn> attributes);

}  // namespace dhom::detail
