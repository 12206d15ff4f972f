#pragma once

#include <string>
#include <utility>
#include <vector>

#include "graph/labels.hpp"

namespace dhom::detail {

/// Tables with a row for each vertex of a graph that is already read: its label, and then what goes with it. They are
/// text, sheets or JSON, with or without a header.

struct VertexValues {
  std::vector<double> values;                             ///< by vertex; NaN where the table has none
  std::vector<std::pair<std::string, double>> strangers;  ///< the rows whose labels are not in the graph
  std::vector<std::string> warnings;
};

/// `column` is a name, or a number from 1. It may be empty if only one column has values.
VertexValues read_vertex_values(const std::string& path, const Labels& labels, Vertex count,
                                const std::string& column = {});

/// The image of each vertex, or `no_vertex` where the table has no row for it.
std::vector<Vertex> read_vertex_map(const std::string& path, const Labels& source, Vertex source_count,
                                    const Labels& target, Vertex target_count);

}  // namespace dhom::detail
