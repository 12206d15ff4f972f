// GML (Michael Himsolt, "GML: A portable Graph File Format"): nested lists of keys and values.
#include <charconv>

#include "formats/limits.hpp"
#include "formats/readers.hpp"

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

/// A key with its value. A string keeps its opening quote, so that "[" stands for a list.
struct GmlPair {
  std::string key;  ///< in lower case
  std::string value;
  std::string spelling;

  [[nodiscard]] bool is_list() const { return value == "["; }
  [[nodiscard]] std::string_view bare() const { return std::string_view(value).substr(value[0] == '"' ? 1 : 0); }
  [[nodiscard]] std::string text() const {
    if (value[0] == '"') return without_entities(as_utf8(bare()));
    const auto number = whole_number(value);
    return number ? std::to_string(*number) : value;
  }
};

class GmlStream : public Collection {
 public:
  using Collection::Collection;

 private:
  void parse(MemberDraft& member) override {
    auto pair = next_pair(0);
    for (; pair && !(pair->is_list() && pair->key == "graph"); pair = next_pair(0)) {
      if (pair->is_list()) read_list(1);
    }
    if (!pair) return;
    DeclaredGraph graph(source(), "GML");
    while ((pair = next_pair(1))) {
      const Place place = source().here();
      if (pair->is_list()) {
        read_list(2, pair->key == "node" || pair->key == "edge");
        if (pair->key == "node") member.attempt([&] { add_node(place, graph); });
        if (pair->key == "edge") member.attempt([&] { add_edge(place, graph); });
      } else {
        if (pair->key == "directed") graph.draft.account.directed = pair->text() != "0";
        if (pair->key == "name" || pair->key == "label") graph.draft.name = pair->text();
      }
    }
    member.attempt([&] { member.draft = std::move(graph).finish(); });
  }

  /// Empty at the end.
  std::string next_token() {
    while ((rest_ = trimmed(rest_)).empty() || rest_[0] == '#') {
      const auto line = source().next_line();
      rest_ = line.value_or("");
      if (!line) return {};
    }
    std::string text(rest_.substr(0, holds("[]\"", rest_[0]) ? 1 : rest_.find_first_of(" \t\r[]\"")));
    rest_.remove_prefix(text.size());
    if (text != "\"") return text;
    for (const Place start = source().here(); !holds(rest_, '"');) {
      text.append(rest_).push_back('\n');
      const auto line = text.size() < limits::line_bytes ? source().next_line() : std::nullopt;
      if (!line) start.refuse("a quote opens and never closes");
      rest_ = *line;
    }
    text += rest_.substr(0, rest_.find('"'));
    rest_.remove_prefix(rest_.find('"') + 1);
    return text;
  }

  /// Nothing at the end of the list that is open, or at depth 0 of the file.
  std::optional<GmlPair> next_pair(std::size_t depth) {
    std::string key = next_token();
    if (key == (depth == 0 ? "" : "]")) return std::nullopt;
    if (key.empty()) source().here().refuse("the file is cut short: a [ is not closed");
    if (holds("[]\"", key[0]) || is_number(key))
      source().here().refuse("expected a key, not {}", cited(key.substr(key[0] == '"' ? 1 : 0)));
    std::string value = next_token();
    if (value.empty() || value == "]")
      source().here().refuse("{}the key {} has no value", value.empty() ? "the file is cut short: " : "", cited(key));
    return GmlPair{lower_case(key), std::move(value), std::move(key)};
  }

  /// Reads to the end of the list that is open. Keeps its plain pairs if it `is_item`: a node or an edge.
  void read_list(std::size_t depth, bool is_item = false) {
    check_nesting(depth, source().here());
    if (is_item) item_.clear();
    while (auto pair = next_pair(depth)) {
      if (pair->is_list()) {
        read_list(depth + 1);
      } else if (is_item &&
                 (item_.size() < limits::attributes || is_one_of(pair->key, {"id", "label", "source", "target"}))) {
        item_.push_back(std::move(*pair));
      }
    }
  }

  /// A node's attribute may be called "source", and an edge's "id". The first of each key counts.
  [[nodiscard]] std::optional<std::string> text_under(std::string_view key) const {
    const auto found = std::ranges::find(item_, key, &GmlPair::key);
    return found == item_.end() ? std::nullopt : std::optional(found->text());
  }

  void add_node(const Place& place, DeclaredGraph& graph) {
    std::string label = text_under("label").value_or("");
    if (label.empty()) label = text_under("name").value_or("");
    // The specification lets a node that is in no edge go without an id.
    const auto id = text_under("id");
    graph.add_new_vertex(id || !label.empty() ? id.value_or(label) : fmt::format("unnamed {}", ++unnamed_), label,
                         place);
    for (const GmlPair& pair : item_) {
      if (!is_one_of(pair.spelling, {"id", "label"})) graph.offer_vertex_attribute(pair.spelling, pair.bare());
    }
  }

  void add_edge(const Place& place, DeclaredGraph& graph) const {
    const auto from = text_under("source");
    const auto to = text_under("target");
    if (!from || !to) place.refuse("an edge lacks its {}", from ? "target" : "source");
    for (const GmlPair& pair : item_) graph.offer_attribute(pair.spelling, pair.bare());
    graph.add_edge(*from, *to, place);
  }

  std::string_view rest_;  ///< of the line
  std::vector<GmlPair> item_;
  std::uint64_t unnamed_ = 0;
};

}  // namespace

bool starts_like_gml(Source& source) {
  std::string_view head = source.head();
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
