// Finds the members of a JSON file: one graph, a list of graphs, or graphs one after another as in JSON Lines.

#include "formats/parse/json.hpp"
#include "formats/readers.hpp"

namespace dhom::detail::formats {
namespace {

bool is_tuple(Json value) { return value.is_array() && value.size() <= 4 && value.is_flat(); }

/// It may as well be a graph of two edges.
bool may_be_edge_of_tuples(Json value) {
  const auto members = value.members();
  return value.is_array() && (members.size() == 2 || (members.size() == 3 && !members[2].is_array())) &&
         is_tuple(members[0]) && is_tuple(members[1]);
}

class JsonStream : public Collection {
 public:
  using Collection::Collection;

 private:
  void parse(MemberDraft& member) override {
    if (graphs_.empty()) {
      if (!has_more()) return;
      const Place start = place_;
      std::string text = take_value();
      member.attempt([&] { tree_ = tree_of_json(text, start); });
      const bool is_first = std::exchange(is_first_, false) && !member.fault;
      if (is_first && starts_one_graph(Json(tree_))) return read_whole_list(std::move(text), start, member);
      if (!is_first || in_list_ || !find_named_graphs())
        return member.attempt([&] { member.draft = json_graph(Json(tree_), {source(), start}); });
    }
    read_next_at_hand(member);
  }

  bool has_more() {
    if (at_value_) return true;
    if (is_first_) in_list_ = take('[');
    if (in_list_ && !next_character()) place_.refuse("the JSON is cut short: a [ is not closed");
    if (in_list_ && take(']')) {
      in_list_ = false;
      if (next_character()) place_.refuse("bad JSON: there is more after the closing ]");
    }
    if (in_list_ && !is_first_ && !take(',')) place_.refuse("bad JSON: expected a comma or ]");
    return at_value_ = next_character() || in_list_;
  }

  /// Whether it is an edge, a row, a list of neighbours, or one of Cytoscape's elements.
  bool starts_one_graph(Json value) {
    if (value.is_array()) {
      // The first vertex's neighbours, with their weights, cannot include 0.
      const auto is_loop = [](Json entry) { return entry.front().text() == "0"; };
      return value.size() == 0 || !value.front().is_container() || may_be_edge_of_tuples(value) ||
             (in_list_ && may_be_weighted_neighbours(value) && none_of(value.members(), is_loop));
    }
    if (!value.is_object() || is_json_graph(value)) return false;
    const auto ends = json_ends(value, source().options());
    const auto data = value.find({"data"});
    if (ends && !ends->first.is_container() && !ends->second.is_container()) return true;
    // In a list or on a line of its own, a record may hold tuples.
    const auto is_end = [](Json end) { return is_tuple(end) || end.find({"id"}); };
    const bool record = value.is_flat() || json_vertex_with_neighbours(value) || (data && data->find({"id"})) ||
                        (ends && is_end(ends->first) && is_end(ends->second));
    return record && (in_list_ || has_more());
  }

  /// The file's members turn out to be the parts of a single graph, unless the rest of them speaks against that.
  void read_whole_list(std::string text, const Place& start, MemberDraft& member) {
    text.insert(0, 1, '[');
    for (std::uint64_t line = place_.line; has_more(); line = place_.line) {
      text.append(1, ',').append(place_.line - line, '\n');
      text += take_value();
    }
    tree_ = tree_of_json(text + ']', start);
    const auto members = Json(tree_).members();
    const bool are_neighbours = are_weighted_neighbours(Json(tree_), source().options());
    const bool tuples = !are_neighbours && may_be_edge_of_tuples(members[0]);
    const auto is_list_of_lists = [](Json value) {
      return value.is_array() && (value.size() == 0 || value.front().is_array());
    };
    const bool are_graphs = tuples                  ? members.size() < 3 || !all_of(members, may_be_edge_of_tuples)
                            : members[0].size() > 0 ? may_be_weighted_neighbours(members[0])
                                                    : all_of(members, is_list_of_lists);
    if (are_graphs && !are_neighbours) {
      graphs_.assign(members.rbegin(), members.rend());
      return read_next_at_hand(member);
    }
    Draft& draft = member.draft.emplace(json_graph(Json(tree_), {source(), start}));
    if (tuples && source().options().format != "edgelist")
      draft.account.doubt(
          "each pair of lists was read as an edge between tuples, and not as a graph of two edges; --format edgelist "
          "says so");
  }

  /// {"graphs": [...]}, or an object with a graph under each name.
  bool find_named_graphs() {
    const Json root(tree_);
    const auto list = root.find({"graphs"});
    if (is_json_graph(root) || !root.is_object() || root.find({source().options().dataset})) return false;
    std::vector<Json> members = list.value_or(root).members();
    if (none_of(members, is_json_graph)) return false;
    keys_are_names_ = list.value_or(root).is_object();
    graphs_.assign(members.rbegin(), members.rend());
    return true;
  }

  void read_next_at_hand(MemberDraft& member) {
    member.attempt([&] { member.draft = json_graph(graphs_.back(), {source(), source().file()}); });
    if (member.draft && keys_are_names_) member.draft->name = graphs_.back().key();
    graphs_.pop_back();
  }

  /// The next that is not blank, not consumed.
  std::optional<char> next_character() {
    for (ByteStream& bytes = source().bytes(); !bytes.peek().empty(); bytes.skip(1)) {
      const char c = bytes.peek()[0];
      if (!is_blank(c)) return c;
      place_.line += c == '\n' ? 1U : 0U;
    }
    return std::nullopt;
  }

  bool take(char mark) {
    if (next_character() != mark) return false;
    source().bytes().skip(1);
    return true;
  }

  std::string take_value() {
    at_value_ = false;
    return take_json_value(source().bytes(), place_);
  }

  JsonTree tree_;
  std::vector<Json> graphs_;  ///< within `tree_`, last first
  Place place_ = source().at(1);
  bool keys_are_names_ = false;
  bool is_first_ = true;
  bool in_list_ = false;
  bool at_value_ = false;
};

}  // namespace

std::unique_ptr<GraphStream> open_json(Source source) {
#ifndef DHOM_WITH_JSON
  refuse_without("nlohmann/json", "JSON", source.file());
#endif
  return std::make_unique<JsonStream>(std::move(source));
}

}  // namespace dhom::detail::formats
