// Graphs whose keys say what they are: the node-link and adjacency forms of NetworkX, D3, Cytoscape and PyTorch
// Geometric, and the adjacency lists of Ender and Kapulkin's collections.
#include <set>

#include "formats/infer/names.hpp"
#include "formats/limits.hpp"
#include "formats/parse/json.hpp"

namespace dhom::detail::formats {
namespace {

std::optional<Json> container_in(Json graph, std::initializer_list<std::string_view> keys) {
  std::optional<Json> empty;
  for (const std::string_view key : keys) {
    const auto found = graph.find({key});
    if (found && found->size() > 0) return found;
    if (found && found->is_container()) empty = found;
  }
  return empty;
}
std::optional<Json> vertices_in(Json graph) { return graph.find({"nodes", "vertices", "num_nodes"}); }
std::optional<Json> edges_in(Json graph) {
  return container_in(graph, {"links", "edges", "edge_list", "edgelist", "edge_index"});
}
std::optional<Json> adjacency_in(Json graph) {
  return container_in(graph,
                      {"adjacency_list", "adjacency", "adj", "adjacency_matrix", "adj_matrix", "adj_list", "matrix"});
}

/// Cytoscape wraps each node and edge in "data". A data frame's column of that name has the rows' numbers for keys.
Json unwrapped(Json item) {
  const auto data = item.find({"data"});
  if (!data || !data->is_object() || item.find({"id", "source"})) return item;
  return all_of(data->keys(), is_count) ? item : *data;
}

struct JsonLink {
  Json source;
  Json target;
  std::optional<Json> data;  ///< a weight, or an object of attributes
};

class NodeLinkReader {
 public:
  NodeLinkReader(const JsonInput& input, std::string_view shape)
      : input_(input),
        options_(input.source.options()),
        place_(input.place),
        graph_(input.source, fmt::format("{} {}", input.syntax, shape)) {}

  Draft read_object(Json object) && {
    const auto attributes = object.find({"graph"});
    auto name = object.find({"name"});
    if (!name && attributes) name = attributes->find({"name"});
    if (name) graph_.draft.name = name->text();
    if (const auto directed = object.find({"directed"})) graph_.draft.account.directed = directed->text() == "true";
    const auto inner = object.find({"elements", "graph"});
    if (inner && !edges_in(object) && inner->is_array() && inner->key() == "elements")
      return std::move(*this).read_edges(*inner);
    if (inner && !edges_in(object) && edges_in(*inner)) object = *inner;
    auto vertices = vertices_in(object);
    const auto edges = edges_in(object);
    const auto adjacency = adjacency_in(object);
    if (!edges && !adjacency) place_.refuse(R"(the graph has no "links", "edges" or "adjacency_list")");
    account_for_keys(object, edges ? *edges : *adjacency);
    if (edges) find_links(*edges, object);
    if (edges && !vertices) vertices = count_of_vertices(object);
    if (vertices && (edges || vertices->is_container())) add_vertices(*vertices);
    if (!edges && is_square_of_numbers(*adjacency)) return read_matrix(*adjacency);
    if (vertices && vertices->key().size() == 1) {
      std::set<std::string_view> ends;
      for (const JsonLink& link : links_) ends.insert({link.source.text(), link.target.text()});
      if (count_in(vertices->text()) > ends.size()) graph_.draft.account.doubt(doubt_about_n);
    }
    return edges ? read_links() : read_neighbours(*adjacency);
  }

  Draft read_parts(Json vertices, Json edges) && {
    if (!vertices.is_array() || !edges.is_array()) place_.refuse("expected a list of vertices and a list of edges");
    find_listed_links(edges.members());
    add_vertices(vertices);
    return read_links();
  }

  Draft read_edges(Json list) && {
    std::vector<Json> items = list.members();
    const auto is_node = [&](Json item) {
      return item.find({"data"}) && unwrapped(item).find({"id"}) && !json_ends(item, options_);
    };
    for (const Json item : items) {
      if (is_node(item)) graph_.add_new_vertex(id_of(item), "", place_);
    }
    if (std::erase_if(items, is_node) == 0) graph_.draft.zero_may_mean_no_edge = true;
    find_listed_links(items);
    return read_links();
  }

  Draft read_neighbours(Json adjacency) {
    Account& account = graph_.draft.account;
    account.format = input_.syntax + " adjacency lists";
    account.lists_both_ends = graph_.draft.zero_may_mean_no_edge = true;
    const auto lists = lists_of(adjacency);
    std::set<std::string_view> heads;
    for (const auto& [label, list] : lists) heads.insert(label);
    const bool tuples = any_of(heads, [](std::string_view label) { return label.starts_with('('); });
    bool any_known = !ids_.empty() || !options_.format.empty();
    bool has_pairs = false;
    for (const auto& [label, list] : lists) {
      if (ids_.empty()) graph_.add_vertex(label, "", place_);
      for (const Json item : list.members()) {
        const auto [other, data] = neighbour_in(list, item, tuples);
        if (ids_.empty()) graph_.add_vertex(other, "", place_);
        add_edge(label, other, data);
        any_known = any_known || heads.contains(other);
        has_pairs = has_pairs || (item.is_array() && !tuples);
      }
    }
    if (!any_known && has_pairs)
      place_.refuse(
          "its keys may hold lists of edges, or of neighbours with weights; choose one key with --dataset, or give "
          "--format adjlist");
    if (!any_known && !graph_.draft.edges.empty())
      account.doubt(
          "each key was read as a vertex with its neighbours, though no neighbour is a key; --format adjlist says so");
    return std::move(graph_).finish();
  }

 private:
  std::string id_of(Json item) const {
    const Json id = unwrapped(item).find({"id", "key", "name"}).value_or(item);
    if (id.is_object() || id.kind() == JsonKind::null) place_.refuse("a vertex is null or an object with no \"id\"");
    return id.label();
  }

  void account_for_keys(Json object, Json used) {
    std::string others;
    for (const Json member : object.members()) {
      if (member.key() == used.key() || member.size() == 0 || is_one_of(member.key(), {"nodes", "vertices", "graph"}))
        continue;
      if (others.size() < 100) others += (others.empty() ? "" : ", ") + cited(member.key());
      if (!is_one_of(member.key(), {"links", "edges", "edge_list", "edgelist", "edge_index", "arcs", "hyperedges"}))
        continue;
      graph_.draft.account.doubt("the edges were taken from {}, and {} was not read", cited(used.key()),
                                 cited(member.key()));
    }
    if (!others.empty()) graph_.draft.account.drop("the data under " + others);
  }

  void find_listed_links(const std::vector<Json>& edges) {
    for (const Json edge : edges) {
      const auto ends = json_ends(edge, options_);
      if (!ends) {
        place_.refuse(
            "edge {} is neither a pair nor an object with a source and a target (--source and --target name other "
            "keys)",
            links_.size() + 1);
      }
      const std::optional<Json> data = edge.is_object()  ? unwrapped(edge)
                                       : edge.size() > 2 ? std::optional(edge.members().back())
                                                         : std::nullopt;
      links_.push_back({ends->first, ends->second, data});
    }
  }

  /// A list of edges, or a list of first ends and one of second ends.
  void find_links(Json edges, Json graph) {
    const auto members = edges.members();
    auto lists = edges.is_object() ? json_ends(edges, options_) : std::nullopt;
    const bool two_rows = edges.is_array() && members.size() == 2 && members[0].is_array() &&
                          (edges.key() == "edge_index" || members[0].size() > 4);
    if (two_rows) lists = std::pair(members[0], members[1]);
    if (!lists || !lists->first.is_container()) return find_listed_links(members);
    const auto firsts = lists->first.members();
    const auto seconds = lists->second.members();
    if (firsts.size() != seconds.size())
      place_.refuse("it has {} first ends but {} second ends", firsts.size(), seconds.size());
    std::vector<Json> weights;
    for (const Json list : (two_rows ? graph : edges).members()) {
      if (list.size() == firsts.size() && list.is_flat() && standing_as_weight(list.key(), options_) > 0) {
        weights = list.members();
        weights_key_ = list.key();
      }
    }
    for (std::size_t i = 0; i < firsts.size(); ++i)
      links_.push_back({firsts[i], seconds[i], weights.empty() ? std::nullopt : std::optional(weights[i])});
  }

  /// A key such as "n" counts the vertices if the ends are indices that fit it, from 0 or from 1.
  std::optional<Json> count_of_vertices(Json object) const {
    for (const Json member : object.members()) {
      const std::uint64_t count = member.count().value_or(0);
      if (count == 0 || !names_vertex_count(member.key())) continue;
      for (const std::uint64_t base : {0U, 1U}) {
        const auto is_index = [&](Json end) { return end.count().value_or(count + base) - base < count; };
        const auto fits = [&](const JsonLink& link) { return is_index(link.source) && is_index(link.target); };
        if (all_of(links_, fits)) return member;
      }
    }
    return std::nullopt;
  }

  void add_vertices(Json vertices) {
    if (!vertices.is_container()) return add_counted_vertices(vertices);
    const auto items = vertices.members();
    for (std::size_t i = 0; i < items.size(); ++i) {
      const Json item = unwrapped(items[i]);
      const bool nameless = item.is_object() && !item.find({"id", "key", "name"});
      ids_.push_back(vertices.is_object() ? std::string(items[i].key()) : nameless ? std::to_string(i) : id_of(item));
    }
    const bool by_position = links_give_positions(items);
    for (std::size_t i = 0; i < ids_.size(); ++i) {
      graph_.add_new_vertex(by_position ? std::to_string(i) : ids_[i], by_position ? ids_[i] : "", place_);
      const Json item = unwrapped(items[i]);
      for (const Json holder : {item, item.find({"attributes", "metadata", "properties"}).value_or(item)}) {
        for (const Json attribute : holder.is_object() ? holder.members() : std::vector<Json>()) {
          if (attribute.key() != "id") graph_.offer_vertex_attribute(attribute.key(), attribute.text());
        }
      }
    }
  }

  /// "vertices": 5 leaves open whether they count from 0 or from 1, but only their labels depend on that.
  void add_counted_vertices(Json number) {
    const auto count = count_in(number.text());
    if (!count) place_.refuse("the vertices are not a list");
    if (*count > 2 * links_.size() + limits::unmentioned_vertices / 100) {
      place_.refuse("{} vertices are declared for {}; list them", *count, counted(links_.size(), "edge"));
    }
    const bool from_one = any_of(links_, [&](const JsonLink& link) {
      return link.source.text() == number.text() || link.target.text() == number.text();
    });
    for (std::uint64_t v = 0; v < *count; ++v) graph_.add_vertex(std::to_string(from_one ? v + 1 : v), "", place_);
  }

  /// D3, and NetworkX before version 2, let a link give the positions of its nodes.
  bool links_give_positions(const std::vector<Json>& items) const {
    const auto has_text_id = [](Json item) {
      const auto id = item.find({"id", "key", "name"});
      return id && id->kind() == JsonKind::string && (!count_in(id->text()) || id->key() == "name");
    };
    if (links_.empty() || links_[0].source.kind() != JsonKind::number) return false;
    if (all_of(items, has_text_id)) return true;
    const std::set<std::string_view> ids(ids_.begin(), ids_.end());
    const auto has_positions = [&](const JsonLink& link) {
      return std::max(link.source.count().value_or(no_vertex), link.target.count().value_or(no_vertex)) < ids_.size();
    };
    const auto has_ids = [&](const JsonLink& link) {
      return ids.contains(link.source.text()) && ids.contains(link.target.text());
    };
    return all_of(links_, has_positions) && !all_of(links_, has_ids);
  }

  void add_edge(std::string_view from, std::string_view to, const std::optional<Json>& data) {
    double weight = no_weight;
    if (data && data->is_object()) {
      // Some formats keep the attributes in an object of their own.
      for (const Json holder : {*data, data->find({"attributes", "data", "metadata", "properties"}).value_or(*data)}) {
        for (const Json attribute : holder.is_object() ? holder.members() : std::vector<Json>())
          graph_.offer_attribute(attribute.key(), attribute.text());
      }
    } else if (data && !weights_key_.empty()) {
      graph_.offer_attribute(weights_key_, data->text());
    } else if (data) {
      weight = numeric_value(data->text()).value_or(no_weight);
    }
    graph_.add_edge(from, to, {place_.file}, weight);
  }

  Draft read_links() {
    for (const JsonLink& link : links_) add_edge(id_of(link.source), id_of(link.target), link.data);
    return std::move(graph_).finish();
  }

  static bool is_square_of_numbers(Json rows) {
    const auto is_row = [&](Json row) {
      const auto is_cell = [](Json cell) {
        return !cell.is_container() && (cell.kind() != JsonKind::string || cell.text().ends_with("inf"));
      };
      return row.is_array() && row.size() == rows.size() && all_of(row.members(), is_cell);
    };
    return rows.is_array() && rows.size() > 1 && all_of(rows.members(), is_row);
  }

  Draft read_matrix(Json rows) {
    if (!ids_.empty() && ids_.size() != rows.size()) place_.refuse("the matrix does not have one row for each vertex");
    Draft draft(input_.source, graph_.draft.account, rows.size());
    draft.account.format = input_.syntax + " adjacency matrix";
    draft.name = graph_.draft.name;
    MatrixCells cells;
    for (const Json row : rows.members()) {
      std::vector<double> values;
      for (const Json entry : row.members()) values.push_back(numeric_value(entry.text()).value_or(no_weight));
      cells.add_row(values);
    }
    std::move(cells).move_to(draft);
    draft.prefer_captions(ids_);
    return draft;
  }

  /// Each vertex's label, and the list or object of its neighbours.
  std::vector<std::pair<std::string, Json>> lists_of(Json adjacency) const {
    const auto members = adjacency.members();
    const auto is_last = [&](Json item) {
      return count_in((item.is_array() && item.size() == 2 ? item.front() : item).text()) == members.size();
    };
    const bool from_one = any_of(members, [&](Json list) { return any_of(list.members(), is_last); }) ||
                          (adjacency.is_array() && are_symmetric_from_one(members));
    if (adjacency.is_array() && !ids_.empty() && members.size() != ids_.size())
      place_.refuse("the adjacency lists are not one for each vertex");
    std::vector<std::pair<std::string, Json>> lists;
    for (const Json member : members) {
      const auto record = adjacency.is_array() ? json_vertex_with_neighbours(member) : std::nullopt;
      std::string label = record                  ? id_of(record->first)
                          : adjacency.is_object() ? std::string(member.key())
                          : ids_.empty()          ? std::to_string(lists.size() + (from_one ? 1 : 0))
                                                  : ids_[lists.size()];
      const Json list =
          record ? record->second : container_in(member, {"neighbors", "neighbours", "adjacent"}).value_or(member);
      if (!list.is_container()) place_.refuse("the neighbours of {} are not a list", cited(label));
      lists.emplace_back(std::move(label), list);
    }
    return lists;
  }

  /// Its label and its data: a key and its value, a pair of a label and a weight, an object with an id, or a label.
  std::pair<std::string, std::optional<Json>> neighbour_in(Json list, Json item, bool labels_are_tuples) const {
    if (list.is_object()) {
      if ((item.kind() == JsonKind::string && !item.text().ends_with("inf")) || item.is_array())
        place_.refuse("this is not a graph: under {} is neither a weight nor attributes", cited(item.key()));
      return {std::string(item.key()), item};
    }
    if (item.is_array() && !labels_are_tuples) {
      if (item.size() != 2) place_.refuse("this is not a graph: a neighbour is a list of {} values", item.size());
      return {id_of(item.front()), item.members()[1]};
    }
    if (item.kind() == JsonKind::number && !whole_number(item.text()) && !count_in(item.text())) {
      place_.refuse("this is not a graph: {} is a fraction, where a neighbour should be", cited(item.text()));
    }
    return {id_of(item), item.is_object() ? std::optional(item) : std::nullopt};
  }

  const JsonInput& input_;
  const ReadOptions& options_;
  Place place_;
  DeclaredGraph graph_;
  std::vector<std::string> ids_;
  std::vector<JsonLink> links_;
  std::string weights_key_;
};

}  // namespace

bool is_json_graph(Json value) {
  const auto inner = value.find({"elements", "graph"});
  const bool flat_elements =
      inner && inner->key() == "elements" && inner->is_array() && inner->size() > 0 && inner->front().is_object();
  const auto adjacency = adjacency_in(value);
  // In a set of neighbour lists, "matrix" may be a vertex.
  return vertices_in(value) || edges_in(value) || (adjacency && !adjacency->is_flat()) || flat_elements ||
         (inner && edges_in(*inner));
}

std::optional<std::pair<Json, Json>> json_ends(Json edge, const ReadOptions& options) {
  edge = unwrapped(edge);
  if (edge.is_array()) {
    if (edge.size() < 2 || edge.size() > 4) return std::nullopt;
    const auto members = edge.members();
    return std::pair(members[0], members[1]);
  }
  const auto source = edge.find({options.source.empty() ? "source" : std::string_view(options.source)});
  const auto target = edge.find({options.target.empty() ? "target" : std::string_view(options.target)});
  if (source && target) return std::pair(*source, *target);
  const auto named = options.source.empty() ? end_columns_among(edge.keys()) : std::nullopt;
  if (!named) return std::nullopt;
  const auto members = edge.members();
  return std::pair(members[named->source], members[named->target]);
}

std::optional<std::pair<Json, Json>> json_vertex_with_neighbours(Json item) {
  const auto id = item.find({"id", "node", "vertex", "name"});
  const auto list = container_in(
      item, {"neighbors", "neighbours", "adjacent", "adjacencies", "connections", "friends", "targets", "imports"});
  return id && list && list->is_array() ? std::optional(std::pair(*id, *list)) : std::nullopt;
}

Draft read_graph_object(Json object, const JsonInput& input) {
  return NodeLinkReader(input, "node-link").read_object(object);
}

Draft read_vertices_and_edges(Json vertices, Json edges, const JsonInput& input) {
  return NodeLinkReader(input, "graph").read_parts(vertices, edges);
}

Draft read_edge_values(Json edges, const JsonInput& input) {
  return NodeLinkReader(input, "list of edges").read_edges(edges);
}

Draft read_neighbour_values(Json lists, const JsonInput& input) {
  return NodeLinkReader(input, "").read_neighbours(lists);
}

}  // namespace dhom::detail::formats
