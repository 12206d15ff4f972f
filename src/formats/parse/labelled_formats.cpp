// Formats of one statement a line, with labels: lists of neighbours in several styles, Cytoscape's SIF, LGL and yEd's
// TGF.
#include <set>

#include "formats/readers.hpp"

namespace dhom::detail::formats {
namespace {

/// Without a last line that may be cut.
std::string_view whole_lines(Source& source) {
  const std::string_view head = source.head();
  return head.size() < head_bytes ? head : head.substr(0, head.rfind('\n') + 1);
}

Draft with_vertices(Draft draft) {
  if (draft.names.size() == 0) draft.source->refuse("there is no vertex in it");
  return draft;
}

/// The label and the number of "label 3".
std::optional<std::pair<std::string_view, std::uint64_t>> label_and_degree(std::string_view line) {
  const std::size_t gap = line.find_last_of(" \t,;|");
  const auto degree = gap == std::string_view::npos ? std::nullopt : count_in(line.substr(gap + 1));
  return degree ? std::optional(std::pair(trimmed(line.substr(0, gap)), *degree)) : std::nullopt;
}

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
           (holds(text, list) || any_of(words, [&](std::string_view word) { return is_one_of(word, plurals); }));
  };
  if (names({"edges", "links", "arcs"}, "edge list")) return Listing::edges;
  return names({"nodes", "vertices"}, "node list") ? Listing::vertices : current;
}

/// Whether comments head a list of distinct vertices, and then one of edges. Refuses edges that TGF's rules do not fit.
bool has_headed_sections(Source& source) {
  std::set<std::string_view> ids;
  Listing section = Listing::none;
  bool has_edges = false;
  for (std::string_view head = whole_lines(source); !head.empty();) {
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
      source.refuse(
          "its comments head a list of vertices and one of edges, but {} does not start an edge between those "
          "vertices; keep only the edges, or give --format edgelist if every row is one",
          cited(first));
    }
    has_edges = true;
  }
  return has_edges;
}

/// As in "Graph 1, order 5."
bool is_block_title(std::string_view line) { return line.starts_with("Graph ") && holds(line, ", order "); }

struct ColonList {
  std::string_view head;
  Row neighbours;
};

std::optional<ColonList> colon_list_in(std::string_view line) {
  const std::size_t colon = line.find(':');
  if (colon == 0 || colon == std::string_view::npos) return std::nullopt;
  std::string_view head = trimmed(line.substr(0, colon));
  std::string_view rest = line.substr(colon + 1);
  // A label may hold a colon, as HP:0001 does, and a time has two digits after it.
  const bool tight = !rest.empty() && !is_blank(rest[0]);
  if (head.empty() || (tight && (!count_in(head) || holds(rest, ':')))) return std::nullopt;
  if (head.find_first_of(",;\t") != std::string_view::npos && !head.starts_with('(')) return std::nullopt;
  if (head.size() > 2 && head.starts_with('"') && head.ends_with('"')) head = head.substr(1, head.size() - 2);
  rest = trimmed(rest);
  if (rest.ends_with(';')) rest.remove_suffix(1);
  if ((rest.starts_with('[') && rest.ends_with(']')) || (rest.starts_with('{') && rest.ends_with('}')))
    rest = rest.substr(1, rest.size() - 2);
  Row neighbours = split_line(rest, ',');
  if (neighbours.fields.size() < 2 && (!holds(head, ' ') || head.starts_with('('))) neighbours = split_line(rest, ' ');
  for (std::string_view& label : neighbours.fields) {
    if (label.size() > 2 && label.starts_with('\'') && label.ends_with('\'')) label = label.substr(1, label.size() - 2);
  }
  return ColonList{head, std::move(neighbours)};
}

/// Empty unless the line is only zeros, ones and blanks.
std::string bits_in(std::string_view line) {
  if (line.find_first_not_of("01 \t") != std::string_view::npos) return {};
  std::string bits(line);
  std::erase_if(bits, is_blank);
  return bits.size() == line.size() || bits.size() == words_of(line).size() ? bits : "";
}

/// Whether some neighbour has a line of its own, before the lines start again with the first vertex.
bool starts_like_colon_lists(std::span<const std::string_view> lines, bool is_told) {
  std::set<std::string, std::less<>> heads;
  std::set<std::string, std::less<>> neighbours;
  std::string first;
  for (const std::string_view line : lines) {
    const auto list = colon_list_in(line);
    if (!list) return false;
    if (list->head == first && heads.size() > 1) break;
    if (heads.empty()) first = list->head;
    if (!heads.emplace(list->head).second && !is_told) return false;
    for (const std::string_view label : list->neighbours.fields) neighbours.emplace(label);
  }
  return is_told || any_of(neighbours, [&](const std::string& label) { return heads.contains(label); }) ||
         (neighbours.empty() && count_in(first));
}

/// A single matrix with blanks is a table like any other.
bool starts_like_bit_matrices(const Fields& lines) {
  const std::size_t size = bits_in(lines[0]).size();
  bool has_loop = false;
  for (std::size_t at = 0; at < std::min(lines.size(), size); ++at) {
    if (bits_in(lines[at]).size() != size) return false;
    has_loop = has_loop || bits_in(lines[at])[at] == '1';
  }
  if (lines[0].size() == size) return size > 2 && lines.size() > 1;
  const auto gap_after = [&](std::size_t at) { return std::count(lines[at].data(), lines[at + 1].data(), '\n'); };
  return size > 1 && lines.size() > size && !bits_in(lines[size]).empty() && gap_after(size - 1) > gap_after(0) &&
         !has_loop;
}

/// The lines of a file of blocks, less the blank ones, the comments and the titles.
struct BlockLines {
  bool advance() {
    follows_gap = false;
    for (std::optional<std::string_view> next; (next = source.next_line()); follows_gap = true) {
      line = trimmed(*next);
      if (!line.empty() && !is_comment_mark(line[0]) && !is_block_title(line)) return true;
    }
    line = {};
    return false;
  }

  Source& source;
  std::string_view line;  ///< empty at the end
  bool follows_gap = false;
};

/// The next graph starts with the first vertex again.
Draft take_colon_lists(BlockLines& lines) {
  Draft draft(lines.source, {.format = "adjacency lists", .lists_both_ends = true});
  do {
    const Place place = lines.source.here();
    const auto list = colon_list_in(lines.line);
    if (!list) place.refuse("expected a vertex, a colon and its neighbours");
    if (lines.follows_gap && draft.names.find(list->head) == Vertex{0}) break;
    const Vertex v = draft.names.add(list->head, place);
    for (const std::string_view label : list->neighbours.filled()) {
      if (holds(label, ':') || holds(label, '=') || is_fraction(label))
        place.refuse("{} looks like a weight among the neighbours; write one edge and its weight on each line",
                     cited(label));
      draft.add_edge({v, draft.names.add(label, place)});
    }
  } while (lines.advance());
  return draft;
}

Draft take_bit_matrix(BlockLines& lines) {
  const Source& source = lines.source;
  const Vertex size = checked_vertex_count(std::max<std::size_t>(bits_in(lines.line).size(), 1), source.here());
  MatrixCells cells;
  for (Vertex i = 0; i < size; ++i, lines.advance()) {
    std::vector<double> row;
    for (const char bit : bits_in(lines.line)) row.push_back(bit - '0');
    if (row.size() != size)
      source.here().refuse("the matrix is cut short or not square: expected row {0} of {1}, with {1} zeros and ones",
                           i + 1, size);
    cells.add_row(row, 0, source.here().line);
  }
  if (!lines.line.empty() && !lines.follows_gap)
    source.here().refuse("the matrix has more rows than its {} columns", size);
  Draft draft(source, {"adjacency matrix"}, size);
  std::move(cells).move_to(draft);
  return draft;
}

}  // namespace

Draft read_neighbour_rows(RowReader rows, const Source& source, bool skips_header, std::vector<Vertex>& heads) {
  Draft draft(source, {.format = "adjacency lists", .lists_both_ends = true});
  if (Row header; skips_header && rows.next(header)) draft.account.drop_line("the header", header.line);
  rows.for_each([&](const Row& row) {
    const Place place = source.at(row.line);
    if (row[0].empty()) place.refuse("the row starts with no vertex");
    heads.push_back(draft.names.add(row[0].ends_with(':') ? row[0].substr(0, row[0].size() - 1) : row[0], place));
    const Fields fields = row.filled();
    for (std::size_t at = fields.size() > 1 && is_arrow(fields[1]) ? 2 : 1; at < fields.size(); ++at)
      draft.add_edge({heads.back(), draft.names.add(fields[at], place)});
  });
  return with_vertices(std::move(draft));
}

/// One graph after another, as House of Graphs and nauty's showg write them: lists such as "1: 2 5", or matrices of
/// zeros and ones, with or without blanks between them.
bool starts_like_blocks(Source& source) {
  const std::string& format = source.options().format;
  const bool are_lists = (format.empty() ? source.extension() : format) == "adjlist";
  Fields lines = first_lines(source.head(), 400);
  if (source.head().size() == head_bytes && lines.size() > 1) lines.pop_back();
  std::erase_if(lines, is_block_title);
  return !lines.empty() &&
         (starts_like_colon_lists(lines, are_lists) || (!are_lists && starts_like_bit_matrices(lines)));
}

void next_block(Source& source, MemberDraft& member) {
  BlockLines lines{source};
  if (!lines.advance()) return;
  member.draft = colon_list_in(lines.line) ? take_colon_lists(lines) : take_bit_matrix(lines);
  if (!lines.line.empty()) source.put_back();
}

Draft read_sif(Source& source) {
  const char separator = holds(source.head(), '\t') ? '\t' : ' ';
  Draft draft(source, {"SIF"});
  while (const auto line = source.next_content()) {
    const Place place = source.here();
    const Row row = split_line(*line, separator);
    const Fields fields = row.filled();
    if (fields.empty()) place.refuse("a quote opens and never closes");
    if (fields.size() == 2) place.refuse("the line is cut short: it has a vertex and a kind of link, but no target");
    const Vertex u = draft.names.add(fields[0], place);
    for (std::size_t at = 2; at < fields.size(); ++at) {
      if (is_fraction(fields[at]))
        place.refuse(
            "{} is where SIF has a target; for a table of edges, give --format edgelist with --source and --target",
            cited(fields[at]));
      draft.add_edge({u, draft.names.add(fields[at], place)}, real_number(fields[1]).value_or(no_weight), place.line);
      if (!is_number(fields[1]) && draft.account.dropped.empty()) draft.account.drop("the kinds of the links");
    }
  }
  return with_vertices(std::move(draft));
}

bool starts_like_lgl(Source& source) {
  std::set<std::string_view> heads;
  std::set<std::string_view> neighbours;
  std::string_view current;
  bool may_be_edges = true;
  for (std::string_view head = whole_lines(source); !head.empty();) {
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
  if (heads.size() < 2 || none_of(heads, [&](auto label) { return neighbours.contains(label); })) return false;
  if (!may_be_edges) return true;
  source.refuse("its lines with # may name vertices or be comments; give --format lgl or --format edgelist");
}

Draft read_lgl(Source& source) {
  Draft draft(source, {"LGL"});
  Vertex current = no_vertex;
  while (auto line = source.next_line()) {
    const std::string_view first = take_word(*line);
    const std::string_view second = take_word(*line);
    if (first.empty()) continue;
    if (!trimmed(*line).empty() || (first == "#" ? second.empty() : current == no_vertex || !numeric_value(second)))
      source.here().refuse("expected \"# VERTEX\", or below that a neighbour and perhaps a weight");
    if (first == "#") current = draft.names.add(second, source.here());
    if (first != "#") draft.add_edge({current, draft.names.add(first, source.here())}, second, source.here());
  }
  return with_vertices(std::move(draft));
}

bool starts_like_tgf(Source& source) {
  if (has_headed_sections(source)) return true;
  std::set<std::string_view> ids;
  std::vector<std::string_view> captions;
  bool below = false;
  std::size_t edges = 0;
  for (std::string_view head = whole_lines(source); !head.empty();) {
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
  return edges > 0 && none_of(captions, [&](std::string_view caption) { return ids.contains(caption); });
}

Draft read_tgf(Source& source) {
  DeclaredGraph graph(source, "TGF");
  const bool headed = has_headed_sections(source);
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
    source.refuse("the line \"#\" between TGF's vertices and its edges is missing");
  return std::move(graph).finish();
}

bool starts_like_multiline_lists(Source& source) {
  std::uint64_t awaited = 0;
  bool any = false;
  for (const std::string_view line : first_lines(whole_lines(source), 200)) {
    if (awaited > 0) {
      if (!line.ends_with('}') || !holds(line, '{')) return false;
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
  const auto lines = first_lines(source.head(), 2);
  const std::size_t brace = lines[1].find('{');
  return brace == std::string_view::npos || words_of(lines[0]).size() != 2 ||
         words_of(lines[1].substr(0, brace)).size() != 2;
}

Draft read_multiline_lists(Source& source) {
  Draft draft(source, {"multiline adjacency lists"});
  while (const auto line = source.next_content()) {
    const auto start = label_and_degree(*line);
    if (!start) source.here().refuse("expected a vertex and the number of its neighbours");
    const Vertex u = draft.names.add(start->first, source.here());
    for (std::uint64_t left = start->second; left > 0; --left) {
      const std::string_view text = source.next_content().value_or("");
      const Place place = source.here();
      if (!holds(text, '{') || !text.ends_with('}'))
        place.refuse("the list is cut short: expected a neighbour and its attributes");
      std::string_view label = trimmed(text.substr(0, text.find('{')));
      if (!label.empty() && holds(",;|", label.back())) label.remove_suffix(1);
      draft.offered.offer_dictionary(text.substr(text.find('{')));
      draft.add_edge({u, draft.names.add(label, place)}, draft.offered.take(place), place.line);
    }
  }
  return with_vertices(std::move(draft));
}

}  // namespace dhom::detail::formats
