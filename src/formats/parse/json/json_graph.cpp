// Tells what bare lists and objects are: edges, neighbour lists, or a table.
#include "formats/parse/json/json_graph.hpp"

#include <algorithm>
#include <set>

#include "formats/infer/names.hpp"
#include "formats/parse/json/frames.hpp"
#include "formats/readers.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

/// From each list to its numbers, if none is past the count of lists. With `weighted`, each is the first of a pair.
std::optional<std::vector<Edge>> listed_arcs(const std::vector<JsonTree::Value>& lists, bool weighted) {
  std::vector<Edge> arcs;
  for (Vertex v = 0; v < lists.size(); ++v) {
    for (const auto entry : lists[v].members()) {
      const auto item = weighted ? entry.members()[0] : entry;
      const auto number = count_in(item.text());
      if (!number || *number > lists.size() || item.kind() != JsonTree::Kind::number) return std::nullopt;
      arcs.push_back({v, static_cast<Vertex>(*number)});
    }
  }
  return arcs;
}

std::optional<std::vector<Edge>> counted_from_one(std::vector<Edge> arcs) {
  for (Edge& arc : arcs) {
    if (arc.second-- == 0) return std::nullopt;
  }
  return arcs;
}

/// The arcs of lists of numbers that all fit as the positions of those lists, counted from 0 or from 1.
std::optional<std::vector<Edge>> arcs_by_position(const std::vector<JsonTree::Value>& lists, bool weighted = false) {
  auto arcs = listed_arcs(lists, weighted);
  const auto is_last = [&](Edge arc) { return arc.second == lists.size(); };
  if (arcs && (std::ranges::any_of(*arcs, is_last) || are_symmetric_from_one(lists))) return counted_from_one(*arcs);
  return arcs;
}

/// Whether the lists start with 0, 1, 2, … or with 1, 2, 3, …
bool start_with_their_positions(const std::vector<JsonTree::Value>& lists) {
  const auto head = [&](std::size_t at) {
    return lists[at].size() > 0 ? count_in(lists[at].members()[0].text()) : std::nullopt;
  };
  const std::uint64_t base = head(0) == 1 ? 1 : 0;
  for (std::size_t at = 0; at < lists.size(); ++at) {
    if (head(at) != base + at) return false;
  }
  return true;
}

InputGraph read_list_of_lists(JsonTree::Value value, const JsonInput& input) {
  const ReadOptions& options = input.source.options();
  const auto lists = value.members();
  const auto has_size = [&](std::size_t size) {
    return std::ranges::all_of(lists, [&](auto list) { return list.size() == size; });
  };
  const bool open = options.format.empty() || options.format == "json";
  if (are_weighted_neighbours(value, options)) return read_neighbour_values(value, input);
  const bool pairs = has_size(2);
  const auto arcs =
      options.source.empty() && (open || options.format == "adjlist") ? arcs_by_position(lists) : std::nullopt;
  if (arcs && (pairs || !start_with_their_positions(lists) || are_symmetric_lists(*arcs))) {
    const bool even = has_size(lists[0].size());
    if (!open || (are_symmetric_lists(*arcs) && (lists.size() > 3 || !even))) {
      InputGraph graph = read_neighbour_values(value, input);
      if (pairs && open)
        graph.warnings.emplace_back(
            "its pairs were read as the two neighbours of each vertex in turn; if they are edges, give --format "
            "edgelist");
      return graph;
    }
    if (!even) {
      input.place.refuse(
          "its lists differ in length; give --format adjlist if each holds the neighbours of one vertex in turn, or "
          "--format edgelist if each is an edge and its data");
    }
  }
  const auto is_lopsided = [](JsonTree::Value list) {
    const auto ends = list.members();
    return ends.size() >= 2 && ends[0].is_container() != ends[1].is_container();
  };
  if (std::ranges::all_of(lists, is_lopsided))
    input.place.refuse("this is not a graph: each entry pairs a label with a list; write an object of neighbour lists");
  const Grid grid = grid_of_rows(value, input.syntax, input.source);
  if (pairs && options.source.empty() && grid.header() == false && !options.header &&
      (open || options.format == "edgelist"))
    return read_edge_values(value, input);
  return read_grid(grid, input.source);
}

InputGraph read_list_of_objects(JsonTree::Value value, const JsonInput& input) {
  const ReadOptions& options = input.source.options();
  const auto items = value.members();
  const auto data = items[0].find({"data"});
  if (data && data->is_object()) return read_edge_values(value, input);
  if (json_vertex_with_neighbours(items[0]) && !json_ends(items[0], options))
    return read_neighbour_values(value, input);
  // The table's rules weigh a record's columns, where its keys leave a doubt.
  const auto named = paired_columns_among(items[0].keys());
  const bool certain =
      json_ends(items[0], options) &&
      (!options.source.empty() || (named.size() == 1 && named[0].evidence != EndColumns::Evidence::weak));
  if (certain || !is_flat(items[0])) return read_edge_values(value, input);
  return read_grid(grid_of_rows(value, input.syntax, input.source), input.source);
}

/// The pair (V, E): a list of labels, and a list of edges.
bool is_vertices_and_edges(const std::vector<JsonTree::Value>& parts) {
  if (parts.size() != 2 || !parts[0].is_array() || !is_flat(parts[0]) || !parts[1].is_array() || parts[1].size() == 0)
    return false;
  return std::ranges::all_of(parts[1].members(),
                             [](JsonTree::Value edge) { return edge.is_array() && edge.size() >= 2; });
}

/// As in {"connections": [["a", "b"], ["b", "c"]], "version": 2}.
std::optional<JsonTree::Value> only_list_of_edges(JsonTree::Value object, const ReadOptions& options) {
  std::vector<JsonTree::Value> lists = object.members();
  std::erase_if(lists, [](JsonTree::Value member) { return !member.is_container(); });
  if (lists.size() != 1 || !lists[0].is_array() || lists[0].size() == 0) return std::nullopt;
  return json_ends(lists[0].members()[0], options) && lists[0].members()[0].is_container() ? std::optional(lists[0])
                                                                                           : std::nullopt;
}

}  // namespace

bool may_be_weighted_neighbours(JsonTree::Value list) {
  std::set<std::string_view> neighbours;
  const auto is_new_neighbour = [&](JsonTree::Value entry) {
    if (!entry.is_array() || entry.size() != 2) return false;
    const auto pair = entry.members();
    return count_in(pair[0].text()) && pair[1].kind() == JsonTree::Kind::number &&
           neighbours.insert(pair[0].text()).second;
  };
  return list.is_array() && std::ranges::all_of(list.members(), is_new_neighbour);
}

bool are_symmetric_from_one(const std::vector<JsonTree::Value>& lists) {
  auto arcs = listed_arcs(lists, std::ranges::all_of(lists, may_be_weighted_neighbours));
  if (arcs) arcs = counted_from_one(std::move(*arcs));
  return arcs && !arcs->empty() && are_symmetric_lists(std::move(*arcs));
}

bool are_weighted_neighbours(JsonTree::Value value, const ReadOptions& options) {
  const auto lists = value.members();
  if (!is_one_of(options.format, {"", "json", "adjlist"}) || !options.source.empty() ||
      !std::ranges::all_of(lists, may_be_weighted_neighbours)) {
    return false;
  }
  const auto arcs = arcs_by_position(lists, true);
  if (!arcs || arcs->empty()) return false;
  const auto has_fraction = [](JsonTree::Value list) {
    return std::ranges::any_of(list.members(), [](auto entry) { return !whole_number(entry.members()[1].text()); });
  };
  // Two pairs may be an edge between points.
  const bool pairs = std::ranges::all_of(lists, [](auto list) { return list.size() == 2; });
  return options.format == "adjlist" || (lists.size() > 2 && are_symmetric_lists(*arcs)) ||
         (!pairs && std::ranges::any_of(lists, has_fraction));
}

InputGraph json_graph(JsonTree::Value value, const JsonInput& input) {
  const ReadOptions& options = input.source.options();
  if (!options.dataset.empty() && value.is_object()) {
    const auto chosen = value.find({options.dataset});
    if (!chosen && !is_json_graph(value))
      input.place.refuse("it has no key {}, which --dataset names", cited(options.dataset));
    value = chosen.value_or(value);
  }
  if (is_json_graph(value)) return read_graph_object(value, input);
  if (const auto grid = grid_of_frame(value, input.syntax, input.source)) return read_grid(*grid, input.source);
  if (value.is_object()) value = only_list_of_edges(value, options).value_or(value);
  const auto members = value.members();
  if (value.is_array() && members.empty()) return read_edge_values(value, input);
  if (is_vertices_and_edges(members) && (value.is_array() || lower_case(members[0].key()) == "v"))
    return read_vertices_and_edges(members[0], members[1], input);
  if (value.is_array() && std::ranges::all_of(members, &JsonTree::Value::is_array))
    return read_list_of_lists(value, input);
  if (value.is_array() && members[0].is_object()) return read_list_of_objects(value, input);
  if (!members.empty() && std::ranges::all_of(members, &JsonTree::Value::is_container))
    return value.is_object() ? read_neighbour_values(value, input) : read_edge_values(value, input);
  input.place.refuse(
      R"(this is not a graph: expected "nodes" and "links", "vertices" and "adjacency_list", a list of edges, or a table)");
}

}  // namespace dhom::detail::formats
