#include "formats/parse/json/frames.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "formats/infer/names.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

using Keys = std::vector<std::string_view>;

std::string cell_of(JsonTree::Value value) {
  if (value.kind() == JsonTree::Kind::null) return {};
  if (!value.is_object()) return json_label(value);
  std::string text = "{";
  for (const auto member : value.members())
    text += fmt::format("{}'{}': {}", text.size() > 1 ? ", " : "", member.key(), member.text());
  return text + '}';
}

bool are_counts(const Keys& keys) {
  return std::ranges::all_of(keys, [](std::string_view key) { return count_in(key).has_value(); });
}

bool names_two_ends(const Keys& keys, const ReadOptions& options) {
  const auto ends = end_columns_among(keys);
  return (ends && ends->evidence != EndColumns::Evidence::weak) ||
         (!options.source.empty() && !count_in(options.source) && std::ranges::count(keys, options.source) > 0);
}

void add_header(const Keys& names, bool has_index, Grid& grid) {
  grid.set_header(true);
  grid.start_row();
  if (has_index) grid.add_cell("");
  for (const std::string_view name : names) grid.add_cell(name);
}

/// Records need not all have the same keys.
void add_records(const std::vector<JsonTree::Value>& records, bool has_index, Grid& grid) {
  std::map<std::string_view, std::size_t> columns;
  Keys names;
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
}

void add_columns(JsonTree::Value object, bool has_index, Grid& grid) {
  add_header(object.keys(), has_index, grid);
  std::vector<std::vector<JsonTree::Value>> columns;
  for (const auto column : object.members()) columns.push_back(column.members());
  for (std::size_t row = 0; row < columns[0].size(); ++row) {
    grid.start_row();
    if (has_index) grid.add_cell(columns[0][row].key());
    for (const auto& column : columns) grid.add_cell(cell_of(column[row]));
  }
}

/// pandas' orientation "split".
Grid grid_of_split(JsonTree::Value names, JsonTree::Value data, std::optional<JsonTree::Value> index, Grid grid) {
  const auto rows = data.members();
  const auto labels = index && index->size() == rows.size() ? index->members() : std::vector<JsonTree::Value>();
  add_header({}, !labels.empty(), grid);
  for (const auto name : names.members()) grid.add_cell(json_label(name));
  for (std::size_t row = 0; row < rows.size(); ++row) {
    grid.start_row();
    if (rows[row].size() != names.size()) grid.here().refuse("the row does not have one value for each column");
    if (!labels.empty()) grid.add_cell(json_label(labels[row]));
    for (const auto cell : rows[row].members()) grid.add_cell(cell_of(cell));
  }
  return grid;
}

bool lists_neighbours(JsonTree::Value record) {
  const auto list = record.find({"neighbors", "neighbours", "adjacent"});
  return list && list->is_array();
}

/// pandas' orientations "columns" and "index": every inner object has the same keys, and plain values.
std::optional<Grid> grid_of_objects(JsonTree::Value object, const ReadOptions& options, bool is_known, Grid grid) {
  const auto members = object.members();
  const Keys outer = object.keys();
  const Keys inner = members[0].keys();
  std::set<std::string_view> values;
  bool fractions = false;
  for (const auto member : members) {
    if (lists_neighbours(member) || member.keys() != inner ||
        std::ranges::any_of(member.members(), &JsonTree::Value::is_object))
      return std::nullopt;
    for (const auto cell : member.members()) {
      if (values.size() < 3) values.insert(cell.text());
      fractions = fractions || (cell.kind() == JsonTree::Kind::number && !whole_number(cell.text()));
    }
  }
  const bool outer_named = names_two_ends(outer, options);
  const bool inner_named = names_two_ends(inner, options);
  const bool related = std::ranges::count(inner, outer[0]) > 0 || are_counts(outer) != are_counts(inner);
  // The weights of a complete bipartite graph have the same shape.
  const bool weights = !outer_named && !inner_named && !related && !is_known && options.source.empty() &&
                       (fractions || values.size() < 3) && real_number(*values.begin());
  if (weights || (outer.size() < 2 && !inner_named)) return std::nullopt;
  const bool by_rows = outer_named != inner_named               ? inner_named
                       : are_counts(outer) != are_counts(inner) ? are_counts(outer)
                                                                : outer.size() >= inner.size();
  by_rows ? add_records(members, true, grid) : add_columns(object, true, grid);
  return grid;
}

/// Neighbours do not repeat, and are mostly keys themselves. Columns repeat their labels, and are few.
bool lists_are_columns(JsonTree::Value object, const Source& source) {
  const ReadOptions& options = source.options();
  const Keys keys = object.keys();
  const std::set<std::string_view> known(keys.begin(), keys.end());
  const std::size_t length = object.members()[0].size();
  const bool names_ends = names_two_ends(keys, options);
  bool repeats = false;
  bool all_known = true;
  for (const auto list : object.members()) {
    std::set<std::string> seen;
    for (const auto item : list.members()) {
      if (item.is_object() || (item.is_array() && !names_ends && options.source.empty())) return false;
      repeats = !seen.insert(json_label(item)).second || repeats;
      all_known = all_known && known.contains(json_label(item));
    }
  }
  if (!options.source.empty() || options.format == "edgelist" || options.format == "matrix") return true;
  if (repeats && length == keys.size()) return true;  // a matrix
  if (all_known && (keys.size() > 2 || !repeats)) return false;
  if (names_ends || (repeats && length > keys.size())) return true;
  if (length <= keys.size()) return false;
  source.file().refuse(
      "its {} lists may be columns or neighbours; give --source 1 --target 2 if the first two hold the ends of the "
      "edges, or --format adjlist if each key is a vertex",
      keys.size());
}

}  // namespace

std::string json_label(JsonTree::Value value) {  // NOLINT(misc-no-recursion): the nesting is bounded
  if (!value.is_array()) return std::string(value.text());
  std::string label = "(";
  for (const auto part : value.members()) label += (label.size() > 1 ? ", " : "") + json_label(part);
  return label + ')';
}

bool is_flat(JsonTree::Value value) {
  return value.size() > 0 && std::ranges::none_of(value.members(), &JsonTree::Value::is_container);
}

Grid grid_of_rows(JsonTree::Value rows, const std::string& syntax, const Source& source) {
  const auto members = rows.members();
  const bool records = !members.empty() && members[0].is_object();
  Grid grid(syntax + (records ? " records" : " rows"), source);
  if (records) {
    add_records(members, false, grid);
    return grid;
  }
  const auto is_string = [](JsonTree::Value cell) { return cell.kind() == JsonTree::Kind::string; };
  const auto top = members.empty() ? members : members[0].members();
  Keys names;
  for (const auto cell : top) names.push_back(cell.text());
  const auto ends = end_columns_among(names);
  grid.set_header(std::ranges::all_of(top, is_string) && ends && ends->evidence == EndColumns::Evidence::standard);
  for (const auto row : is_flat(rows) ? std::vector{rows} : members) {
    grid.start_row();
    if (!row.is_array()) grid.here().refuse("this is not a list, as the other rows are");
    for (const auto cell : row.members()) grid.add_cell(cell_of(cell));
  }
  return grid;
}

std::optional<Grid> grid_of_frame(JsonTree::Value object, const std::string& syntax, const Source& source,
                                  bool is_known) {
  if (!object.is_object() || object.size() == 0 || source.options().format == "adjlist") return std::nullopt;
  Grid grid(syntax + " data frame", source);
  const auto data = object.find({"data"});
  const auto names = object.find({"columns"});
  if (data && data->is_array() && names && names->is_array())
    return grid_of_split(*names, *data, object.find({"index"}), std::move(grid));
  if (data && data->is_array() && data->size() > 0 && object.find({"schema"}))
    return grid_of_rows(*data, syntax, source);
  const auto members = object.members();
  if (is_known && is_flat(object)) {
    for (const auto member : members) {
      grid.start_row();
      grid.add_cell(member.key());
      grid.add_cell(cell_of(member));
    }
    return grid;
  }
  const auto is_like_first = [&](JsonTree::Value member) {
    return member.kind() == members[0].kind() && member.size() == members[0].size();
  };
  if (members[0].size() == 0 || !std::ranges::all_of(members, is_like_first)) return std::nullopt;
  if (members[0].is_object()) return grid_of_objects(object, source.options(), is_known, std::move(grid));
  if (!is_known && (members.size() < 2 || !lists_are_columns(object, source))) return std::nullopt;
  add_columns(object, false, grid);
  return grid;
}

}  // namespace dhom::detail::formats
