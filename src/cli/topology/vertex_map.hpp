#pragma once

#include <string>
#include <vector>

#include "graph/labels.hpp"

namespace dhom::detail::cli {

/// The graph map in a table of vertices and their images; with no path, each label maps to itself. Anything else is
/// refused, with the vertex or the edge at fault.
std::vector<Vertex> read_graph_map(const std::string& path, const Graph& source, const Labels& source_labels,
                                   const Graph& target, const Labels& target_labels);

}  // namespace dhom::detail::cli
