// Printed lists are spelled again as JSON, whose rules then apply.
#include "formats/parse/json/printed.hpp"

#include <algorithm>
#include <array>

#include "formats/limits.hpp"
#include "formats/parse/json/frames.hpp"
#include "formats/parse/json/json_graph.hpp"
#include "formats/readers.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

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
  while (length < text.size() && !is_blank(text[length]) &&
         std::string_view("[](){},;:='\"").find(text[length]) == std::string_view::npos &&
         arrow_length(text.substr(length)) == 0) {
    ++length;
  }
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
  PrintedReader(std::string_view text, const Place& file) : all_(text), rest_(text), file_(file) {
    skip_space();
    rest_ = without_assignment(rest_);
  }

  /// Several values, such as an edge on each line, make a list.
  std::string as_json() && {
    const bool is_one = items('\0', 0).count == 1 && !last_was_edge_;
    return is_one ? std::move(json_) : '[' + json_ + ']';
  }

 private:
  struct Items {
    std::size_t count = 0;
    bool has_keys = false;
  };

  [[noreturn]] void refuse(std::string_view cause) const {
    const auto before = all_.substr(0, static_cast<std::size_t>(rest_.data() - all_.data()));
    Place{file_.file, 1 + static_cast<std::uint64_t>(std::ranges::count(before.substr(0, all_.size() - 1), '\n'))}
        .refuse_with(cause);
  }

  void skip_space() {
    while (!rest_.empty() && (is_blank(rest_[0]) || rest_[0] == '#' || rest_[0] == '%' || rest_.starts_with("\\\n"))) {
      if (rest_[0] == '#' || rest_[0] == '%')
        take_line(rest_);
      else
        rest_.remove_prefix(1);
    }
  }

  bool take(char c) {
    skip_space();
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  /// Up to `close`, which is zero for the end of the text.
  Items items(char close, std::size_t depth) {  // NOLINT(misc-no-recursion): the nesting is bounded
    if (depth >= limits::nesting) refuse(fmt::format("nested deeper than the limit of {}", limits::nesting));
    const std::size_t start = json_.size();
    Items found;
    bool has_rows = false;
    bool starts_row = false;
    while (!take(close)) {
      if (rest_.empty() && close == '\0') break;
      if (rest_.empty()) refuse("the text is cut short: a bracket is not closed");
      if (skip_keyword_argument(depth)) continue;
      if (found.count > 0) json_ += starts_row ? "],[" : ",";
      has_rows = has_rows || starts_row;
      const std::size_t item_start = json_.size();
      expression(depth);
      const bool has_key = close == '}' && take(':');
      if (found.count++ > 0 && has_key != found.has_keys) refuse("some entries have keys, and some do not");
      found.has_keys = has_key;
      if (has_key) value_under_key(item_start, depth);
      starts_row = !take(',') && take(';') && close == ']';
    }
    if (has_rows) json_.insert(start, 1, '[').push_back(']');
    return found;
  }

  /// Such as dtype=int64.
  bool skip_keyword_argument(std::size_t depth) {  // NOLINT(misc-no-recursion)
    const std::size_t length = bare_word_length(rest_);
    if (length == 0 || depth == 0 || rest_.substr(length, 1) != "=" || rest_.substr(length, 2) == "=>") return false;
    rest_.remove_prefix(length + 1);
    const std::size_t size = json_.size();
    term(depth);
    json_.resize(size);
    take(',');
    return true;
  }

  void value_under_key(std::size_t key_start, std::size_t depth) {  // NOLINT(misc-no-recursion)
    const JsonTree key(std::string_view(json_).substr(key_start), file_);
    json_.replace(key_start, std::string::npos, json_string(json_label(key.root())) + ':');
    expression(depth);
  }

  void expression(std::size_t depth) {  // NOLINT(misc-no-recursion)
    const std::size_t start = json_.size();
    last_was_edge_ = false;
    term(depth);
    skip_space();
    const std::size_t arrow = arrow_length(rest_);
    if (arrow == 0) return;
    rest_.remove_prefix(arrow);
    json_.insert(start, 1, '[').push_back(',');
    term(depth);
    json_ += ']';
    last_was_edge_ = true;
  }

  void term(std::size_t depth) {  // NOLINT(misc-no-recursion)
    skip_space();
    if (rest_.empty()) refuse("the text is cut short");
    if (is_opening(rest_[0])) return static_cast<void>(group(depth));
    if (rest_[0] == '\'' || rest_[0] == '"') return quoted();
    const std::string_view word = rest_.substr(0, bare_word_length(rest_));
    if (word.empty()) refuse(fmt::format("expected a value, not {}", cited(rest_.substr(0, 1))));
    if (word == "..." || word == "…" || word == "⋮" || word.starts_with("<<"))
      refuse("the list was abridged when it was printed; save it to a file instead");
    rest_.remove_prefix(word.size());
    if (is_one_of(word, {"u", "b"}) && (rest_.starts_with('\'') || rest_.starts_with('"'))) return quoted();
    if (!rest_.empty() && is_opening(rest_[0]) && !real_number(word)) return call(word, depth);
    if (is_one_of(word, {"None", "null", "Null", "nan", "NaN"}))
      json_ += "null";
    else if (const auto number = whole_number(word);
             number && (word.size() == 1 || word[0] != '0' || !is_digit(word[1])))
      json_ += std::to_string(*number);
    else if (!whole_number(word) && word.find('.') != std::string_view::npos && real_number(word))
      json_ += fmt::format("{}", real_number(word).value_or(0));
    else
      json_ += json_string(word);
  }

  Items group(std::size_t depth) {  // NOLINT(misc-no-recursion)
    const char open = rest_[0];
    rest_.remove_prefix(1);
    const std::size_t start = json_.size();
    json_ += '[';
    const Items found = items(open == '[' ? ']' : open == '(' ? ')' : '}', depth + 1);
    if (found.has_keys) json_[start] = '{';
    json_ += found.has_keys ? '}' : ']';
    last_was_edge_ = false;
    return found;
  }

  /// array(X) and the like stand for X.
  void call(std::string_view name, std::size_t depth) {  // NOLINT(misc-no-recursion)
    const std::size_t start = json_.size();
    const std::size_t count = group(depth).count;
    last_was_edge_ = is_one_of(name, {"UndirectedEdge", "DirectedEdge", "Rule", "TwoWayRule", "Edge"});
    if (last_was_edge_ || name == "List" || count == 0) return;
    if (count == 1) {
      json_.erase(start, 1).pop_back();
    } else if (name == "Graph") {
      // Mathematica gives the vertices, the edges, and then options.
      json_.replace(start, 1, "{\"Graph\":[").append("}");
    } else {
      refuse(fmt::format("{} is not a list; print the list of edges itself", cited(name)));
    }
  }

  void quoted() {
    const char quote = rest_[0];
    std::string text;
    std::size_t at = 1;
    for (; at < rest_.size() && rest_[at] != quote && rest_[at] != '\n'; ++at) {
      if (rest_[at] == '\\' && (rest_.substr(at + 1, 1) == "\\" || rest_.substr(at + 1).starts_with(quote))) ++at;
      text += rest_[at];
    }
    if (at >= rest_.size() || rest_[at] != quote) refuse("a quote opens and does not close on its line");
    rest_.remove_prefix(at + 1);
    json_ += json_string(text);
  }

  std::string_view all_;
  std::string_view rest_;
  Place file_;
  std::string json_;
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
    } else if (std::string_view("[]{},: \t\r\n").find(c) == std::string_view::npos) {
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

JsonTree tree_of_printed(std::string_view text, const Place& file) {
  return {PrintedReader(text, file).as_json(), file};
}

std::optional<Format> bracketed_format(std::string_view head, std::string_view extension) {
  const auto lines = first_lines(head);
  if (lines.empty()) return std::nullopt;
  const std::string_view text = head.substr(static_cast<std::size_t>(lines[0].data() - head.data()));
  std::string start(text.substr(0, 400));
  std::erase_if(start, is_blank);
  const bool is_first = trimmed(head).data() == text.data();
  if (is_first && (start.starts_with("{\"") || start.starts_with("[{\"")) && start.find("\":") != std::string::npos)
    return Format::json;
  const std::string_view value = without_assignment(text);
  const std::size_t name = bare_word_length(value);
  const bool opens = name < value.size() && is_opening(value[name]);
  const std::size_t end = opens ? end_of_group(value) : 0;
  const bool spans_lines =
      opens && (end == std::string_view::npos
                    ? name == 0 || is_opening(value.substr(name + 1, 1).empty() ? ' ' : value[name + 1])
                    : value.substr(0, end).find('\n') != std::string_view::npos);
  const bool is_whole = opens && end != std::string_view::npos &&
                        first_lines(value.substr(end), 1).size() == (value.substr(end, 1) == ";" ? 1U : 0U);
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
  if (!spans_lines && !is_whole && !cut && !std::ranges::all_of(lines, is_printed)) return std::nullopt;
  const bool named_json = is_one_of(extension, {"json", "jsonl", "ndjson"}) &&
                          (end == std::string_view::npos || is_whole) && start.find_first_of("('") == std::string::npos;
  const bool json = is_first && (text[0] == '[' || text[0] == '{') && (named_json || has_json_tokens(text));
  return json ? Format::json : Format::printed;
}

InputGraph read_printed(Source& source) {
  const JsonTree tree = tree_of_printed(source.rest(), source.file());
  const JsonInput input{source, source.file(), "printed"};
  const auto parts = tree.root().find({"Graph"});
  if (!parts || parts->size() < 2 || !parts->is_array()) return json_graph(tree.root(), input);
  return read_vertices_and_edges(parts->members()[0], parts->members()[1], input);
}

Grid grid_of_brackets(Source& source, Format format) {
  const JsonTree tree = tree_of_printed(source.rest(), source.file());
  const std::string syntax = format == Format::json ? "JSON" : "printed";
  const std::string& wanted = source.options().dataset;
  const JsonTree::Value value = wanted.empty() ? tree.root() : tree.root().find({wanted}).value_or(tree.root());
  if (value.is_array()) return grid_of_rows(value, syntax, source);
  std::optional<Grid> grid = grid_of_frame(value, syntax, source, true);
  if (!grid)
    source.file().refuse("this is not a table: expected a list of rows, or a data frame; --dataset names a key");
  return std::move(*grid);
}

}  // namespace dhom::detail::formats
