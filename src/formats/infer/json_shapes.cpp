// Tells what bare lists and objects are: edges, neighbour lists, or a table, such as a data frame of pandas in any
// orientation.
#include <map>
#include <set>

#include "formats/infer/cases.hpp"
#include "formats/parse/json.hpp"

namespace dhom::detail::formats {
namespace {

std::string cell_of(Json value) {
  if (value.kind() == JsonKind::null) return {};
  if (!value.is_object()) return value.label();
  std::string text = "{";
  for (const auto member : value.members())
    text += fmt::format("{}'{}': {}", text.size() > 1 ? ", " : "", member.key(), member.text());
  return text + '}';
}

bool names_two_ends(const Fields& keys, const ReadOptions& options) {
  return name_the_ends(keys) || (!options.source.empty() && !count_in(options.source) && has(keys, options.source));
}

void add_header(const Fields& names, bool has_index, Grid& grid) {
  grid.header = true;
  grid.start_row();
  if (has_index) grid.add_cell("");
  for (const std::string_view name : names) grid.add_cell(name);
}

/// Records need not all have the same keys.
Grid grid_of_records(const std::vector<Json>& records, bool has_index, Grid grid) {
  std::map<std::string_view, std::size_t> columns;
  Fields names;
  for (const auto record : records) {
    for (const std::string_view key : record.keys()) {
      if (columns.emplace(key, names.size()).second) names.push_back(key);
    }
  }
  add_header(names, has_index, grid);
  for (const auto record : records) {
    grid.start_row();
    if (!record.is_object()) grid.here().refuse("this is not an object, as the other rows are");
    if (has_index) grid.add_cell(record.key());
    std::map<std::size_t, std::string> cells;
    for (const auto member : record.members()) cells[columns[member.key()]] = cell_of(member);
    if (!names.empty()) cells.try_emplace(names.size() - 1);
    for (const auto& [column, cell] : cells) grid.add_cell(cell, column + (has_index ? 2 : 1));
  }
  return grid;
}

Grid grid_of_columns(Json object, bool has_index, Grid grid) {
  add_header(object.keys(), has_index, grid);
  std::vector<std::vector<Json>> columns;
  for (const auto column : object.members()) columns.push_back(column.members());
  for (std::size_t row = 0; row < columns[0].size(); ++row) {
    grid.start_row();
    if (has_index) grid.add_cell(columns[0][row].key());
    for (const auto& column : columns) grid.add_cell(cell_of(column[row]));
  }
  return grid;
}

/// pandas' orientation "split".
Grid grid_of_split(Json names, Json data, std::optional<Json> index, Grid grid) {
  const auto rows = data.members();
  const auto labels = index && index->size() == rows.size() ? index->members() : std::vector<Json>();
  add_header({}, !labels.empty(), grid);
  for (const auto name : names.members()) grid.add_cell(name.label());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    grid.start_row();
    if (rows[row].size() != names.size()) grid.here().refuse("the row does not have one value for each column");
    if (!labels.empty()) grid.add_cell(labels[row].label());
    for (const auto cell : rows[row].members()) grid.add_cell(cell_of(cell));
  }
  return grid;
}

/// pandas' orientations "columns" and "index": every inner object has the same keys, and plain values.
std::optional<Grid> grid_of_objects(Json object, const ReadOptions& options, bool is_known, Grid grid) {
  const auto members = object.members();
  const Fields outer = object.keys();
  const Fields inner = members[0].keys();
  std::set<std::string_view> values;
  bool fractions = false;
  for (const auto member : members) {
    const auto neighbours = member.find({"neighbors", "neighbours", "adjacent"});
    if ((neighbours && neighbours->is_array()) || member.keys() != inner || any_of(member.members(), &Json::is_object))
      return std::nullopt;
    for (const auto cell : member.members()) {
      if (values.size() < 3) values.insert(cell.text());
      fractions = fractions || (cell.kind() == JsonKind::number && !whole_number(cell.text()));
    }
  }
  const bool outer_named = names_two_ends(outer, options);
  const bool inner_named = names_two_ends(inner, options);
  const bool one_counts = all_of(outer, is_count) != all_of(inner, is_count);
  // The weights of a complete bipartite graph have the same shape.
  const bool weights = !outer_named && !inner_named && !has(inner, outer[0]) && !one_counts && !is_known &&
                       options.source.empty() && (fractions || values.size() < 3) && real_number(*values.begin());
  if (weights || (outer.size() < 2 && !inner_named)) return std::nullopt;
  const bool by_rows = outer_named != inner_named ? inner_named
                       : one_counts               ? all_of(outer, is_count)
                                                  : outer.size() >= inner.size();
  return by_rows ? grid_of_records(members, true, std::move(grid)) : grid_of_columns(object, true, std::move(grid));
}

/// Neighbours do not repeat, and are mostly keys themselves. Columns repeat their labels, and are few.
bool lists_are_columns(Json object, const Source& source) {
  const ReadOptions& options = source.options();
  const Fields keys = object.keys();
  const std::set<std::string_view> known(keys.begin(), keys.end());
  const std::size_t length = object.front().size();
  const bool names_ends = names_two_ends(keys, options);
  bool repeats = false;
  bool all_known = true;
  for (const auto list : object.members()) {
    std::set<std::string> seen;
    for (const auto item : list.members()) {
      if (item.is_object() || (item.is_array() && !names_ends && options.source.empty())) return false;
      repeats = !seen.insert(item.label()).second || repeats;
      all_known = all_known && known.contains(item.label());
    }
  }
  if (!options.source.empty() || options.format == "edgelist" || options.format == "matrix") return true;
  if (repeats && length == keys.size()) return true;  // a matrix
  if (all_known && (keys.size() > 2 || !repeats)) return false;
  if (names_ends || (repeats && length > keys.size())) return true;
  if (length <= keys.size()) return false;
  source.refuse(
      "its {} lists may be columns or neighbours; give --source 1 --target 2 if the first two hold the ends of the "
      "edges, or --format adjlist if each key is a vertex",
      keys.size());
}

/// Of a list of lists, or of objects.
Grid grid_of_rows(Json rows, const std::string& syntax, const Source& source) {
  const auto members = rows.members();
  if (!members.empty() && members[0].is_object())
    return grid_of_records(members, false, Grid(syntax + " records", source));
  Grid grid(syntax + " rows", source);
  Fields names;
  for (const Json cell : members.empty() ? members : members[0].members())
    names.push_back(cell.kind() == JsonKind::string ? cell.text() : "");
  grid.header = !has(names, "") && name_the_ends(names, Evidence::standard);
  for (const auto row : rows.is_flat() ? std::vector{rows} : members) {
    grid.start_row();
    if (!row.is_array()) grid.here().refuse("this is not a list, as the other rows are");
    for (const auto cell : row.members()) grid.add_cell(cell_of(cell));
  }
  return grid;
}

/// Nothing if the object is no data frame, but may be a set of neighbour lists. Refuses one that may be either.
/// `is_known` says that it is a table, if its shape allows.
std::optional<Grid> grid_of_frame(Json object, const std::string& syntax, const Source& source, bool is_known) {
  if (!object.is_object() || object.size() == 0 || source.options().format == "adjlist") return std::nullopt;
  Grid grid(syntax + " data frame", source);
  const auto data = object.find({"data"});
  const auto names = object.find({"columns"});
  if (data && data->is_array() && names && names->is_array())
    return grid_of_split(*names, *data, object.find({"index"}), std::move(grid));
  if (data && data->is_array() && data->size() > 0 && object.find({"schema"}))
    return grid_of_rows(*data, syntax, source);
  const auto members = object.members();
  if (is_known && object.is_flat()) {
    for (const auto member : members) {
      grid.start_row();
      grid.add_cell(member.key());
      grid.add_cell(cell_of(member));
    }
    return grid;
  }
  const auto is_like_first = [&](Json member) {
    return member.kind() == members[0].kind() && member.size() == members[0].size();
  };
  if (members[0].size() == 0 || !all_of(members, is_like_first)) return std::nullopt;
  if (members[0].is_object()) return grid_of_objects(object, source.options(), is_known, std::move(grid));
  if (!is_known && (members.size() < 2 || !lists_are_columns(object, source))) return std::nullopt;
  return grid_of_columns(object, false, std::move(grid));
}

/// From each list to its numbers, if they all fit as the positions of those lists. With `weighted`, each is the first
/// of a pair.
std::optional<std::vector<Edge>> listed_arcs(const std::vector<Json>& lists, bool weighted, std::uint64_t base) {
  std::vector<Edge> arcs;
  for (Vertex v = 0; v < lists.size(); ++v) {
    for (const Json entry : lists[v].members()) {
      const std::uint64_t w = (weighted ? entry.front() : entry).count().value_or(no_vertex) - base;
      if (w >= lists.size()) return std::nullopt;
      arcs.push_back({v, static_cast<Vertex>(w)});
    }
  }
  return arcs;
}

/// Counted from 0 or from 1.
std::optional<std::vector<Edge>> arcs_by_position(const std::vector<Json>& lists, bool weighted) {
  auto arcs = are_symmetric_from_one(lists) ? std::nullopt : listed_arcs(lists, weighted, 0);
  return arcs ? arcs : listed_arcs(lists, weighted, 1);
}

Draft read_list_of_lists(Json value, const JsonInput& input) {
  const ReadOptions& options = input.source.options();
  const auto lists = value.members();
  const auto has_size = [&](std::size_t size) { return all_of(lists, [&](auto list) { return list.size() == size; }); };
  const bool open = options.format.empty() || options.format == "json";
  if (are_weighted_neighbours(value, options)) return read_neighbour_values(value, input);
  const bool pairs = has_size(2);
  const auto arcs =
      options.source.empty() && (open || options.format == "adjlist") ? arcs_by_position(lists, false) : std::nullopt;
  Fields heads;
  for (const Json list : arcs ? lists : std::vector<Json>())
    heads.push_back(list.size() > 0 ? list.front().text() : "");
  if (arcs && (pairs || !(count_from(0, heads) || count_from(1, heads)) || are_symmetric_lists(*arcs))) {
    const bool even = has_size(lists[0].size());
    if (!open || (are_symmetric_lists(*arcs) && (lists.size() > 3 || !even))) {
      Draft graph = read_neighbour_values(value, input);
      if (pairs && open)
        graph.account.doubt(
            "its pairs were read as the two neighbours of each vertex in turn; confirm that with --format adjlist, or "
            "give --format edgelist if they are edges");
      return graph;
    }
    if (!even) {
      input.place.refuse(
          "its lists differ in length; give --format adjlist if each holds the neighbours of one vertex in turn, or "
          "--format edgelist if each is an edge and its data");
    }
  }
  const auto is_lopsided = [](Json list) {
    const auto ends = list.members();
    return ends.size() >= 2 && ends[0].is_container() != ends[1].is_container();
  };
  if (all_of(lists, is_lopsided))
    input.place.refuse("this is not a graph: each entry pairs a label with a list; write an object of neighbour lists");
  const Grid grid = grid_of_rows(value, input.syntax, input.source);
  if (pairs && options.source.empty() && grid.header == false && !options.header &&
      (open || options.format == "edgelist"))
    return read_edge_values(value, input);
  return draft_of_grid(grid, input.source);
}

Draft read_list_of_objects(Json value, const JsonInput& input) {
  const ReadOptions& options = input.source.options();
  const auto items = value.members();
  const auto data = items[0].find({"data"});
  if (data && data->is_object()) return read_edge_values(value, input);
  if (json_vertex_with_neighbours(items[0]) && !json_ends(items[0], options))
    return read_neighbour_values(value, input);
  // The table's rules weigh a record's columns, where its keys leave a doubt.
  const auto named = paired_columns_among(items[0].keys());
  const bool certain =
      json_ends(items[0], options) && (!options.source.empty() || (named.size() == 1 && !named[0].is_weak()));
  if (certain || !items[0].is_flat()) return read_edge_values(value, input);
  return draft_of_grid(grid_of_rows(value, input.syntax, input.source), input.source);
}

}  // namespace

bool may_be_weighted_neighbours(Json list) {
  std::set<std::string_view> neighbours;
  const auto is_new_neighbour = [&](Json entry) {
    if (!entry.is_array() || entry.size() != 2) return false;
    const auto pair = entry.members();
    return count_in(pair[0].text()) && pair[1].kind() == JsonKind::number && neighbours.insert(pair[0].text()).second;
  };
  return list.is_array() && all_of(list.members(), is_new_neighbour);
}

bool are_symmetric_from_one(const std::vector<Json>& lists) {
  auto arcs = listed_arcs(lists, all_of(lists, may_be_weighted_neighbours), 1);
  return arcs && !arcs->empty() && are_symmetric_lists(std::move(*arcs));
}

bool are_weighted_neighbours(Json value, const ReadOptions& options) {
  const auto lists = value.members();
  if (!is_one_of(options.format, {"", "json", "adjlist"}) || !options.source.empty() ||
      !all_of(lists, may_be_weighted_neighbours)) {
    return false;
  }
  const auto arcs = arcs_by_position(lists, true);
  if (!arcs || arcs->empty()) return false;
  const auto has_fraction = [](Json list) {
    return any_of(list.members(), [](auto entry) { return !whole_number(entry.members()[1].text()); });
  };
  // Two pairs may be an edge between points.
  const bool pairs = all_of(lists, [](auto list) { return list.size() == 2; });
  return options.format == "adjlist" || (lists.size() > 2 && are_symmetric_lists(*arcs)) ||
         (!pairs && any_of(lists, has_fraction));
}

Draft json_graph(Json value, const JsonInput& input) {
  const ReadOptions& options = input.source.options();
  if (!options.dataset.empty() && value.is_object()) {
    const auto chosen = value.find({options.dataset});
    if (!chosen && !is_json_graph(value))
      input.place.refuse("it has no key {}, which --dataset names", cited(options.dataset));
    value = chosen.value_or(value);
  }
  if (is_json_graph(value)) return read_graph_object(value, input);
  if (const auto grid = grid_of_frame(value, input.syntax, input.source, false))
    return draft_of_grid(*grid, input.source);
  // As in {"connections": [["a", "b"], ["b", "c"]], "version": 2}.
  std::vector<Json> lists = value.is_object() ? value.members() : std::vector<Json>();
  std::erase_if(lists, [](Json member) { return !member.is_container(); });
  if (lists.size() == 1 && lists[0].is_array() && lists[0].size() > 0 && json_ends(lists[0].front(), options))
    value = lists[0];
  const auto members = value.members();
  if (value.is_array() && members.empty()) return read_edge_values(value, input);
  // The pair (V, E) is a list of labels, and a list of edges.
  const auto is_edge = [](Json edge) { return edge.is_array() && edge.size() >= 2; };
  if (members.size() == 2 && all_of(members, &Json::is_array) && members[0].is_flat() && members[1].size() > 0 &&
      all_of(members[1].members(), is_edge) && (value.is_array() || lower_case(members[0].key()) == "v"))
    return read_vertices_and_edges(members[0], members[1], input);
  if (value.is_array() && all_of(members, &Json::is_array)) return read_list_of_lists(value, input);
  if (value.is_array() && members[0].is_object()) return read_list_of_objects(value, input);
  if (!members.empty() && all_of(members, &Json::is_container))
    return value.is_object() ? read_neighbour_values(value, input) : read_edge_values(value, input);
  input.place.refuse(
      R"(this is not a graph: expected "nodes" and "links", "vertices" and "adjacency_list", a list of edges, or a table)");
}

std::unique_ptr<GraphStream> open_printed(Source source) {
  const JsonTree tree = tree_of_printed(source.rest(), source.file());
  const JsonInput input{source, source.file(), "printed"};
  const Json root(tree);
  return stream_of(
      (tree.is_graph_call ? read_vertices_and_edges(root.front(), root.members()[1], input) : json_graph(root, input))
          .finish());
}

Grid grid_of_brackets(Source& source) {
  const std::string syntax = bracketed_format(source) == open_json ? "JSON" : "printed";
  const JsonTree tree = tree_of_printed(source.rest(), source.file());
  if (tree.is_graph_call) source.refuse("it holds no numbers, but a graph");
  const std::string& wanted = source.options().dataset;
  const Json value = wanted.empty() ? Json(tree) : Json(tree).find({wanted}).value_or(Json(tree));
  if (value.is_array()) return grid_of_rows(value, syntax, source);
  std::optional<Grid> grid = grid_of_frame(value, syntax, source, true);
  if (!grid) source.refuse("this is not a table: expected a list of rows, or a data frame; --dataset names a key");
  return std::move(*grid);
}

}  // namespace dhom::detail::formats
