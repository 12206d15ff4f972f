#include "formats/parse/json.hpp"

#include "formats/limits.hpp"

#ifdef DHOM_WITH_JSON
#include <nlohmann/json.hpp>
#endif

namespace dhom::detail::formats {
namespace {

/// Receives nlohmann's SAX events.
struct JsonEvents {
  bool null() { return tree.add(JsonKind::null, "null"); }
  bool boolean(bool value) { return tree.add(JsonKind::boolean, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return tree.add(JsonKind::number, std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return tree.add(JsonKind::number, std::to_string(value)); }
  bool number_float(double /*value*/, const std::string& text) {
    const auto whole = whole_number(text);
    return whole ? number_integer(*whole) : tree.add(JsonKind::number, text);
  }
  bool string(const std::string& text) { return tree.add(JsonKind::string, text); }
  bool key(const std::string& text) { return tree.add(JsonKind::key, text); }
  static bool binary(const std::vector<std::uint8_t>& /*bytes*/) { return false; }
  bool start_object(std::size_t size) { return start_array(size); }
  bool start_array(std::size_t /*size*/) {
    open.push_back(tree.nodes.size());
    return true;
  }
  bool end_object() { return end_array(JsonKind::object); }
  bool end_array(JsonKind kind = JsonKind::array) {
    tree.wrap(open.back(), kind);
    open.pop_back();
    return true;
  }

  [[noreturn]] bool parse_error(std::size_t position, const std::string& /*token*/, const std::exception& error) {
    std::string_view cause = error.what();
    if (const std::size_t dash = cause.find(" - "); dash != std::string_view::npos) cause.remove_prefix(dash + 3);
    start.line += static_cast<std::uint64_t>(
        std::ranges::count(whole_text.substr(0, std::max<std::size_t>(position, 1) - 1), '\n'));
    start.refuse("bad JSON: {}", terminal_text(cause.substr(0, 120)));
  }

  std::string_view whole_text;
  Place start;
  JsonTree tree;
  std::vector<std::size_t> open;
};

/// Python writes NaN and Infinity for such weights, though JSON has neither.
void spell_non_finite(std::string& text) {
  for (const std::string_view word : {"-Infinity", "Infinity", "NaN"}) {
    const char* const spelling = word == "NaN" ? "null" : word[0] == '-' ? "\"-inf\"" : "\"inf\"";
    if (text.ends_with(word)) text.replace(text.size() - word.size(), word.size(), spelling);
  }
}

}  // namespace

bool JsonTree::add(JsonKind kind, std::string_view text) {
  nodes.push_back({scalars.size(), static_cast<std::uint32_t>(text.size()), kind});
  scalars += text;
  return true;
}

bool JsonTree::wrap(std::size_t first, JsonKind kind) {
  std::uint32_t members = 0;
  for (std::size_t at = first; at < nodes.size(); at = after(at)) members += nodes[at].kind == JsonKind::key ? 0U : 1U;
  nodes.insert(nodes.begin() + static_cast<std::ptrdiff_t>(first), {nodes.size() - first, members, kind});
  return true;
}

std::string_view Json::text() const {
  const JsonTree::Node& node = tree_->nodes[index_];
  return is_container() ? std::string_view() : std::string_view(tree_->scalars).substr(node.extent, node.size);
}

std::string Json::label() const {  // NOLINT(misc-no-recursion): the nesting is bounded
  if (!is_array()) return std::string(text());
  std::string tuple = "(";
  for (const Json part : members()) tuple += (tuple.size() > 1 ? ", " : "") + part.label();
  return tuple + ')';
}

std::vector<Json> Json::members() const {
  std::vector<Json> values;
  values.reserve(size());
  const std::size_t keys = is_object() ? 1 : 0;
  for (std::size_t at = index_ + 1; at < tree_->after(index_); at = tree_->after(at + keys))
    values.emplace_back(*tree_, at + keys);
  return values;
}

Fields Json::keys() const {
  Fields all;
  for (std::size_t at = index_ + 1; is_object() && at < tree_->after(index_); at = tree_->after(at + 1))
    all.push_back(Json(*tree_, at).text());
  return all;
}

std::optional<Json> Json::find(std::initializer_list<std::string_view> keys) const {
  for (const std::string_view wanted : keys) {
    for (std::size_t at = index_ + 1; is_object() && at < tree_->after(index_); at = tree_->after(at + 1)) {
      if (Json(*tree_, at).text() == wanted) return Json(*tree_, at + 1);
    }
  }
  return std::nullopt;
}

JsonTree tree_of_json(std::string_view text, const Place& start) {
  JsonEvents events{text, start};
#ifdef DHOM_WITH_JSON
  nlohmann::json::sax_parse(text.data(), text.data() + text.size(), &events);
#else
  refuse_without("nlohmann/json", "JSON", start);
#endif
  return std::move(events.tree);
}

std::string take_json_value(ByteStream& bytes, Place& place) {
  std::string text;
  std::size_t depth = 0;
  std::size_t string_start = 0;
  bool in_string = false;
  bool escaped = false;
  for (bool more = true; more;) {
    const std::string_view block = bytes.peek();
    if (block.empty() && (in_string || depth > 0 || text.empty())) place.refuse("the JSON is cut short");
    std::size_t taken = 0;
    for (; taken < block.size(); ++taken) {
      const char c = block[taken];
      if (in_string) {
        if (c == '\n') place.refuse("a quote opens and does not close on its line");
        if (text.size() - string_start > limits::line_bytes)
          place.refuse("a string is past the limit of {} MiB", limits::line_bytes >> 20);
        in_string = escaped || c != '"';
        escaped = !escaped && c == '\\';
        // JSON is UTF-8, but an editor may have saved it in a code page.
        if (!in_string && !is_utf8(std::string_view(text).substr(string_start)))
          text.replace(string_start, text.size(), as_utf8(text.substr(string_start)));
        text += c;
        continue;
      }
      const bool closes = c == ']' || c == '}';
      if (depth == 0 && (text.ends_with(']') || text.ends_with('}') || closes || c == ',' || is_blank(c))) break;
      if (c == '\0') place.refuse("a zero byte in the text: the file is damaged");
      if (c == '[' || c == '{') check_nesting(++depth, place);
      if (closes) --depth;
      in_string = c == '"';
      string_start = text.size();
      if (c != ' ' || !is_blank(text.back())) text += c;
      if (c == 'N' || c == 'y') spell_non_finite(text);
      place.line += c == '\n' ? 1U : 0U;
    }
    bytes.skip(taken);
    more = taken > 0 && taken == block.size();
  }
  if (text.empty()) place.refuse("bad JSON: expected a value, not {}", cited(bytes.peek().substr(0, 1)));
  return text;
}

}  // namespace dhom::detail::formats
