// GML (Michael Himsolt, "GML: A portable Graph File Format"): nested lists of keys and values.
#include <charconv>

#include "formats/limits.hpp"
#include "formats/parse/collection.hpp"
#include "formats/parse/declared.hpp"
#include "formats/readers.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

/// 0 if `name` is not an entity that we know.
char32_t entity_code(std::string_view name) {
  // The specification asks for the HTML names of ISO 8859-1's letters, which start at 0xC0.
  static const auto letters = words_of(
      "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde "
      "Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc "
      "atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc "
      "otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml");
  for (char32_t i = 0; i < letters.size(); ++i) {
    if (letters[i] == name) return 0xC0 + i;
  }
  for (const std::string_view entry : {"&amp", "\"quot", "<lt", ">gt", "'apos"}) {
    if (entry.substr(1) == name) return static_cast<char32_t>(entry[0]);
  }
  if (!name.starts_with('#')) return 0;
  const bool hexadecimal = name.starts_with("#x");
  name.remove_prefix(hexadecimal ? 2 : 1);
  std::uint32_t code = 0;
  const auto parsed = std::from_chars(name.data(), name.data() + name.size(), code, hexadecimal ? 16 : 10);
  return parsed.ptr == name.data() + name.size() && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) ? code : 0;
}

std::string without_entities(std::string_view text) {
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t length = text[at] == '&' ? text.substr(at, 12).find(';') : std::string_view::npos;
    const char32_t code = length == std::string_view::npos ? 0 : entity_code(text.substr(at + 1, length - 1));
    if (code == 0) {
      result += text[at];
    } else {
      append_utf8(result, code);
      at += length;
    }
  }
  return result;
}

enum class Sort { word, string, open, close, end };

struct Token {
  Sort sort;
  std::string text;
};

class Tokens {
 public:
  explicit Tokens(Source& source) : source_(source) {}

  Token next() {
    while ((rest_ = trimmed(rest_)).empty() || rest_[0] == '#') {
      const auto line = source_.next_line();
      rest_ = line.value_or("");
      if (!line) return {Sort::end};
    }
    const char first = rest_[0];
    const std::size_t length = first == '[' || first == ']' || first == '"' ? 1 : rest_.find_first_of(" \t\r[]\"");
    const std::string_view text = rest_.substr(0, length);
    rest_.remove_prefix(text.size());
    if (first == '"') return {Sort::string, rest_of_string()};
    if (first == '[' || first == ']') return {first == '[' ? Sort::open : Sort::close, std::string(text)};
    return {Sort::word, std::string(text)};
  }

 private:
  std::string rest_of_string() {
    const Place start = source_.here();
    std::string text;
    std::size_t close = 0;
    while ((close = rest_.find('"')) == std::string_view::npos) {
      text.append(rest_).push_back('\n');
      const auto line = text.size() < limits::line_bytes ? source_.next_line() : std::nullopt;
      if (!line) start.refuse("a quote opens and never closes");
      rest_ = *line;
    }
    text += rest_.substr(0, close);
    rest_.remove_prefix(close + 1);
    return text;
  }

  Source& source_;
  std::string_view rest_;
};

/// A key with its value. For a list, the value is its opening bracket.
struct Pair {
  std::string key;  ///< in lower case
  Token value;
  std::string spelling;

  [[nodiscard]] bool is_list() const { return value.sort == Sort::open; }
  [[nodiscard]] std::string text() const {
    if (value.sort == Sort::string) return without_entities(as_utf8(value.text));
    const auto number = whole_number(value.text);
    return number ? std::to_string(*number) : value.text;
  }
};

class GmlStream : public Collection {
 public:
  using Collection::Collection;

 private:
  std::optional<InputGraph> read_member() override {
    if (!has_more()) return std::nullopt;
    at_graph_ = false;
    DeclaredGraph graph("GML", source().options());
    std::optional<Error> fault;
    while (const auto pair = next_pair(1)) {
      if (!pair->is_list()) {
        if (pair->key == "directed") graph.account().directed = pair->text() != "0";
        if (pair->key == "name" || pair->key == "label") graph.set_name(pair->text());
      } else if (pair->key == "node" || pair->key == "edge") {
        const Item item = read_item();
        try {
          if (!fault) pair->key == "node" ? add_node(item, graph) : add_edge(item, graph);
        } catch (const Error& error) {
          fault = error;
        }
      } else {
        skip_list(2);
      }
    }
    return member([&] {
      if (fault) throw Error(*fault);
      return std::move(graph).finish(source());
    });
  }

  bool has_more() override {
    while (!at_graph_) {
      const auto pair = next_pair(0);
      if (!pair) break;
      at_graph_ = pair->is_list() && pair->key == "graph";
      if (pair->is_list() && !at_graph_) skip_list(1);
    }
    return at_graph_;
  }

  /// Nothing at the end of the list that is open, or at depth 0 of the file.
  std::optional<Pair> next_pair(std::size_t depth) {
    Token key = tokens_.next();
    if (key.sort == (depth == 0 ? Sort::end : Sort::close)) return std::nullopt;
    if (key.sort == Sort::end) source().here().refuse("the file is cut short: a [ is not closed");
    if (key.sort != Sort::word || real_number(key.text))
      source().here().refuse("expected a key, not {}", cited(key.text));
    Token value = tokens_.next();
    if (value.sort == Sort::end || value.sort == Sort::close) {
      source().here().refuse("{}the key {} has no value", value.sort == Sort::end ? "the file is cut short: " : "",
                             cited(key.text));
    }
    return Pair{lower_case(key.text), std::move(value), std::move(key.text)};
  }

  void skip_list(std::size_t depth) {
    for (std::size_t level = depth; level >= depth;) {
      if (level > limits::nesting) source().here().refuse("nested deeper than the limit of {}", limits::nesting);
      const auto pair = next_pair(level);
      if (!pair) --level;
      if (pair && pair->is_list()) ++level;
    }
  }

  /// A node or an edge.
  struct Item {
    Place place;
    std::optional<std::string> id;
    std::optional<std::string> source;
    std::optional<std::string> target;
    std::string label;
    std::vector<std::pair<std::string, std::string>> attributes;
  };

  Item read_item() {
    Item item{source().here()};
    while (const auto pair = next_pair(2)) {
      const std::string& key = pair->key;
      if (pair->is_list()) {
        skip_list(3);
        continue;
      }
      // A node's attribute may be called "source", and an edge's "id". The first of each key counts.
      if (key == "id" && !item.id) item.id = pair->text();
      if (key == "source" && !item.source) item.source = pair->text();
      if (key == "target" && !item.target) item.target = pair->text();
      if (key == "label" || (key == "name" && item.label.empty())) item.label = pair->text();
      if (item.attributes.size() < limits::attributes) item.attributes.emplace_back(pair->spelling, pair->value.text);
    }
    return item;
  }

  void add_node(const Item& item, DeclaredGraph& graph) {
    // The specification lets a node that is in no edge go without an id.
    std::string id = item.id.value_or(item.label);
    if (!item.id && id.empty()) id = fmt::format("unnamed {}", ++unnamed_);
    graph.add_new_vertex(id, item.label, item.place);
    for (const auto& [name, value] : item.attributes) {
      if (!is_one_of(name, {"id", "label"})) graph.offer_vertex_attribute(name, value);
    }
  }

  static void add_edge(const Item& item, DeclaredGraph& graph) {
    if (!item.source || !item.target) item.place.refuse("an edge lacks its {}", item.source ? "target" : "source");
    for (const auto& [name, value] : item.attributes) graph.offer_attribute(name, value);
    graph.add_edge(*item.source, *item.target, item.place);
  }

  Tokens tokens_{source()};
  bool at_graph_ = false;
  std::uint64_t unnamed_ = 0;
};

}  // namespace

bool starts_like_gml(std::string_view head) {
  // "graph [" comes first, or after a few pairs such as Creator and Version.
  for (int lines = 0; lines < 20 && !head.empty();) {
    const std::string_view from_line = trimmed(head);
    const std::string_view line = trimmed(take_line(head));
    if (line.empty() || line[0] == '#') continue;
    ++lines;
    const bool creator = line.starts_with("Creator") || line.starts_with("Version");
    const std::size_t at = creator ? line.rfind("graph") : 0;
    if (at == std::string_view::npos || lower_case(line.substr(at, 5)) != "graph") continue;
    const std::string_view rest = trimmed(from_line.substr(at + 5));
    if (rest.starts_with('[')) return !rest.starts_with("[{");  // Mathematica prints Graph[{…}]
  }
  return false;
}

std::unique_ptr<GraphStream> open_gml(Source source) { return std::make_unique<GmlStream>(std::move(source)); }

}  // namespace dhom::detail::formats
