#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "formats/parse/json/json_value.hpp"
#include "formats/source.hpp"

namespace dhom::detail::formats {

/// Whether the value is an object that holds a graph's vertices or edges under one of the usual keys.
bool is_json_graph(JsonTree::Value value);
/// The two ends, if the value is a short list, or an object with keys that name them.
std::optional<std::pair<JsonTree::Value, JsonTree::Value>> json_ends(JsonTree::Value edge, const ReadOptions& options);
/// The keys of a vertex and of its neighbours, as in {"id": "a", "neighbours": ["b"]}.
std::optional<std::pair<JsonTree::Value, JsonTree::Value>> json_vertex_with_neighbours(JsonTree::Value item);
/// As [[3, 0.5], [7, 2]] may be.
bool may_be_weighted_neighbours(JsonTree::Value list);
/// Whether the value has such a list for each vertex in turn, and not the edges of several graphs.
bool are_weighted_neighbours(JsonTree::Value value, const ReadOptions& options);
/// Shows that lists of neighbours count from 1, even if none of them names the last vertex.
bool are_symmetric_from_one(const std::vector<JsonTree::Value>& lists);

/// What a graph in brackets is read with. `place` is where its value starts, and `syntax` is the format's name.
struct JsonInput {
  const Source& source;
  Place place;
  std::string syntax = "JSON";
};

/// Works out the value's shape, and gives it to the table's rules or to one of the readers below.
InputGraph json_graph(JsonTree::Value value, const JsonInput& input);

/// For a value that `is_json_graph`.
InputGraph read_graph_object(JsonTree::Value object, const JsonInput& input);
InputGraph read_vertices_and_edges(JsonTree::Value vertices, JsonTree::Value edges, const JsonInput& input);
/// For a list of edges, or of Cytoscape's elements.
InputGraph read_edge_values(JsonTree::Value edges, const JsonInput& input);
/// For an object by label, a list in the order of the vertices, or a list of vertices with their neighbours.
InputGraph read_neighbour_values(JsonTree::Value lists, const JsonInput& input);

}  // namespace dhom::detail::formats
