// The rules that need all the rows of a list of edges.
#include "formats/infer/rules.hpp"
#include "formats/limits.hpp"

namespace dhom::detail::formats {

struct ListedRows : Case {
  /// A label, and where it first stands.
  struct Sighting {
    Place place;
    Vertex v = 0;
  };

  void add(const Row& row) {
    const Place place = table.place_of(row);
    // Under a header, a field too many is a separator inside a label, which shifts the columns.
    const std::size_t width =
        guess.header == nullptr ? row.fields.size() : std::max(guess.header->fields.size(), guess.width);
    if (!row[width].empty() && !guess.by_blanks && guess.options.source.empty() && !is_number(row[width]) &&
        !is_number(row[guess.target]))
      place.refuse(
          "{} fields under a header of {}; quote a label that holds the separator, or choose the columns with --source "
          "and --target",
          row.fields.size(), width);
    auto v = static_cast<Vertex>(names.size());
    for (add_edge_row(table, guess, row, draft); v < names.size(); ++v) {
      if (is_number(names[v])) {
        if (guess.weight && row[*guess.weight].empty() && names[v] == row[guess.target] && short_row.place.line == 0)
          short_row = {place, v};
        continue;
      }
      if (words++ == 0 || is_one_of(lower_case(names[v]), {"total", "sum", "grand total"})) stray = {place, v};
      if ((is_missing_value(names[v]) || names[v] == "-") && missing_words++ == 0) first_missing = {place, v};
    }
    if (!watches_widths) return;
    constexpr std::size_t enough_words = 10'000;
    widths.insert(how_many(row.fields, [](std::string_view field) { return !field.empty(); }));
    for (std::size_t column = 2; column < row.fields.size(); ++column) {
      const std::string_view extra = row[column];
      extras_are_counts = extras_are_counts && (extra.empty() || is_count(extra));
      if ((is_number(row[0]) && is_number(row[1])) || is_number(extra) || extra.starts_with('{') ||
          is_missing_value(extra))
        continue;
      if (extra_words.empty()) first_extra_word = place;
      if (extra_words.size() < enough_words) extra_words.emplace(extra);
    }
  }

  [[nodiscard]] std::size_t degree(Vertex v) const {
    return how_many(edges, [&](Edge edge) { return edge.first == v || edge.second == v; });
  }
  /// For each vertex, whether it is that end of some edge.
  [[nodiscard]] std::vector<bool> at_end(Vertex Edge::*end) const {
    std::vector<bool> seen(std::max<std::uint64_t>(names.size(), draft.vertex_count));
    for (const Edge& edge : edges) seen[edge.*end] = true;
    return seen;
  }
  [[nodiscard]] std::uint64_t distinct(Vertex Edge::*end) const { return how_many(at_end(end), std::identity()); }
  /// Whether some vertex is the first end of one edge and the second end of another.
  [[nodiscard]] bool ends_overlap() const {
    return any_of(edges, [is_first = at_end(&Edge::first)](Edge edge) { return is_first[edge.second]; });
  }

  const Inference& guess;
  Draft& draft;
  const Table& table = guess.table;
  const Names& names = draft.names;
  const std::vector<Edge>& edges = draft.edges;
  std::uint64_t copies_of_header = 0;
  std::size_t words = 0;
  std::size_t missing_words = 0;
  Sighting first_missing;
  Sighting stray;      ///< the first word, or a later "Total"
  Sighting short_row;  ///< the first that ends in a new number, where others have a weight

  // Rows of uneven length may not be edges with extra columns.
  bool watches_widths = (guess.by_blanks || guess.header == nullptr) && guess.options.source.empty() &&
                        !guess.is_told_edges && guess.source == 0 && guess.target == 1;
  std::set<std::size_t> widths;
  std::set<std::string> extra_words;
  Place first_extra_word;
  bool extras_are_counts = true;
};

namespace {

/// With no-break spaces as spaces, and the accented letters of Latin-1 as a letter and a combining accent.
std::string as_it_looks(std::string_view label) {
  constexpr std::string_view letters = "AAAAAA-CEEEEIIII-NOOOOO--UUUUY--aaaaaa-ceeeeiiii-nooooo--uuuuy-y";
  constexpr std::string_view accent_of = "012345-601240124-301234--01241--012345-601240124-301234--01241-4";
  constexpr std::u32string_view accents = U"\u0300\u0301\u0302\u0303\u0308\u030A\u0327";
  std::string text;
  for (std::size_t at = 0; at < label.size(); ++at) {
    const std::size_t letter = label[at] == '\xC3' ? static_cast<unsigned char>(label[at + 1]) & 0x3FU : 6;
    if (letters[letter] != '-') {
      text += letters[letter];
      append_utf8(text, accents[static_cast<std::size_t>(accent_of[letter] - '0')]);
      ++at;
    } else if (label.substr(at, 2) == "\u00A0") {
      text += ' ';
      ++at;
    } else {
      text += label[at];
    }
  }
  return text;
}

std::string loosely(std::string_view label) {
  std::string text;
  for (std::size_t at = 0; at < label.size(); ++at) {
    // The full-width forms, from U+FF01 on, are those of ASCII from "!" on.
    const std::string_view start = label.substr(at, 2);
    const bool wide = at + 2 < label.size() && (start == "\xEF\xBC" || start == "\xEF\xBD");
    text += wide ? static_cast<char>((label[at + 2] & 0x3F) + (start[1] == '\xBC' ? 0x20 : 0x60)) : label[at];
    at += wide ? 2 : 0;
  }
  text = lower_case(text);
  std::erase_if(text, is_blank);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

}  // namespace

Draft read_edge_rows(const Inference& guess) {
  Draft draft(guess.table.source(), guess.account);
  draft.weight_name = guess.weight_name;
  draft.zero_may_mean_no_edge = guess.zero_may_mean_no_edge;
  ListedRows rows{{guess.file, draft.account}, guess, draft};
  RowReader reader = guess.table.rows_from(guess.body[guess.sizes.empty() ? 0 : 1]);
  // Programs that read until "-1 -1" have it as the last row.
  const bool may_have_mark = guess.header == nullptr && !guess.table.is_exact() && !guess.is_told_edges;
  reader.for_each([&](const Row& row) {
    const bool is_mark = row[guess.source] == "-1" && row[guess.target] == "-1" && may_have_mark &&
                         !draft.edges.empty() && !draft.names.find("-1");
    if (Row next; is_mark && !RowReader(reader).next(next)) {
      draft.account.pin("--last-line", row.line - 1);
      draft.account.drop_line("a mark of the end", row.line, Ground::guess).doubt = fmt::format(
          "line {} was taken to mark the end of the list; confirm that with --last-line {}, or give --format edgelist "
          "if -1 is a vertex",
          row.line, row.line - 1);
    } else if (guess.header != nullptr && !is_number(row[guess.source]) && row.fields == guess.header->fields) {
      ++rows.copies_of_header;
    } else {
      rows.add(row);
    }
  });
  row_rules.apply(rows);
  draft.account.weighted = guess.account.weighted;
  draft.take_names();
  label_rules.apply(rows);
  return draft;
}

/// Files that were joined end to end repeat their header.
void repeated_header(ListedRows& rows) {
  if (rows.copies_of_header == 0) return;
  const Row& header = *rows.guess.header;
  if (rows.names.find(header[rows.guess.source]) || rows.names.find(header[rows.guess.target])) return rows.add(header);
  rows.account.drop(counted(rows.copies_of_header, "copy of the header", "copies of the header"), Ground::no_numbers);
}

void sizes_or_edge(ListedRows& rows) {
  const std::vector<std::uint64_t>& sizes = rows.guess.sizes;
  if (sizes.empty()) return;
  const Row& row = rows.guess.body[0];
  const std::uint64_t lines = rows.edges.size();
  const std::uint64_t left = rows.guess.bipartite ? rows.distinct(&Edge::first) : rows.names.size();
  const std::uint64_t right = rows.guess.bipartite ? rows.distinct(&Edge::second) : 0;
  if (sizes_match(sizes, lines, left + right) || (right > 0 && sizes == std::vector{lines, left, right}))
    return rows.account.drop_sizes(row.line);
  const std::string counts =
      fmt::format("{} and {} follow", counted(lines, "edge line"), counted(rows.names.size(), "label"));
  const auto is_pair = [](const Row& edge) { return edge.fields.size() == 2; };
  if (sizes.size() == 3 && (sizes[1] == sizes[2] || sizes[0] == sizes[1]) && sizes[1] >= rows.names.size() &&
      all_of(rows.guess.body.subspan(1), is_pair))
    rows.table.refuse(row,
                      "this looks like a line of sizes, but {}; if the file is whole, give --header to skip the line "
                      "or --no-header to read it as an edge",
                      counts);
  if (sizes.size() == 2 && !has(sizes, 0U) && has(sizes, lines) &&
      !(rows.names.find(row[0]) && rows.names.find(row[1])))
    rows.doubt("line {} was read as an edge and not as sizes, as {} (--header skips it)", row.line, counts);
  rows.add(row);
}

void uneven_rows(ListedRows& rows) {
  if (rows.edges.empty()) rows.refuse("there is no vertex in it");
  if (rows.widths.size() < 2) return;
  const bool starts_differ = rows.distinct(&Edge::first) == rows.edges.size();
  if (any_of(rows.extra_words, [&](const std::string& word) { return rows.names.find(word).has_value(); }))
    rows.first_extra_word.refuse(
        "the lines differ in length and their extra words are labels elsewhere; quote labels that hold the separator{}",
        starts_differ ? ", or give --format adjlist if each line is a vertex and its neighbours" : "");
  if (rows.extras_are_counts && rows.widths.size() > 2 && (*rows.widths.rbegin() > 4 || starts_differ))
    rows.refuse("its lines hold from {} to {} integers; give {}--format edgelist if all but two are data on an edge",
                *rows.widths.begin(), *rows.widths.rbegin(),
                starts_differ ? "--format adjlist if each is a vertex and its neighbours, or " : "");
  if (rows.extras_are_counts && starts_differ)
    rows.doubt(
        "each line was read as one edge, but the lines differ in length and start with different vertices; say which "
        "with --format edgelist or --format adjlist");
}

void lone_first_edge(ListedRows& rows) {
  const Inference& guess = rows.guess;
  if (guess.header != nullptr || guess.options.header || rows.table.is_exact() || !guess.sizes.empty()) return;
  if (rows.edges.size() > 1 && none_of(guess.body[0][0], is_digit) &&
      how_many(rows.edges, [](Edge edge) { return edge.first < 2 || edge.second < 2; }) == 1)
    rows.doubt(
        "line {} was read as an edge, though its words never recur; say which it is with --header or --no-header",
        guess.body[0].line);
}

/// Shows a download that stopped early. It is no error, as people do cut files down on purpose.
void promised_count(ListedRows& rows) {
  if (const auto declared = declared_edge_lines(rows.table); declared > rows.edges.size())
    rows.doubt("a comment promises {} edges: the file may be cut short", declared);
}

/// Among numbers, NaN is a gap in the data. Among words, NA may be Namibia.
void missing_as_label(ListedRows& rows) {
  if (rows.missing_words == 0 || rows.table.is_exact()) return;
  const auto& [place, v] = rows.first_missing;
  if (rows.words == rows.missing_words && rows.names.size() > rows.words)
    place.refuse("{} is a missing value, where a vertex should be", cited(rows.names[v]));
  rows.doubt("{} on line {} was read as a label", cited(rows.names[v]), place.line);
}

/// A row of units under the header, or of totals at the foot, would add an edge.
void stray_row(ListedRows& rows) {
  if (rows.words == 0 || rows.table.is_exact() || rows.guess.is_told_edges) return;
  const std::string& label = rows.names[rows.stray.v];
  const auto touches = [&](Edge edge) { return edge.first == rows.stray.v || edge.second == rows.stray.v; };
  const bool among_numbers = rows.words <= 2 && rows.names.size() >= 10;
  const bool total = lower_case(label).ends_with("total") || lower_case(label) == "sum";
  const bool at_foot = touches(rows.edges.back()) || (rows.edges.size() > 1 && touches(rows.edges.end()[-2]));
  const bool at_top = rows.guess.header != nullptr && touches(rows.edges.front());
  if (rows.table.is_spreadsheet() && (among_numbers ? at_foot || at_top : total && at_foot) &&
      rows.degree(rows.stray.v) == 1)
    rows.stray.place.refuse(
        "the row with {} does not look like an edge; delete it, or give --format edgelist to keep it", cited(label));
  if (among_numbers)
    rows.doubt("line {} has the label {} among numbers; --format edgelist confirms that it is one",
               rows.stray.place.line, cited(label));
}

/// igraph writes nothing for an empty name, so that the weight moves into its place.
void weight_as_label(ListedRows& rows) {
  const auto& [place, v] = rows.short_row;
  if (place.line == 0 || rows.guess.is_told_edges) return;
  const bool is_lone_fraction = !whole_number(rows.names[v]) && !rows.guess.columns[rows.guess.source].has_fractions;
  if (!is_lone_fraction && rows.words < 3 * (rows.names.size() - rows.words)) return;
  rows.doubt(
      "line {} is short, so {} was read as a vertex, though it looks like a weight; if it is one, give the edge its "
      "other end, and if not, --format edgelist says so",
      place.line, cited(rows.names[v]));
}

/// A table with a row for each vertex and its attributes would be read as a forest of stars.
void table_of_vertices(ListedRows& rows) {
  const Inference& guess = rows.guess;
  const bool has_words = rows.words > 0 || guess.header != nullptr || holds(guess.body[0][guess.source], ',');
  if (!guess.ends_are_named && guess.options.format.empty() && !guess.bipartite && rows.edges.size() >= 5 &&
      has_words && rows.distinct(&Edge::first) == rows.edges.size() && !rows.ends_overlap())
    rows.doubt(
        "no label of column {0} occurs twice, so this may be a table of vertices; if it lists edges, --source {0} "
        "--target {1} says so",
        guess.source + 1, guess.target + 1);
}

void stale_sizes(ListedRows& rows) {
  remark_on_stale_sizes(rows.guess.sizes, rows.draft.labels.numbers, rows.draft.edges.size(), rows.account);
}

void merge_invisible_differences(Draft& draft) {
  std::vector<std::string>& names = draft.labels.names;
  const auto is_ascii = [](std::string_view text) { return all_of(text, [](char c) { return (c & 0x80) == 0; }); };
  if (all_of(names, is_ascii)) return;
  Names looks;
  std::vector<Vertex> vertex_of;
  std::vector<std::string> kept;
  for (std::string& name : names) {
    const std::string look = as_it_looks(name);
    vertex_of.push_back(looks.add(look.size() <= limits::label_bytes ? look : name, {}));
    if (looks.size() > kept.size()) kept.push_back(std::move(name));
  }
  if (kept.size() < names.size()) {
    draft.account.remarks.push_back(fmt::format("merged {} that differed only in how a space or an accent is encoded",
                                                counted(names.size() - kept.size(), "label")));
  }
  for (Edge& edge : draft.edges) edge = {vertex_of[edge.first], vertex_of[edge.second]};
  draft.vertex_count = kept.size();
  names = std::move(kept);
}

/// Tables are typed by hand and pasted together, so one vertex often has two spellings.
void two_spellings(ListedRows& rows) {
  if (rows.table.is_exact()) return;
  merge_invisible_differences(rows.draft);
  const std::vector<std::string>& names = rows.draft.labels.names;
  Names loose;
  std::vector<Vertex> first_spelling;
  std::vector<Edge> alike;
  for (Vertex v = 0; v < names.size(); ++v) {
    const Vertex kind = loose.add(loosely(names[v]), {});
    if (kind == first_spelling.size()) first_spelling.push_back(v);
    if (first_spelling[kind] != v) alike.push_back({first_spelling[kind], v});
  }
  if (alike.empty()) return;
  // A slip of the hand is rare. Where case tells many labels apart, or single letters, it is meant to.
  const auto [one, other] = alike[0];
  const bool slip = alike.size() <= 3 && names[one].size() > 2 && (rows.degree(one) == 1 || rows.degree(other) == 1);
  const std::string text = fmt::format("{} and {} were read as two vertices", cited(names[one]), cited(names[other]));
  slip ? rows.doubt("{}", text) : rows.account.remarks.push_back(text);
}

void two_sides(ListedRows& rows) {
  const bool two_kinds = !rows.guess.two_kinds_warning.empty() && rows.ends_overlap();
  if (two_kinds) rows.doubt("{}", rows.guess.two_kinds_warning);
  if (two_kinds) std::ranges::replace(rows.account.pins, std::string("--no-bipartite"), std::string("--bipartite"));
  if (rows.guess.bipartite || two_kinds) rows.draft.separate_sides();
}

std::uint64_t declared_edge_lines(const Table& table) {
  const auto& comments = table.preamble();
  for (std::size_t i = 0; i < comments.size(); ++i) {
    const auto words = words_of(comments[i].substr(0, 100));
    if (words.size() == 4 && words[0] == "Nodes:" && words[2] == "Edges:") return count_in(words[3]).value_or(0);
    if (table.is_ours() && words.size() == 7) return count_in(words[5]).value_or(0);
    const bool konect = i == 1 && holds(comments[0], "weighted");
    if (konect && words.size() == 3) return count_in(words[0]).value_or(0);
  }
  return 0;
}

void remark_on_stale_sizes(std::span<const std::uint64_t> sizes, std::span<const std::int64_t> labels,
                           std::uint64_t edge_lines, Account& account) {
  if (sizes.size() != 2 || labels.size() < 5 || sizes[1] <= edge_lines || sizes[1] <= sizes[0] + 1) return;
  if (std::cmp_equal(labels.back(), sizes[1]) && std::cmp_less_equal(labels[labels.size() - 2], sizes[0])) {
    account.doubt(
        "the first row was read as an edge; if it gives sizes, the file is cut short of its {} edges, and --header "
        "skips the row",
        sizes[1]);
  }
}

bool sizes_match(std::span<const std::uint64_t> sizes, std::uint64_t edge_lines, std::uint64_t labels) {
  const auto is = [&](std::initializer_list<std::uint64_t> form) { return std::ranges::equal(sizes, form); };
  return is({labels, edge_lines}) || is({edge_lines, labels, labels}) || is({labels, labels, edge_lines}) ||
         is({labels}) || is({edge_lines});
}

}  // namespace dhom::detail::formats
