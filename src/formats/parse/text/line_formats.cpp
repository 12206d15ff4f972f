// Small formats of one statement a line: Cytoscape's SIF, LGL, yEd's TGF, flagser's, and NetworkX's multiline lists.
#include <algorithm>
#include <cmath>
#include <set>

#include "formats/parse/declared.hpp"
#include "formats/parse/rows.hpp"
#include "formats/readers.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

/// Builds a graph whose vertices are all that the file mentions.
class MentionedGraph {
 public:
  MentionedGraph(std::string format, const Source& source) : source_(source), draft_{{std::move(format)}} {}

  Vertex vertex(std::string_view label) { return names_.add(label, source_.here()); }
  void add_edge(Vertex u, std::string_view other, double weight) {
    draft_.edges.push_back({u, vertex(other)});
    draft_.account.weighted = draft_.account.weighted || !std::isnan(weight);
    draft_.weigh_last_edge(weight, source_.here().line, source_.options());
  }
  Draft& draft() { return draft_; }
  InputGraph finish() && {
    if (names_.size() == 0) source_.file().refuse("there is no vertex in it");
    std::move(names_).move_to(draft_);
    merge_numeric_labels(draft_, source_.file());
    return std::move(draft_).finish(source_);
  }

 private:
  const Source& source_;
  Draft draft_;
  Names names_;
};

/// Without a last line that may be cut.
std::string_view whole_lines(std::string_view head) {
  return head.size() < head_bytes ? head : head.substr(0, head.rfind('\n') + 1);
}

std::string_view without_last_separator(std::string_view text) {
  text = trimmed(text);
  return text.ends_with(',') || text.ends_with(';') || text.ends_with('|') ? text.substr(0, text.size() - 1) : text;
}

/// The label and the number of "label 3".
std::optional<std::pair<std::string_view, std::uint64_t>> label_and_degree(std::string_view line) {
  const std::size_t gap = line.find_last_of(" \t,;|");
  const auto degree = gap == std::string_view::npos ? std::nullopt : count_in(line.substr(gap + 1));
  return degree ? std::optional(std::pair(trimmed(line.substr(0, gap)), *degree)) : std::nullopt;
}

}  // namespace

InputGraph read_sif(Source& source) {
  const char separator = source.head().find('\t') != std::string_view::npos ? '\t' : ' ';
  MentionedGraph graph("SIF", source);
  bool has_kinds = false;
  while (const auto line = next_content_line(source)) {
    const Row row = split_line(*line, separator);
    const auto fields = row.filled();
    if (fields.empty()) source.here().refuse("a quote opens and never closes");
    if (fields.size() == 2)
      source.here().refuse("the line is cut short: it has a vertex and a kind of link, but no target");
    const Vertex u = graph.vertex(fields[0]);
    for (std::size_t at = 2; at < fields.size(); ++at) {
      if (real_number(fields[at]) && !whole_number(fields[at])) {
        source.here().refuse(
            "{} is where SIF has a target; for a table of edges, give --format edgelist with --source and --target",
            cited(fields[at]));
      }
      graph.add_edge(u, fields[at], real_number(fields[1]).value_or(no_weight));
      has_kinds = has_kinds || !real_number(fields[1]);
    }
  }
  if (has_kinds) graph.draft().account.dropped.emplace_back("the kinds of the links");
  return std::move(graph).finish();
}

bool starts_like_lgl(std::string_view head, const Source& source) {
  std::set<std::string_view> heads;
  std::set<std::string_view> neighbours;
  std::string_view current;
  bool may_be_edges = true;
  for (head = whole_lines(head); !head.empty();) {
    const auto words = words_of(take_line(head));
    if (words.empty()) continue;
    if (words.size() > 2 || (words[0] == "#" ? words.size() == 1 : current.empty() || words[0] == current))
      return false;
    if (words[0] == "#") {
      heads.insert(current = words[1]);
      continue;
    }
    if (words.size() == 2 && !numeric_value(words[1])) return false;
    neighbours.insert(words[0]);
    may_be_edges = may_be_edges && words.size() == 2 && whole_number(words[1]);
  }
  if (heads.empty() || source.extension() == "lgl") return !heads.empty();
  if (heads.size() < 2 || std::ranges::none_of(heads, [&](auto label) { return neighbours.contains(label); }))
    return false;
  if (!may_be_edges) return true;
  source.file().refuse("its lines with # may name vertices or be comments; give --format lgl or --format edgelist");
}

InputGraph read_lgl(Source& source) {
  MentionedGraph graph("LGL", source);
  std::optional<Vertex> current;
  while (const auto line = source.next_line()) {
    const auto words = words_of(*line);
    if (words.empty()) continue;
    if (words.size() == 2 && words[0] == "#") {
      current = graph.vertex(words[1]);
    } else if (current && words[0] != "#" && (words.size() == 1 || (words.size() == 2 && numeric_value(words[1])))) {
      graph.add_edge(*current, words[0],
                     words.size() == 2 ? weight_in(words[1], source.options(), source.here()) : no_weight);
    } else {
      source.here().refuse("expected \"# VERTEX\", or below that a neighbour and perhaps a weight");
    }
  }
  return std::move(graph).finish();
}

namespace {

enum class Listing { none, vertices, edges };

/// The section that follows a comment, which may be a heading such as "# Nodes" or "% edge list:".
Listing section_after(std::string_view comment, Listing current) {
  constexpr std::size_t most_words = 4;
  std::string text = lower_case(comment.substr(0, 100));
  const auto is_no_letter = [](char c) { return c < 'a' || c > 'z'; };
  std::ranges::replace_if(text, is_no_letter, ' ');
  const auto words = words_of(text);
  const auto names = [&](std::initializer_list<std::string_view> plurals, std::string_view list) {
    return words.size() <= most_words &&
           (text.find(list) != std::string::npos ||
            std::ranges::any_of(words, [&](std::string_view word) { return is_one_of(word, plurals); }));
  };
  if (names({"edges", "links", "arcs"}, "edge list")) return Listing::edges;
  return names({"nodes", "vertices"}, "node list") ? Listing::vertices : current;
}

/// Whether comments head a list of distinct vertices, and then one of edges. Refuses edges that TGF's rules do not fit.
bool has_headed_sections(std::string_view head, const Place& file) {
  std::set<std::string_view> ids;
  Listing section = Listing::none;
  bool has_edges = false;
  for (head = whole_lines(head); !head.empty();) {
    std::string_view line = trimmed(take_line(head));
    if (line.empty()) continue;
    if (is_comment_mark(line[0])) {
      section = section_after(line, section);
      continue;
    }
    const std::string_view first = take_word(line);
    if (section == Listing::vertices && ids.insert(first).second) continue;
    if (section != Listing::edges || ids.empty()) return false;
    if (!ids.contains(first) || !ids.contains(take_word(line))) {
      file.refuse(
          "its comments head a list of vertices and one of edges, but {} does not start an edge between those "
          "vertices; keep only the edges, or give --format edgelist if every row is one",
          cited(first));
    }
    has_edges = true;
  }
  return has_edges;
}

}  // namespace

bool starts_like_tgf(std::string_view head, const Source& source) {
  if (has_headed_sections(head, source.file())) return true;
  std::set<std::string_view> ids;
  std::vector<std::string_view> captions;
  bool below = false;
  std::size_t edges = 0;
  for (head = whole_lines(head); !head.empty();) {
    std::string_view line = trimmed(take_line(head));
    if (line.empty()) continue;
    if (line[0] == '#' && (line != "#" || std::exchange(below, true))) return false;
    if (line == "#") continue;
    const std::string_view first = take_word(line);
    const std::string_view second = take_word(line);
    if (below ? !ids.contains(first) || !ids.contains(second) : !ids.insert(first).second) return false;
    if (!below && second != first) captions.push_back(second);
    edges += below ? 1U : 0U;
  }
  return edges > 0 && std::ranges::none_of(captions, [&](std::string_view caption) { return ids.contains(caption); });
}

InputGraph read_tgf(Source& source) {
  DeclaredGraph graph("TGF", source.options());
  const bool headed = has_headed_sections(source.head(), source.file());
  Listing section = Listing::vertices;
  while (const auto line = source.next_line()) {
    std::string_view rest = *line;
    const std::string_view first = take_word(rest);
    if (first.empty()) continue;
    if (headed ? is_comment_mark(first[0]) : first == "#") {
      section = headed ? section_after(*line, section) : Listing::edges;
    } else if (section == Listing::edges) {
      const std::string_view second = take_word(rest);
      if (second.empty()) source.here().refuse("the line is cut short: an edge needs two vertices");
      graph.add_edge(first, second, source.here(), numeric_value(trimmed(rest)).value_or(no_weight));
    } else {
      graph.add_new_vertex(first, trimmed(rest), source.here());
    }
  }
  if (!headed && section != Listing::edges)
    source.file().refuse("the line \"#\" between TGF's vertices and its edges is missing");
  return std::move(graph).finish(source);
}

InputGraph read_flagser(Source& source) {
  Draft draft{{"flagser"}};
  draft.account.directed = true;
  next_content_line(source);
  VertexAttribute& births = draft.attributes.emplace_back(VertexAttribute{"weight", {}});
  for (const std::string_view word : words_of(next_content_line(source).value_or("")))
    births.values.push_back(weight_in(word, source.options(), source.here()));
  draft.vertex_count = births.values.size();
  const bool has_births = std::ranges::count(births.values, 0.0) < std::ssize(births.values);
  if (has_births && source.options().keeps_entries && !source.options().keeps_attributes) {
    draft.account.doubts.emplace_back(
        "its vertices have weights, but all were read as there from 0; --vertex-values weight makes them their births");
  }
  if (!next_content_line(source).value_or("dim 1").starts_with("dim 1")) source.here().refuse("expected \"dim 1\"");
  while (const auto line = next_content_line(source)) {
    const auto words = words_of(*line);
    const auto end = [&](std::size_t at) {
      const auto number = at < words.size() ? count_in(words[at]) : std::nullopt;
      if (!number || *number >= draft.vertex_count)
        source.here().refuse("expected two of the {} vertices, numbered from 0", draft.vertex_count);
      return static_cast<Vertex>(*number);
    };
    draft.edges.push_back({end(0), end(1)});
    if (words.size() == 2) continue;
    draft.account.weighted = true;
    draft.weigh_last_edge(weight_in(words[2], source.options(), source.here()), source.here().line, source.options());
  }
  return std::move(draft).finish(source);
}

bool starts_like_multiline_lists(std::string_view head) {
  std::uint64_t awaited = 0;
  bool any = false;
  for (const std::string_view line : first_lines(whole_lines(head), 200)) {
    if (awaited > 0) {
      if (!line.ends_with('}') || line.find('{') == std::string_view::npos) return false;
      any = true;
      --awaited;
    } else if (const auto start = label_and_degree(line)) {
      awaited = start->second;
    } else {
      return false;
    }
  }
  if (!any) return false;
  // In an edge list, all edges but the first may have attributes.
  const auto lines = first_lines(head, 2);
  const std::size_t brace = lines[1].find('{');
  return brace == std::string_view::npos || words_of(lines[0]).size() != 2 ||
         words_of(lines[1].substr(0, brace)).size() != 2;
}

InputGraph read_multiline_lists(Source& source) {
  MentionedGraph graph("multiline adjacency lists", source);
  WeightAttributes attributes(source.options());
  while (const auto line = next_content_line(source)) {
    const auto start = label_and_degree(*line);
    if (!start) source.here().refuse("expected a vertex and the number of its neighbours");
    const Vertex u = graph.vertex(start->first);
    for (std::uint64_t left = start->second; left > 0; --left) {
      const std::string_view text = next_content_line(source).value_or("");
      const std::size_t brace = text.find('{');
      if (brace == std::string_view::npos || !text.ends_with('}')) {
        source.here().refuse("the list is cut short: expected a neighbour and its attributes");
      }
      attributes.offer_dictionary(text.substr(brace));
      graph.add_edge(u, without_last_separator(text.substr(0, brace)), attributes.take(source.here()));
    }
  }
  graph.draft().weight_name = attributes.name();
  return std::move(graph).finish();
}

}  // namespace dhom::detail::formats
