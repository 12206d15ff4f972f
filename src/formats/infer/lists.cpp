// Tables in which a row is a vertex and its neighbours, as NetworkX and Gephi write them, or the neighbours alone.
#include <algorithm>
#include <set>
#include <tuple>

#include "formats/infer/rules.hpp"
#include "formats/readers.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

struct NeighbourLists {
  Draft draft;
  Names names;
  std::vector<Vertex> heads;                 ///< of each row
  std::size_t shortest = std::string::npos;  ///< counts the neighbours in a row below the first
  std::size_t longest = 0;

  void add(const Row& row, const Place& place) {
    auto fields = row.filled();
    if (fields.size() > 1 && is_arrow(fields[1])) fields.erase(fields.begin() + 1);
    if (row[0].empty()) place.refuse("the row starts with no vertex");
    const Vertex v = names.add(row[0].ends_with(':') ? row[0].substr(0, row[0].size() - 1) : row[0], place);
    for (const auto label : std::span(fields).subspan(1)) draft.edges.push_back({v, names.add(label, place)});
    if (!heads.empty()) shortest = std::min(shortest, fields.size() - 1);
    longest = std::max(longest, fields.size() - 1);
    heads.push_back(v);
  }
  /// How often a neighbour has a row of its own.
  [[nodiscard]] std::size_t neighbours_with_rows() const {
    std::vector<bool> has_row(names.size());
    for (const Vertex v : heads) has_row[v] = true;
    return static_cast<std::size_t>(
        std::ranges::count_if(draft.edges, [&](Edge edge) { return has_row[edge.second]; }));
  }
  Draft finish(const Source& source) && {
    if (names.size() == 0) source.file().refuse("there is no vertex in it");
    draft.account.lists_both_ends = true;
    std::move(names).move_to(draft);
    merge_numeric_labels(draft, source.file());
    return std::move(draft);
  }
};

NeighbourLists lists_in(RowReader rows, const Source& source, bool skips_header) {
  NeighbourLists lists{Draft{{"adjacency lists"}}};
  Row row;
  if (skips_header && rows.next(row)) lists.draft.account.drop("the header", Ground::format, row.line, row.line);
  while (rows.next(row)) lists.add(row, source.at(row.line));
  return lists;
}

/// Whether the sample's rows may each be a different vertex, with neighbours other than itself.
bool has_heads(const Table& table) {
  const Rows rows = table.sample();
  const auto is_list = [](const Row& row) {
    auto fields = row.filled();
    std::ranges::sort(fields);
    return !row[0].empty() && std::ranges::adjacent_find(fields) == fields.end();
  };
  const auto is_pair = [](const Row& row) { return row.filled().size() == 2; };
  return rows.size() >= 3 && !std::ranges::all_of(rows.subspan(1), is_pair) && std::ranges::all_of(rows, is_list) &&
         values_of(rows, 0).size() == rows.size();
}

/// The number of the first vertex, if the sample's rows are symmetric lists of the vertices from there on.
std::optional<std::uint64_t> base_of_positions(Rows rows) {
  if (rows.size() < 4 || std::ranges::all_of(rows, [](const Row& row) { return row.filled().size() <= 2; }))
    return std::nullopt;
  for (const std::uint64_t base : {0U, 1U}) {
    std::vector<Edge> arcs;
    bool fits = true;
    for (Vertex v = 0; v < rows.size() && fits; ++v) {
      for (const std::string_view field : rows[v].filled()) {
        const auto number = count_in(field);
        fits = fits && number && *number >= base;
        if (fits && *number - base < rows.size()) arcs.push_back({v, static_cast<Vertex>(*number - base)});
      }
    }
    if (fits && !arcs.empty() && are_symmetric_lists(std::move(arcs))) return base;
  }
  return std::nullopt;
}

/// Without a first line that may give the number of vertices.
Rows below_count(Rows rows) {
  return rows[0].fields.size() == 1 && count_in(rows[0][0]) >= rows.size() - 1 ? rows.subspan(1) : rows;
}

/// The labels of a list such as "[1, 2]" or "a;b".
std::vector<std::string_view> labels_in_cell(std::string_view cell) {
  const bool has_commas = cell.find_first_of(",;|") != std::string_view::npos;
  std::vector<std::string_view> labels;
  while (!cell.empty()) {
    std::string_view label = cell.substr(0, cell.find_first_of(has_commas ? ",;|" : " "));
    cell.remove_prefix(std::min(cell.size(), label.size() + 1));
    label.remove_prefix(std::min(label.size(), label.find_first_not_of(" []{}'\"")));
    label = label.substr(0, label.find_last_not_of(" []{}'\"") + 1);
    if (!label.empty()) labels.push_back(label);
  }
  return labels;
}

/// Two columns: a vertex, and all its neighbours in one cell. Some cell must list several vertices that have rows,
/// or all must be in square brackets.
std::optional<Draft> read_cells_of_neighbours(const Table& table) {
  const Rows sample = table.sample();
  if (table.dialect().width != 2 || table.dialect().separator == ' ') return std::nullopt;
  const auto heads = values_of(sample, 0);
  const auto known = [&](const Row& row) {
    return std::ranges::count_if(labels_in_cell(row[1]), [&](std::string_view label) { return heads.contains(label); });
  };
  const auto is_list = [&](const Row& row) { return known(row) > 1 && !heads.contains(row[1]); };
  const auto is_bracketed = [](const Row& row) {
    return row[1].starts_with('[') && row[1].ends_with(']') && !row[0].starts_with('[');
  };
  const bool bracketed = sample.size() > 1 && std::ranges::all_of(sample.subspan(1), is_bracketed);
  if (heads.size() < sample.size() || (!bracketed && std::ranges::none_of(sample, is_list))) return std::nullopt;
  NeighbourLists lists{Draft{{"adjacency lists, each in one cell"}}};
  const bool has_header =
      table.options().header.value_or(known(sample[0]) == 0 && !sample[0][1].empty() &&
                                      labels_in_cell(sample[0][1]).size() == 1 && !sample[0][1].starts_with('['));
  if (has_header) lists.draft.account.dropped.emplace_back(fmt::format("the header ({}, ...)", cited(sample[0][0])));
  Row row;
  for (RowReader rows = table.rows_from(sample[has_header ? 1 : 0]); rows.next(row);) {
    if (row.filled().size() > 2) table.place_of(row).refuse("expected a vertex and one cell of neighbours");
    const Vertex v = lists.names.add(row[0], table.place_of(row));
    for (const std::string_view label : labels_in_cell(row[1]))
      lists.draft.edges.push_back({v, lists.names.add(label, table.place_of(row))});
  }
  return std::move(lists).finish(table.source());
}

std::optional<Draft> read_by_position(const Table& table, std::uint64_t base) {
  Draft draft{{"lists of neighbours, one for each vertex in turn"}};
  draft.account.lists_both_ends = true;
  std::uint64_t most = 0;
  Row row;
  for (RowReader rows = table.rows_from(below_count(table.sample())[0]); rows.next(row); ++draft.vertex_count) {
    for (const std::string_view field : row.filled()) {
      const std::uint64_t w = count_in(field).value_or(no_vertex + base) - base;
      most = std::max(most, w);
      draft.edges.push_back({static_cast<Vertex>(draft.vertex_count), static_cast<Vertex>(w)});
    }
  }
  if (most >= draft.vertex_count || !are_symmetric_lists(draft.edges)) return std::nullopt;
  if (const Row& top = table.sample()[0]; &top != below_count(table.sample()).data())
    draft.account.drop("a line of sizes", Ground::format, top.line, top.line);
  if (base == 1) draft.number_from_one(table.source().file());
  return draft;
}

/// A data frame of a dictionary of lists: the index has the vertices, and the columns 0, 1, … their neighbours.
std::optional<Draft> read_frame_of_neighbours(const Table& table) {
  const Row& header = table.sample()[0];
  const Rows body = table.sample().subspan(1);
  if (!header[0].empty() || header.fields.size() < 3 || body.size() < 4 || !table.options().header.value_or(true))
    return std::nullopt;
  for (std::size_t column = 1; column < header.fields.size(); ++column) {
    if (count_in(header[column]) != column - 1) return std::nullopt;
  }
  // pandas writes 7 as 7.0 in a column with gaps.
  const auto label = [](std::string_view field) {
    return field.substr(0, field.size() - (field.ends_with(".0") ? 2 : 0));
  };
  const auto heads = values_of(body, 0);
  std::set<std::pair<std::string_view, std::string_view>> arcs;
  for (const Row& row : body) {
    for (const std::string_view field : std::span(row.fields).subspan(1)) {
      if (heads.contains(label(field)) && !arcs.emplace(row[0], label(field)).second) return std::nullopt;
    }
  }
  const auto has_mirror = [&](auto arc) { return arc.first != arc.second && arcs.contains({arc.second, arc.first}); };
  if (arcs.empty() || !std::ranges::all_of(arcs, has_mirror)) return std::nullopt;
  Draft draft = lists_in(table.rows_from(header), table.source(), true).finish(table.source());
  return are_symmetric_lists(draft.edges) ? std::optional(std::move(draft)) : std::nullopt;
}

bool allow_lists(const ReadOptions& options) {
  return is_one_of(options.format, {"", "csv", "tsv", "json"}) && options.source.empty() && options.weight.empty() &&
         !options.bipartite;
}

bool leaves_the_form_open(const Table& table) {
  return allow_lists(table.options()) && !table.options().header.value_or(false) && !table.is_ours();
}

/// The one under which most neighbours have rows of their own.
Dialect dialect_of_lists(std::string_view text, const Source& source) {
  const std::string_view top = text.substr(0, text.size() > head_bytes ? text.find('\n', head_bytes) : text.size());
  Dialect best;
  std::pair<std::size_t, bool> best_score;
  const char usual = dialect_of(text, source).separator;
  for (const char separator : {' ', '\t', ',', ';', '|'}) {
    if (separator != ' ' && top.find(separator) == std::string_view::npos) continue;
    try {
      const NeighbourLists lists = lists_in({top, {separator}, source.at(1)}, source, false);
      const std::pair score(lists.neighbours_with_rows(), lists.longest > 0 && (separator == usual || usual == ' '));
      if (score > best_score) std::tie(best, best_score) = std::pair(Dialect{separator}, score);
    } catch (const Error&) {
      continue;  // a quote that does not close under this separator
    }
  }
  return best;
}

}  // namespace

bool are_symmetric_lists(std::vector<Edge> arcs) {
  std::ranges::sort(arcs);
  const auto has_mirror = [&](Edge arc) {
    return arc.first != arc.second && std::ranges::binary_search(arcs, Edge{arc.second, arc.first});
  };
  return std::ranges::adjacent_find(arcs) == arcs.end() && std::ranges::all_of(arcs, has_mirror);
}

bool may_be_adjacency_lists(const Table& table) {
  return leaves_the_form_open(table) && (has_heads(table) || base_of_positions(below_count(table.sample())));
}

void lists_as_told(Inference& guess) {
  if (guess.options.format != "adjlist") return;
  const bool has_header = guess.options.header.value_or(false);
  guess.settle(Reading::Form::lists,
               lists_in(guess.table.rows_from(guess.table.sample()[0]), guess.table.source(), has_header)
                   .finish(guess.table.source()),
               has_header);
}

void frame_of_neighbours(Inference& guess) {
  if (allow_lists(guess.options)) guess.settle(Reading::Form::lists, read_frame_of_neighbours(guess.table), true);
}

void lists_by_position(Inference& guess) {
  const auto base =
      leaves_the_form_open(guess.table) ? base_of_positions(below_count(guess.table.sample())) : std::nullopt;
  if (base) guess.settle(Reading::Form::lists, read_by_position(guess.table, *base));
}

void lists_in_cells(Inference& guess) {
  if (leaves_the_form_open(guess.table)) guess.settle(Reading::Form::lists, read_cells_of_neighbours(guess.table));
}

void rows_of_neighbours(Inference& guess) {
  const Table& table = guess.table;
  if (!leaves_the_form_open(table) || !has_heads(table)) return;
  NeighbourLists lists = lists_in(table.rows_from(table.sample()[0]), table.source(), false);
  if (lists.heads.size() != lists.names.size() || lists.neighbours_with_rows() < lists.draft.edges.size()) return;
  // No edge list has a row of one field, and hardly any is symmetric in all its columns.
  if (lists.longest > 1 && (lists.shortest == 0 || (lists.heads.size() > 3 && are_symmetric_lists(lists.draft.edges))))
    return guess.settle(Reading::Form::lists, std::move(lists).finish(table.source()));
  if (lists.longest == 1 && lists.shortest == 0) {
    const auto lone = std::ranges::find_if(table.sample(), [](const Row& row) { return row.filled().size() == 1; });
    (lone == table.sample().end() ? guess.file() : table.place_of(*lone))
        .refuse("the line is cut short, unless these are adjacency lists; for those, give --format adjlist");
  }
  if (lists.longest < 3 && lists.shortest == lists.longest) return;
  guess.file().refuse(
      "every label starts one row; give --format adjlist if a row is a vertex and its neighbours, or --format edgelist "
      "if it is an edge and its data");
}

InputGraph read_adjacency_lists(Source& source) {
  const std::string text = source.rest();
  NeighbourLists lists =
      lists_in({text, dialect_of_lists(text, source), source.at(1)}, source, source.options().header.value_or(false));
  const auto has_fraction = [&](Edge edge) {
    const std::string& label = lists.names[edge.second];
    const std::string_view last = std::string_view(label).substr(label.find_last_of(":,=") + 1);
    return label.starts_with('{') || (real_number(last) && !whole_number(last));
  };
  if (2 * lists.neighbours_with_rows() <= lists.draft.edges.size() &&
      std::ranges::any_of(lists.draft.edges, has_fraction)) {
    lists.draft.account.doubts.emplace_back("some neighbours look like weights, but were read as vertices");
  }
  return std::move(lists).finish(source).finish(source);
}

}  // namespace dhom::detail::formats
