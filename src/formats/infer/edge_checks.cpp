// The rules that need all the rows of a list of edges.
#include <algorithm>

#include "formats/infer/rules.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {

namespace {

/// Programs that read until "-1 -1" have it as the last row.
bool is_end_mark(const ListedRows& rows, const Row& row, const RowReader& below) {
  if (row[rows.guess.source] != "-1" || row[rows.guess.target] != "-1" || rows.draft.edges.empty() ||
      rows.names.find("-1"))
    return false;
  Row next;
  return rows.guess.header == nullptr && !rows.table.is_exact() && rows.guess.options.format != "edgelist" &&
         !RowReader(below).next(next);
}

std::uint64_t distinct(const ListedRows& rows, Vertex Edge::*end) {
  std::vector<bool> seen(rows.names.size());
  for (const Edge& edge : rows.draft.edges) seen[edge.*end] = true;
  return static_cast<std::uint64_t>(std::ranges::count(seen, true));
}

bool first_row_is_sizes(const ListedRows& rows) {
  const std::uint64_t lines = rows.draft.edges.size();
  if (std::ranges::count(rows.guess.sizes, lines) == 0 && rows.guess.sizes.size() > 1) return false;
  if (!rows.guess.bipartite) return sizes_match(rows.guess.sizes, lines, rows.names.size());
  const std::uint64_t left = distinct(rows, &Edge::first);
  const std::uint64_t right = distinct(rows, &Edge::second);
  return rows.guess.sizes == std::vector{lines, left, right} || sizes_match(rows.guess.sizes, lines, left + right);
}

/// Whether some vertex is the first end of one edge and the second end of another.
bool columns_overlap(const ListedRows& rows, std::uint64_t vertex_count) {
  std::vector<bool> is_first(vertex_count);
  for (const Edge edge : rows.draft.edges) is_first[edge.first] = true;
  return std::ranges::any_of(rows.draft.edges, [&](Edge edge) { return is_first[edge.second]; });
}

}  // namespace

void sizes_or_edge(ListedRows& rows) {
  if (rows.guess.sizes.empty()) return;
  const Row& row = rows.guess.body[0];
  if (first_row_is_sizes(rows)) {
    rows.account.drop("a line of sizes", Ground::format, row.line, row.line);
    std::ranges::replace(rows.account.pins, std::string("--no-header"), std::string("--header"));
    return;
  }
  const std::vector<std::uint64_t>& sizes = rows.guess.sizes;
  const std::string counts = fmt::format("{} and {} follow", counted(rows.draft.edges.size(), "edge line"),
                                         counted(rows.names.size(), "label"));
  const auto is_pair = [](const Row& edge) { return edge.fields.size() == 2; };
  if (sizes.size() == 3 && (sizes[1] == sizes[2] || sizes[0] == sizes[1]) && sizes[1] >= rows.names.size() &&
      std::ranges::all_of(rows.guess.body.subspan(1), is_pair)) {
    rows.table.place_of(row).refuse(
        "this looks like a line of sizes, but {}; if the file is whole, give --header to skip "
        "the line or --no-header to read it as an edge",
        counts);
  }
  const bool near = sizes.size() == 2 && sizes[0] > 0 && sizes[1] > 0 &&
                    std::ranges::count(sizes, rows.draft.edges.size()) > 0 &&
                    !(rows.names.find(row[0]) && rows.names.find(row[1]));
  if (near) {
    rows.account.doubts.emplace_back(
        fmt::format("line {} was read as an edge and not as sizes, as {} (--header skips it)", row.line, counts));
  }
  rows.add(row);
}

void lone_first_edge(ListedRows& rows) {
  const Row& row = rows.guess.body[0];
  if (rows.guess.header != nullptr || rows.guess.options.header || rows.table.is_exact() || !rows.guess.sizes.empty())
    return;
  const auto is_word = [](std::string_view label) { return std::ranges::none_of(label, is_digit); };
  const auto touches = [](Edge edge) { return edge.first < 2 || edge.second < 2; };
  if (rows.draft.edges.size() > 1 && is_word(row[0]) && std::ranges::count_if(rows.draft.edges, touches) == 1) {
    rows.account.doubts.emplace_back(fmt::format(
        "line {} was read as an edge, though its words never recur; say which it is with --header or --no-header",
        row.line));
  }
}

/// Shows a download that stopped early. It is no error, as people do cut files down on purpose.
void promised_count(ListedRows& rows) {
  if (const auto declared = declared_edge_lines(rows.table); declared > rows.draft.edges.size()) {
    rows.account.doubts.emplace_back(fmt::format("a comment promises {} edges: the file may be cut short", declared));
  }
}

/// Among numbers, NaN is a gap in the data. Among words, NA may be Namibia.
void missing_as_label(ListedRows& rows) {
  if (rows.missing_words == 0 || rows.table.is_exact()) return;
  const auto& [place, v] = rows.first_missing;
  if (rows.words == rows.missing_words && rows.names.size() > rows.words) {
    place.refuse("{} is a missing value, where a vertex should be", cited(rows.names[v]));
  }
  rows.account.doubts.emplace_back(fmt::format("{} on line {} was read as a label", cited(rows.names[v]), place.line));
}

/// A row of units under the header, or of totals at the foot, would add an edge.
void stray_row(ListedRows& rows) {
  if (rows.words == 0 || rows.table.is_exact() || rows.guess.options.format == "edgelist") return;
  const Vertex v = rows.stray.second;
  const auto touches = [&](Edge edge) { return edge.first == v || edge.second == v; };
  const bool among_numbers = rows.words <= 2 && rows.names.size() >= 10;
  const bool total = lower_case(rows.names[v]).ends_with("total") || lower_case(rows.names[v]) == "sum";
  const bool at_foot =
      touches(rows.draft.edges.back()) || (rows.draft.edges.size() > 1 && touches(rows.draft.edges.end()[-2]));
  const bool at_top = rows.guess.header != nullptr && touches(rows.draft.edges.front());
  const bool once = std::ranges::count_if(rows.draft.edges, touches) == 1;
  if (once && rows.table.is_spreadsheet() && (among_numbers ? at_foot || at_top : total && at_foot)) {
    rows.stray.first.refuse(
        "the row with {} does not look like an edge; delete it, or give --format edgelist to keep it",
        cited(rows.names[v]));
  }
  if (among_numbers) {
    rows.account.doubts.emplace_back(
        fmt::format("line {} has the label {} among numbers", rows.stray.first.line, cited(rows.names[v])));
  }
}

/// A table with a row for each vertex and its attributes would be read as a forest of stars.
void table_of_vertices(ListedRows& rows) {
  if (rows.guess.ends_are_named || !rows.guess.options.format.empty() || rows.guess.bipartite ||
      rows.draft.edges.size() < 5 ||
      (rows.words == 0 && rows.guess.header == nullptr &&
       rows.guess.body[0][rows.guess.source].find(',') == std::string::npos) ||
      distinct(rows, &Edge::first) < rows.draft.edges.size() || columns_overlap(rows, rows.names.size())) {
    return;
  }
  rows.account.doubts.emplace_back(fmt::format(
      "no label of column {0} occurs twice, so this may be a table of vertices; if it lists edges, --source {0} "
      "--target {1} says so",
      rows.guess.source + 1, rows.guess.target + 1));
}

/// Files that were joined end to end repeat their header.
void repeated_header(ListedRows& rows) {
  if (rows.copies_of_header == 0) return;
  const Row& header = *rows.guess.header;
  if (rows.names.find(header[rows.guess.source]) || rows.names.find(header[rows.guess.target])) return rows.add(header);
  rows.account.drop(counted(rows.copies_of_header, "copy of the header", "copies of the header"), Ground::no_numbers);
}

void uneven_rows(ListedRows& rows) {
  if (rows.draft.edges.empty()) rows.guess.file().refuse("there is no vertex in it");
  if (rows.watches_widths)
    rows.uneven.check(rows.names, rows.guess.file(), distinct(rows, &Edge::first) == rows.draft.edges.size(),
                      rows.account);
}

/// igraph writes nothing for an empty name, so that the weight moves into its place.
void weight_as_label(ListedRows& rows) {
  const auto& [place, v] = rows.short_row;
  if (place.line == 0 || rows.guess.options.format == "edgelist") return;
  const bool is_lone_fraction = !whole_number(rows.names[v]) && !rows.guess.columns[rows.guess.source].has_fractions;
  if (!is_lone_fraction && rows.words < 3 * (rows.names.size() - rows.words)) return;
  rows.account.doubts.emplace_back(
      fmt::format("line {} is short, so {} was read as a vertex, though it looks like a weight; if it is one, give the "
                  "edge its other end",
                  place.line, cited(rows.names[v])));
}

void stale_sizes(ListedRows& rows) {
  remark_on_stale_sizes(rows.guess.sizes, rows.draft.labels.numbers, rows.draft.edges.size(), rows.account);
}

void two_spellings(ListedRows& rows) {
  if (!rows.draft.labels.names.empty() && !rows.table.is_exact()) reconcile_spellings(rows.draft);
}

void two_sides(ListedRows& rows) {
  const bool two_kinds = !rows.guess.two_kinds_warning.empty() && columns_overlap(rows, rows.draft.vertex_count);
  if (two_kinds) rows.account.doubts.emplace_back(rows.guess.two_kinds_warning);
  if (two_kinds) std::ranges::replace(rows.account.pins, std::string("--no-bipartite"), std::string("--bipartite"));
  if (rows.guess.bipartite || two_kinds) rows.draft.separate_sides(rows.guess.file());
}

std::uint64_t declared_edge_lines(const Table& table) {
  const auto& comments = table.preamble();
  for (std::size_t i = 0; i < comments.size(); ++i) {
    const auto words = words_of(comments[i].substr(0, 100));
    if (words.size() == 4 && words[0] == "Nodes:" && words[2] == "Edges:") return count_in(words[3]).value_or(0);
    if (table.is_ours() && words.size() == 7) return count_in(words[5]).value_or(0);
    const bool konect = i == 1 && comments[0].find("weighted") != std::string_view::npos;
    if (konect && words.size() == 3) return count_in(words[0]).value_or(0);
  }
  return 0;
}

void remark_on_stale_sizes(std::span<const std::uint64_t> sizes, std::span<const std::int64_t> labels,
                           std::uint64_t edge_lines, Account& account) {
  if (sizes.size() != 2 || labels.size() < 5 || sizes[1] <= edge_lines || sizes[1] <= sizes[0] + 1) return;
  if (std::cmp_equal(labels.back(), sizes[1]) && std::cmp_less_equal(labels[labels.size() - 2], sizes[0])) {
    account.doubts.emplace_back(fmt::format(
        "the first row was read as an edge; if it gives sizes, the file is cut short of its {} edges, and --header "
        "skips the row",
        sizes[1]));
  }
}

bool sizes_match(std::span<const std::uint64_t> sizes, std::uint64_t edge_lines, std::uint64_t labels) {
  const auto is = [&](std::initializer_list<std::uint64_t> form) { return std::ranges::equal(sizes, form); };
  return is({labels, edge_lines}) || is({edge_lines, labels, labels}) || is({labels, labels, edge_lines}) ||
         is({labels}) || is({edge_lines});
}

Draft read_edge_rows(const Inference& guess) {
  ListedRows rows(guess);
  Row row;
  for (RowReader reader = guess.table.rows_from(guess.body[guess.sizes.empty() ? 0 : 1]); reader.next(row);) {
    if (guess.header != nullptr && !real_number(row[guess.source]) && row.fields == guess.header->fields) {
      ++rows.copies_of_header;
    } else if (is_end_mark(rows, row, reader)) {
      rows.account.drop("a mark of the end", Ground::guess, row.line, row.line).doubt = fmt::format(
          "line {} was taken to mark the end of the list; if -1 is a vertex, give --format edgelist", row.line);
    } else {
      rows.add(row);
    }
  }
  apply_rules(Stage::rows, rows);
  rows.finish();
  apply_rules(Stage::labels, rows);
  return std::move(rows.draft);
}

}  // namespace dhom::detail::formats
