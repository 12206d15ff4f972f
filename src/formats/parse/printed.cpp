// Lists as programs print them make the same trees as JSON, whose rules then apply.
#include <array>

#include "formats/limits.hpp"
#include "formats/parse/json.hpp"
#include "formats/readers.hpp"

namespace dhom::detail::formats {
namespace {

constexpr std::array<std::string_view, 10> printed_arrows = {
    "<->", "->", "--", "=>", "\\[UndirectedEdge]", "\\[DirectedEdge]", "\uF3D4", "\uF3D5", "↔", "→"};

std::size_t arrow_length(std::string_view text) {
  const auto found =
      std::ranges::find_if(printed_arrows, [&](std::string_view arrow) { return text.starts_with(arrow); });
  return found == printed_arrows.end() ? 0 : found->size();
}

bool is_opening(char c) { return c == '[' || c == '(' || c == '{'; }
bool is_closing(char c) { return c == ']' || c == ')' || c == '}'; }

/// Of a name or a number.
std::size_t bare_word_length(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size() && !is_blank(text[length]) && !holds("[](){},;:='\"", text[length]) &&
         arrow_length(text.substr(length)) == 0)
    ++length;
  return length;
}

/// Without "edges = " at its start.
std::string_view without_assignment(std::string_view text) {
  const std::string_view rest = trimmed(text.substr(bare_word_length(text)));
  return rest.size() < trimmed(text).size() && rest.starts_with('=') && !rest.starts_with("=>")
             ? trimmed(rest.substr(1))
             : text;
}

class PrintedReader {
 public:
  PrintedReader(std::string_view text, const Place& file) : all_(text), rest_(text), file_(file) {}

  /// Several values, such as an edge on each line, make a list.
  JsonTree read() && {
    skip_space();
    rest_ = without_assignment(rest_);
    const bool is_one = items('\0', 0) == 1 && !last_was_edge_;
    if (is_one) tree_.nodes.erase(tree_.nodes.begin());
    tree_.is_graph_call = tree_.is_graph_call && is_one;
    return std::move(tree_);
  }

 private:
  [[nodiscard]] Place here() const {
    const auto before = all_.substr(0, std::min(static_cast<std::size_t>(rest_.data() - all_.data()), all_.size() - 1));
    return {file_.file, 1 + static_cast<std::uint64_t>(std::ranges::count(before, '\n'))};
  }

  void skip_space() {
    while (!rest_.empty() && (is_blank(rest_[0]) || is_comment_mark(rest_[0]) || rest_.starts_with("\\\n")))
      is_comment_mark(rest_[0]) ? static_cast<void>(take_line(rest_)) : rest_.remove_prefix(1);
  }

  bool take(char c) {
    skip_space();
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  // NOLINTBEGIN(misc-no-recursion): the nesting is bounded

  /// Makes a container of all up to `close`, which is zero for the end of the text. Returns the number of values.
  std::size_t items(char close, std::size_t depth) {
    if (depth >= limits::nesting) check_nesting(depth + 1, here());
    const std::size_t first = tree_.nodes.size();
    std::size_t row = first;  // where the last row of a matrix such as [1 2; 3 4] starts
    std::size_t count = 0;
    bool has_keys = false;
    for (bool starts_row = false; !take(close) && (!rest_.empty() || close != '\0');) {
      if (rest_.empty()) here().refuse("the text is cut short: a bracket is not closed");
      if (depth > 0 && skip_keyword_argument(depth)) continue;
      if (starts_row && tree_.wrap(row)) row = tree_.nodes.size();
      const std::size_t item = tree_.nodes.size();
      expression(depth);
      const bool has_key = close == '}' && take(':');
      if (std::exchange(has_keys, has_key) != has_key && count > 0)
        here().refuse("some entries have keys, and some do not");
      if (has_key) {
        const std::string key = Json(tree_, item).label();
        tree_.nodes.resize(item);
        tree_.add(JsonKind::key, key);
        expression(depth);
      }
      ++count;
      starts_row = !take(',') && take(';') && close == ']';
    }
    if (row > first) tree_.wrap(row);
    tree_.wrap(first, has_keys ? JsonKind::object : JsonKind::array);
    return count;
  }

  /// Such as dtype=int64.
  bool skip_keyword_argument(std::size_t depth) {
    const std::size_t length = bare_word_length(rest_);
    if (length == 0 || rest_.substr(length, 1) != "=" || rest_.substr(length, 2) == "=>") return false;
    rest_.remove_prefix(length + 1);
    const std::size_t size = tree_.nodes.size();
    term(depth);
    tree_.nodes.resize(size);
    take(',');
    return true;
  }

  void expression(std::size_t depth) {
    const std::size_t first = tree_.nodes.size();
    last_was_edge_ = false;
    term(depth);
    skip_space();
    if (arrow_length(rest_) == 0) return;
    rest_.remove_prefix(arrow_length(rest_));
    term(depth);
    last_was_edge_ = tree_.wrap(first);
  }

  void term(std::size_t depth) {
    skip_space();
    if (rest_.empty()) here().refuse("the text is cut short");
    const std::string_view word = rest_.substr(0, bare_word_length(rest_));
    if (word == "..." || word == "…" || word == "⋮" || word.starts_with("<<"))
      here().refuse("the list was abridged when it was printed; save it to a file instead");
    rest_.remove_prefix(word.size());
    const char next = rest_.empty() ? ' ' : rest_[0];
    if (is_one_of(word, {"", "u", "b"}) && (next == '\'' || next == '"')) return quoted();
    if (is_opening(next) && !is_number(word)) return group(word, depth);
    if (word.empty()) here().refuse("expected a value, not {}", cited(rest_.substr(0, 1)));
    const auto whole = whole_number(word);
    if (is_one_of(word, {"None", "null", "Null", "nan", "NaN"})) {
      tree_.add(JsonKind::null, "null");
    } else if (whole ? word.size() == 1 || word[0] != '0' || !is_digit(word[1]) : holds(word, '.') && is_number(word)) {
      tree_.add(JsonKind::number, whole ? std::to_string(*whole) : fmt::format("{}", real_number(word).value_or(0)));
    } else {
      tree_.add(JsonKind::string, as_utf8(word));
    }
  }

  /// After a name, as in array(X), one value stands for itself. Mathematica's Graph has the vertices, the edges, and
  /// then options.
  void group(std::string_view name, std::size_t depth) {
    const char close = "])}"[std::string_view("[({").find(rest_[0])];
    rest_.remove_prefix(1);
    const std::size_t first = tree_.nodes.size();
    const std::size_t count = items(close, depth + 1);
    last_was_edge_ = is_one_of(name, {"UndirectedEdge", "DirectedEdge", "Rule", "TwoWayRule", "Edge"});
    if (last_was_edge_ || is_one_of(name, {"", "List"}) || count == 0 || Json(tree_, first).is_object()) return;
    if (count == 1) tree_.nodes.erase(tree_.nodes.begin() + static_cast<std::ptrdiff_t>(first));
    if (count > 1 && (name != "Graph" || depth > 0))
      here().refuse("{} is not a list; print the list of edges itself", cited(name));
    tree_.is_graph_call = count > 1;
  }

  // NOLINTEND(misc-no-recursion)

  void quoted() {
    const char quote = rest_[0];
    std::string text;
    std::size_t at = 1;
    for (; at < rest_.size() && rest_[at] != quote && rest_[at] != '\n'; ++at) {
      if (rest_[at] == '\\' && (rest_.substr(at + 1, 1) == "\\" || rest_.substr(at + 1).starts_with(quote))) ++at;
      text += rest_[at];
    }
    if (at >= rest_.size() || rest_[at] != quote) here().refuse("a quote opens and does not close on its line");
    rest_.remove_prefix(at + 1);
    tree_.add(JsonKind::string, as_utf8(text));
  }

  std::string_view all_;
  std::string_view rest_;
  Place file_;
  JsonTree tree_;
  bool last_was_edge_ = false;
};

/// The position past the bracket that closes the first one, or npos.
std::size_t end_of_group(std::string_view text) {
  std::size_t depth = 0;
  char quote = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (quote != 0 || c == '"' || (c == '\'' && at > 0 && (is_opening(text[at - 1]) || is_blank(text[at - 1])))) {
      quote = quote == 0 ? c : c == quote ? '\0' : quote;
    } else if (is_opening(c)) {
      ++depth;
    } else if (is_closing(c) && --depth == 0) {
      return at + 1;
    }
  }
  return std::string_view::npos;
}

/// The number of bracketed values or arrows that make up the line, with commas between; 0 if it is anything else.
std::size_t printed_values_in(std::string_view line) {
  for (std::size_t count = 1;; ++count) {
    const std::size_t name = bare_word_length(line);
    const std::string_view after = trimmed(line.substr(name));
    std::size_t end = std::string_view::npos;
    if (name < line.size() && is_opening(line[name])) {
      end = end_of_group(line);
    } else if (const std::size_t arrow = name > 0 ? arrow_length(after) : 0; arrow > 0) {
      const std::string_view second = trimmed(after.substr(arrow));
      if (bare_word_length(second) > 0)
        end = static_cast<std::size_t>(second.data() - line.data()) + bare_word_length(second);
    }
    if (end == std::string_view::npos) return 0;
    line = trimmed(line.substr(end));
    if (line.empty() || line == "," || line == ";") return count;
    if (!line.starts_with(',')) return 0;
    line = trimmed(line.substr(1));
  }
}

/// Whether the tokens are JSON's, with commas where it has them. The text may be cut anywhere.
bool has_json_tokens(std::string_view text) {
  bool after_value = false;
  for (std::size_t at = 0; at < text.size();) {
    const char c = text[at];
    std::size_t length = 1;
    if (c == '"') {
      while (at + length < text.size() && text[at + length] != '"') length += text[at + length] == '\\' ? 2U : 1U;
      ++length;
    } else if (!holds("[]{},: \t\r\n", c)) {
      length = bare_word_length(text.substr(at));
      const std::string_view word = text.substr(at, length);
      const bool number = real_number(word) && !word.ends_with('.');
      if (at + length < text.size() && !number &&
          !is_one_of(word, {"true", "false", "null", "NaN", "Infinity", "-Infinity"}))
        return false;
      length = std::max<std::size_t>(length, 1);
    }
    const std::string_view next = trimmed(text.substr(std::min(at + 1, text.size()), 200));
    if (c == '{' && !next.empty() && next[0] != '"' && next[0] != '}') return false;
    if (after_value && !is_blank(c) && c != ',' && c != ':' && !is_closing(c)) return false;
    if (!is_blank(c)) after_value = c != ',' && c != ':' && !is_opening(c);
    at += length;
  }
  return true;
}

}  // namespace

Opener* bracketed_format(Source& source) {
  const std::string_view head = source.content() == Content::text ? source.head() : "";
  const auto lines = first_lines(head);
  if (lines.empty()) return nullptr;
  const std::string_view text = head.substr(static_cast<std::size_t>(lines[0].data() - head.data()));
  std::string start(text.substr(0, 400));
  std::erase_if(start, is_blank);
  const bool is_first = trimmed(head).data() == text.data();
  if (is_first && (start.starts_with("{\"") || start.starts_with("[{\"")) && holds(start, "\":")) return open_json;
  const std::string_view value = without_assignment(text);
  const std::size_t name = bare_word_length(value);
  const bool opens = name < value.size() && is_opening(value[name]);
  const std::size_t end = opens ? end_of_group(value) : 0;
  const bool closes = end != std::string_view::npos;
  const bool is_nested = name + 1 < value.size() && is_opening(value[name + 1]);
  const bool spans_lines = opens && (closes ? holds(value.substr(0, end), '\n') : name == 0 || is_nested);
  const bool is_all =
      opens && closes && first_lines(value.substr(end), 1).size() == (value.substr(end, 1) == ";" ? 1U : 0U);
  // "(0, 0),(0, 1)" is an edge between tuples, and "1 -> 2" is a row of a table.
  const auto is_printed = [&](std::string_view line) {
    const std::size_t count = printed_values_in(line);
    if (count == 3 && line.starts_with('(') && line.ends_with('}')) return false;  // such an edge, with its attributes
    return count > 0 && (opens ? count != 2 || (lines.size() > 1 && printed_values_in(lines[0]) > 2)
                               : count > 1 || printed_values_in(lines[0]) > 1 || words_of(line).size() == 1 ||
                                     line.ends_with(',') || lines[0].ends_with(',') || lines[0].ends_with(';'));
  };
  const bool cut = head.size() == head_bytes && lines.size() == 1 &&
                   printed_values_in(lines[0].substr(0, lines[0].rfind("),") + 1)) > 2;
  if (!spans_lines && !is_all && !cut && !all_of(lines, is_printed)) return nullptr;
  const bool named_json = is_one_of(source.extension(), {"json", "jsonl", "ndjson"}) && (!closes || is_all) &&
                          start.find_first_of("('") == std::string::npos;
  const bool json = is_first && (text[0] == '[' || text[0] == '{') && (named_json || has_json_tokens(text));
  return json ? open_json : open_printed;
}

JsonTree tree_of_printed(std::string_view text, const Place& file) { return PrintedReader(text, file).read(); }

}  // namespace dhom::detail::formats
