#include "formats/parse/json/json_value.hpp"

#include <algorithm>
#include <charconv>

#include "support/escape.hpp"
#include "support/words.hpp"

#ifdef DHOM_WITH_JSON
#include <nlohmann/json.hpp>
#endif

namespace dhom::detail::formats {

/// Receives nlohmann's SAX events.
class JsonTree::Builder {
 public:
  Builder(JsonTree& tree, std::string_view text, const Place& start) : tree_(tree), text_(text), start_(start) {}

  bool null() { return scalar(Kind::null, "null"); }
  bool boolean(bool value) { return scalar(Kind::boolean, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return scalar(Kind::number, std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return scalar(Kind::number, std::to_string(value)); }
  bool number_float(double /*value*/, const std::string& text) {
    const auto whole = whole_number(text);
    return whole ? number_integer(*whole) : scalar(Kind::number, text);
  }
  bool string(const std::string& text) { return scalar(Kind::string, text); }
  bool key(const std::string& text) { return scalar(Kind::key, text); }
  static bool binary(const std::vector<std::uint8_t>& /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Kind::object); }
  bool start_array(std::size_t /*size*/) { return open(Kind::array); }
  bool end_object() { return end_array(); }
  bool end_array() {
    tree_.nodes_[open_.back()].extent = tree_.nodes_.size();
    open_.pop_back();
    return true;
  }

  [[noreturn]] bool parse_error(std::size_t position, const std::string& /*token*/, const std::exception& error) const {
    std::string_view cause = error.what();
    if (const std::size_t dash = cause.find(" - "); dash != std::string_view::npos) cause.remove_prefix(dash + 3);
    const auto lines = std::ranges::count(text_.substr(0, position - std::min<std::size_t>(position, 1)), '\n');
    Place{start_.file, start_.line + static_cast<std::uint64_t>(lines)}.refuse("bad JSON: {}",
                                                                               terminal_text(cause.substr(0, 120)));
  }

 private:
  void add(const Node& node) {
    if (!open_.empty() && node.kind != Kind::key) ++tree_.nodes_[open_.back()].size;
    tree_.nodes_.push_back(node);
  }
  bool scalar(Kind kind, std::string_view text) {
    add({tree_.scalars_.size(), static_cast<std::uint32_t>(text.size()), kind});
    tree_.scalars_ += text;
    return true;
  }
  bool open(Kind kind) {
    add({0, 0, kind});
    open_.push_back(tree_.nodes_.size() - 1);
    return true;
  }

  JsonTree& tree_;
  std::string_view text_;
  Place start_;
  std::vector<std::size_t> open_;
};

#ifdef DHOM_WITH_JSON
JsonTree::JsonTree(std::string_view text, const Place& start) {
  Builder builder(*this, text, start);
  nlohmann::json::sax_parse(text.data(), text.data() + text.size(), &builder);
}
#else
/// JSON files are refused then, so the text is that of `tree_of_printed`, which is well formed and has no blanks.
JsonTree::JsonTree(std::string_view text, const Place& start) {
  Builder builder(*this, text, start);
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '[' || c == '{') c == '[' ? builder.start_array(0) : builder.start_object(0);
    if (c == ']' || c == '}') builder.end_array();
    if (std::string_view("[]{},:").find(c) != std::string_view::npos) continue;
    if (c != '"') {
      const std::string word(text.substr(at, text.find_first_of("]},", at) - at));
      word == "null" ? builder.null() : builder.number_float(0, word);
      at += word.size() - 1;
      continue;
    }
    std::string string;
    while (text[++at] != '"') {
      const bool escaped = text[at] == '\\';
      at += escaped ? 1U : 0U;
      if (escaped && text[at] == 'u') {
        std::uint32_t code = 0;
        std::from_chars(&text[at + 1], &text[at + 5], code, 16);
        append_utf8(string, code);
        at += 4;
      } else {
        const std::size_t control = escaped ? std::string_view("nrtbf").find(text[at]) : std::string_view::npos;
        string += control == std::string_view::npos ? text[at] : "\n\r\t\b\f"[control];
      }
    }
    text.substr(at + 1, 1) == ":" ? builder.key(string) : builder.string(string);
  }
}
#endif

std::string_view JsonTree::Value::text() const {
  return is_container() ? std::string_view() : std::string_view(tree_->scalars_).substr(node().extent, node().size);
}

std::size_t JsonTree::Value::after(std::size_t index) const {
  return Value(*tree_, index).is_container() ? tree_->nodes_[index].extent : index + 1;
}

std::vector<JsonTree::Value> JsonTree::Value::members() const {
  std::vector<Value> values;
  values.reserve(size());
  const std::size_t keys = is_object() ? 1 : 0;
  for (std::size_t at = index_ + 1; at < after(index_); at = after(at + keys)) values.emplace_back(*tree_, at + keys);
  return values;
}

std::vector<std::string_view> JsonTree::Value::keys() const {
  std::vector<std::string_view> all;
  for (std::size_t at = index_ + 1; is_object() && at < after(index_); at = after(at + 1))
    all.push_back(Value(*tree_, at).text());
  return all;
}

std::optional<JsonTree::Value> JsonTree::Value::find(std::initializer_list<std::string_view> keys) const {
  if (!is_object()) return std::nullopt;
  for (const std::string_view wanted : keys) {
    for (std::size_t at = index_ + 1; at < after(index_); at = after(at + 1)) {
      if (Value(*tree_, at).text() == wanted) return Value(*tree_, at + 1);
    }
  }
  return std::nullopt;
}

}  // namespace dhom::detail::formats
