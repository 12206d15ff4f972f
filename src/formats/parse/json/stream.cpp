// Finds the members of a JSON file: one graph, a list of graphs, or graphs one after another as in JSON Lines.
// Members are cut out by their brackets and parsed one at a time, so a list streams, and outlives a bad member.
#include <algorithm>

#include "formats/limits.hpp"
#include "formats/parse/collection.hpp"
#include "formats/parse/json/frames.hpp"
#include "formats/parse/json/json_graph.hpp"
#include "formats/readers.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

/// Follows strings and brackets, to find where a value ends.
class Framer {
 public:
  /// False if `c` is past the end of the value.
  bool takes(char c, const Place& place) {
    if (in_string_) {
      if (c == '\n') place.refuse("a quote opens and does not close on its line");
      if (++string_bytes_ > limits::line_bytes)
        place.refuse("a string is past the limit of {} MiB", limits::line_bytes >> 20);
      in_string_ = escaped_ || c != '"';
      escaped_ = !escaped_ && c == '\\';
      return true;
    }
    const bool closes = c == ']' || c == '}';
    if (depth_ == 0 && (closed_ || closes || c == ',' || is_blank(c))) return false;
    if (c == '\0') place.refuse("a zero byte in the text: the file is damaged");
    if ((c == '[' || c == '{') && ++depth_ > limits::nesting) {
      place.refuse("nested deeper than the limit of {}", limits::nesting);
    }
    if (closes) closed_ = --depth_ == 0;
    in_string_ = c == '"';
    string_bytes_ = 0;
    return true;
  }
  [[nodiscard]] bool in_string() const { return in_string_; }
  [[nodiscard]] bool is_open() const { return in_string_ || depth_ > 0; }

 private:
  std::size_t depth_ = 0;
  std::size_t string_bytes_ = 0;
  bool in_string_ = false;
  bool escaped_ = false;
  bool closed_ = false;
};

/// Python writes NaN and Infinity for such weights, though JSON has neither.
void spell_non_finite(std::string& text) {
  for (const std::string_view word : {"-Infinity", "Infinity", "NaN"}) {
    if (!text.ends_with(word)) continue;
    text.replace(text.size() - word.size(), word.size(),
                 word == "NaN"    ? "null"
                 : word[0] == '-' ? "\"-inf\""
                                  : "\"inf\"");
    return;
  }
}

/// JSON is UTF-8, but an editor may have saved it in a code page.
void repair_from(std::size_t start, std::string& text) {
  const std::string_view string = std::string_view(text).substr(start);
  if (!is_utf8(string)) text.replace(start, string.size(), as_utf8(string));
}

class JsonStream : public Collection {
 public:
  using Collection::Collection;

 private:
  std::optional<InputGraph> read_member() override {
    if (!named_graphs_.empty()) return next_named_graph();
    if (!has_more()) return std::nullopt;
    at_value_ = false;
    const Place start = here();
    std::string text = take_value();
    std::optional<Error> fault;
    try {
      tree_.emplace(text, start);
    } catch (const Error& error) {
      fault = error;
    }
    if (!fault && std::exchange(first_, false)) {
      if (is_part_of_a_graph(tree_->root()) || may_be_edge_of_tuples(tree_->root()) ||
          may_be_first_vertex(tree_->root()))
        return whole_list(std::move(text), start);
      if (!in_list_ && find_named_graphs()) return next_named_graph();
    }
    first_ = false;
    return member([&] {
      if (fault) throw Error(*fault);
      return json_graph(tree_->root(), {source(), start});
    });
  }

  bool has_more() override {
    if (at_value_ || !named_graphs_.empty()) return true;
    if (!started_ && next_character() == '[') {
      source().bytes().skip(1);
      in_list_ = true;
    }
    const bool after_value = std::exchange(started_, true);
    const auto next = next_character();
    if (in_list_ && !next) here().refuse("the JSON is cut short: a [ is not closed");
    if (in_list_ && next == ']') {
      source().bytes().skip(1);
      in_list_ = false;
      if (next_character()) here().refuse("bad JSON: there is more after the closing ]");
      return false;
    }
    if (in_list_ && after_value) {
      if (next != ',') here().refuse("bad JSON: expected a comma or ]");
      source().bytes().skip(1);
      next_character();
    }
    return at_value_ = next.has_value();
  }

  /// An edge, a row, a list of neighbours, or one of Cytoscape's elements.
  bool is_part_of_a_graph(JsonTree::Value value) {
    if (value.is_array()) return value.size() == 0 || !value.members()[0].is_container();
    if (!value.is_object() || is_json_graph(value)) return false;
    const auto ends = json_ends(value, source().options());
    const auto data = value.find({"data"});
    if (ends && !ends->first.is_container() && !ends->second.is_container()) return true;
    // In a list or on a line of its own, a record may hold tuples.
    const auto is_tuple = [](JsonTree::Value end) {
      return end.is_array() ? is_flat(end) && end.size() <= 4 : end.find({"id"}).has_value();
    };
    const bool record = is_flat(value) || json_vertex_with_neighbours(value) || (data && data->find({"id"})) ||
                        (ends && is_tuple(ends->first) && is_tuple(ends->second));
    return record && (in_list_ || has_more());
  }

  /// It may as well be a graph of two edges.
  static bool may_be_edge_of_tuples(JsonTree::Value value) {
    const auto members = value.members();
    const auto is_tuple = [](JsonTree::Value end) { return end.is_array() && is_flat(end) && end.size() <= 4; };
    return value.is_array() && (members.size() == 2 || (members.size() == 3 && !members[2].is_array())) &&
           is_tuple(members[0]) && is_tuple(members[1]);
  }

  /// Its neighbours with their weights, which cannot include 0, or else the edges of a graph.
  [[nodiscard]] bool may_be_first_vertex(JsonTree::Value value) const {
    return in_list_ && may_be_weighted_neighbours(value) &&
           std::ranges::none_of(value.members(), [](auto entry) { return entry.members()[0].text() == "0"; });
  }

  /// The file's members turn out to be the parts of a single graph.
  InputGraph whole_list(std::string text, const Place& start) {
    text.insert(0, 1, '[');
    for (std::uint64_t line = line_; has_more(); line = line_) {
      at_value_ = false;
      text.append(1, ',').append(line_ - line, '\n');
      text += take_value();
    }
    tree_.emplace(text + ']', start);
    const auto members = tree_->root().members();
    const auto read_whole = [&] { return json_graph(tree_->root(), {source(), start}); };
    if (are_weighted_neighbours(tree_->root(), source().options())) return member(read_whole);
    const bool tuples = may_be_edge_of_tuples(members[0]);
    const auto is_list_of_lists = [](JsonTree::Value value) {
      return value.is_array() && (value.size() == 0 || value.members()[0].is_array());
    };
    const bool starts_empty =
        members[0].is_array() && members[0].size() == 0 && std::ranges::all_of(members, is_list_of_lists);
    const bool are_graphs = tuples ? members.size() < 3 || !std::ranges::all_of(members, may_be_edge_of_tuples)
                                   : members[0].size() > 0 && may_be_weighted_neighbours(members[0]);
    if (starts_empty || are_graphs) {
      named_graphs_.assign(members.rbegin(), members.rend());
      return next_named_graph();
    }
    InputGraph graph = member(read_whole);
    if (tuples && source().options().format != "edgelist") {
      graph.warnings.emplace_back(
          "each pair of lists was read as an edge between tuples, and not as a graph of two edges; --format edgelist "
          "says so");
    }
    return graph;
  }

  /// {"graphs": [...]}, or an object with a graph under each name.
  bool find_named_graphs() {
    const JsonTree::Value root = tree_->root();
    const auto list = root.find({"graphs"});
    if (is_json_graph(root) || !root.is_object() || root.find({source().options().dataset})) return false;
    std::vector<JsonTree::Value> members = list.value_or(root).members();
    if (std::ranges::none_of(members, is_json_graph)) return false;
    keys_are_names_ = list.value_or(root).is_object();
    named_graphs_.assign(members.rbegin(), members.rend());
    return true;
  }

  InputGraph next_named_graph() {
    const JsonTree::Value value = named_graphs_.back();
    named_graphs_.pop_back();
    return member([&] {
      InputGraph graph = json_graph(value, {source(), source().file()});
      if (keys_are_names_) graph.name = value.key();
      return graph;
    });
  }

  /// The next that is not blank, not consumed.
  std::optional<char> next_character() {
    for (Bytes& bytes = source().bytes(); !bytes.peek().empty(); bytes.skip(1)) {
      const char c = bytes.peek()[0];
      if (!is_blank(c)) return c;
      line_ += c == '\n' ? 1U : 0U;
    }
    return std::nullopt;
  }

  std::string take_value() {
    Bytes& bytes = source().bytes();
    Framer framer;
    std::string text;
    std::size_t string_start = 0;
    Place place = here();
    for (bool more = true; more;) {
      const std::string_view block = bytes.peek();
      if (block.empty() && (framer.is_open() || text.empty())) place.refuse("the JSON is cut short");
      std::size_t taken = 0;
      for (; taken < block.size() && framer.takes(block[taken], place); ++taken) {
        const char c = block[taken];
        if (c == ' ' && !framer.in_string() && is_blank(text.back())) continue;
        if (c == '"' && !framer.in_string()) repair_from(string_start, text);
        text += c;
        if ((c == 'N' || c == 'y') && !framer.in_string()) spell_non_finite(text);
        if (!framer.in_string()) string_start = text.size();
        place.line += c == '\n' ? 1U : 0U;
      }
      bytes.skip(taken);
      more = taken > 0 && taken == block.size();
    }
    line_ = place.line;
    if (text.empty()) place.refuse("bad JSON: expected a value, not {}", cited(bytes.peek().substr(0, 1)));
    return text;
  }

  Place here() { return source().at(line_); }

  std::optional<JsonTree> tree_;
  std::vector<JsonTree::Value> named_graphs_;  ///< within `tree_`, last first
  std::uint64_t line_ = 1;
  bool keys_are_names_ = false;
  bool started_ = false;
  bool first_ = true;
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
