// Tables in which a row is a vertex and its neighbours, as NetworkX and Gephi write them, or the neighbours alone; and
// those in which each column is an edge.
#include <tuple>

#include "formats/infer/rules.hpp"

namespace dhom::detail::formats {
namespace {

/// How often a neighbour has a row of its own.
std::size_t neighbours_with_rows(const Draft& lists, const std::vector<Vertex>& heads) {
  std::vector<bool> has_row(lists.names.size());
  for (const Vertex v : heads) has_row[v] = true;
  return how_many(lists.edges, [&](Edge edge) { return has_row[edge.second]; });
}

/// Whether the sample's rows may each be a different vertex, with neighbours other than itself.
bool has_heads(Rows rows) {
  const auto is_list = [](const Row& row) { return !row[0].empty() && are_distinct(row.filled()); };
  const auto is_pair = [](const Row& row) { return row.filled().size() == 2; };
  return rows.size() >= 3 && !all_of(rows.subspan(1), is_pair) && all_of(rows, is_list) &&
         values_of(rows, 0).size() == rows.size();
}

/// Adds the arcs from the next vertex to those that the row numbers from `base`, if it holds nothing else.
bool add_numbered_row(const Row& row, std::uint64_t base, Draft& draft) {
  const auto v = static_cast<Vertex>(draft.vertex_count++);
  return all_of(row.filled(), [&](std::string_view field) {
    const auto number = count_in(field);
    if (number >= base)
      draft.edges.push_back({v, static_cast<Vertex>(std::min<std::uint64_t>(*number - base, no_vertex))});
    return number >= base;
  });
}

/// Without a first line that may give the number of vertices.
Rows below_count(Rows rows) {
  return rows[0].fields.size() == 1 && count_in(rows[0][0]) >= rows.size() - 1 ? rows.subspan(1) : rows;
}

/// The number of the first vertex, if the sample's rows are symmetric lists of the vertices from there on.
std::optional<std::uint64_t> base_of_positions(const Table& table) {
  const Rows rows = below_count(table.sample());
  if (rows.size() < 4 || all_of(rows, [](const Row& row) { return row.filled().size() <= 2; })) return std::nullopt;
  for (const std::uint64_t base : {0U, 1U}) {
    Draft draft(table.source(), {});
    if (!all_of(rows, [&](const Row& row) { return add_numbered_row(row, base, draft); })) continue;
    std::erase_if(draft.edges, [&](Edge arc) { return arc.second >= rows.size(); });
    if (!draft.edges.empty() && are_symmetric_lists(draft.edges)) return base;
  }
  return std::nullopt;
}

/// The labels of a list such as "[1, 2]" or "a;b".
Fields labels_in_cell(std::string_view cell) {
  const bool has_commas = cell.find_first_of(",;|") != std::string_view::npos;
  Fields labels;
  while (!cell.empty()) {
    std::string_view label = take_field(cell, has_commas ? ",;|" : " ");
    label.remove_prefix(std::min(label.size(), label.find_first_not_of(" []{}'\"")));
    label = label.substr(0, label.find_last_not_of(" []{}'\"") + 1);
    if (!label.empty()) labels.push_back(label);
  }
  return labels;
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
    if (separator != ' ' && !holds(top, separator)) continue;
    MemberDraft tried;  // a quote may not close under this separator
    std::vector<Vertex> heads;
    tried.attempt([&] { tried.draft = read_neighbour_rows({top, {separator}, source.at(1)}, source, false, heads); });
    if (!tried.draft) continue;
    const std::pair score(neighbours_with_rows(*tried.draft, heads),
                          !tried.draft->edges.empty() && (separator == usual || usual == ' '));
    if (score > best_score) std::tie(best, best_score) = std::pair(Dialect{separator}, score);
  }
  return best;
}

Draft lists_in(const Inference& guess, bool has_header, std::vector<Vertex>&& heads = {}) {
  return read_neighbour_rows(guess.table.rows_from(guess.sample[0]), guess.table.source(), has_header, heads);
}

/// Where the two rows of an edge_index start, below the header and beside the names that pandas or a person gave them.
std::optional<std::size_t> first_column_of_long_rows(const Inference& guess) {
  const Rows rows = guess.sample;
  if (rows.size() != 2 && rows.size() != 3) return std::nullopt;
  const Fields& first = rows[rows.size() - 2].fields;
  if (first.size() != rows.back().fields.size() || first.size() < 4) return std::nullopt;
  const bool is_named = (rows.size() == 3 && rows[0][0].empty()) ||
                        (end_columns_among(std::array{first[0], rows.back()[0]}) && !is_number(first[0]));
  const std::size_t start = is_named ? 1 : 0;
  const bool fits = rows.size() == 2
                        ? !guess.options.header || guess.table.is_exact()
                        : guess.options.header != false && rows[0].filled().size() + start == first.size() &&
                              count_from(0, rows[0].filled());
  return fits ? std::optional(start) : std::nullopt;
}

}  // namespace

bool are_symmetric_lists(std::vector<Edge> arcs) {
  std::ranges::sort(arcs);
  const auto has_mirror = [&](Edge arc) {
    return arc.first != arc.second && std::ranges::binary_search(arcs, Edge{arc.second, arc.first});
  };
  return std::ranges::adjacent_find(arcs) == arcs.end() && all_of(arcs, has_mirror);
}

bool may_be_adjacency_lists(const Table& table) {
  return leaves_the_form_open(table) && (has_heads(table.sample()) || base_of_positions(table));
}

void lists_as_told(Inference& guess) {
  const bool has_header = guess.options.header == true;
  if (guess.options.format == "adjlist")
    guess.settle(Reading::Form::lists, lists_in(guess, has_header), has_header ? 1 : 0);
}

/// A data frame of a dictionary of lists: the index has the vertices, and the columns 0, 1, … their neighbours.
void frame_of_neighbours(Inference& guess) {
  const Fields& header = guess.sample[0].fields;
  const Rows body = guess.sample.subspan(1);
  if (!allow_lists(guess.options) || !header[0].empty() || header.size() < 3 || body.size() < 4 ||
      guess.options.header == false || !count_from(0, std::span(header).subspan(1)))
    return;
  // The sample must speak for it, before all is read. pandas writes 7 as 7.0 in a column with gaps.
  std::map<std::string_view, Vertex> heads;
  for (const Row& row : body) heads.emplace(row[0], static_cast<Vertex>(heads.size()));
  std::vector<Edge> arcs;
  for (const Row& row : body) {
    for (const std::string_view field : std::span(row.fields).subspan(1)) {
      const auto other = heads.find(field.substr(0, field.size() - (field.ends_with(".0") ? 2 : 0)));
      if (other != heads.end() && !field.empty()) arcs.push_back({heads[row[0]], other->second});
    }
  }
  if (arcs.empty() || !are_symmetric_lists(arcs)) return;
  Draft draft = lists_in(guess, true);
  draft.take_names();
  if (are_symmetric_lists(draft.edges)) guess.settle(Reading::Form::lists, std::move(draft), 1);
}

void lists_by_position(Inference& guess) {
  const auto base = leaves_the_form_open(guess.table) ? base_of_positions(guess.table) : std::nullopt;
  if (!base) return;
  Draft draft(guess.table.source(),
              {.format = "lists of neighbours, one for each vertex in turn", .lists_both_ends = true});
  const Row& first = below_count(guess.sample)[0];
  bool fits = true;
  guess.table.rows_from(first).for_each([&](const Row& row) { fits = fits && add_numbered_row(row, *base, draft); });
  if (!fits || !are_symmetric_lists(draft.edges)) return;
  if (&first != guess.sample.data()) draft.account.drop_sizes(guess.sample[0].line);
  if (base == 1) draft.number_from_one(guess.file);
  guess.settle(Reading::Form::lists, std::move(draft));
}

/// Two columns: a vertex, and all its neighbours in one cell. Some cell must list several vertices that have rows,
/// or all must be in square brackets.
void lists_in_cells(Inference& guess) {
  const Rows sample = guess.sample;
  if (!leaves_the_form_open(guess.table) || guess.width != 2 || guess.by_blanks) return;
  const auto heads = values_of(sample, 0);
  const auto known = [&](const Row& row) { return how_many_in(heads, labels_in_cell(row[1])); };
  const auto is_list = [&](const Row& row) { return known(row) > 1 && !heads.contains(row[1]); };
  const auto is_bracketed = [](const Row& row) {
    return row[1].starts_with('[') && row[1].ends_with(']') && !row[0].starts_with('[');
  };
  const bool bracketed = sample.size() > 1 && all_of(sample.subspan(1), is_bracketed);
  if (heads.size() < sample.size() || (!bracketed && none_of(sample, is_list))) return;
  Draft draft(guess.table.source(), {.format = "adjacency lists, each in one cell", .lists_both_ends = true});
  const Row& top = sample[0];
  const bool is_plain_word = known(top) == 0 && labels_in_cell(top[1]).size() == 1 && !top[1].starts_with('[');
  const bool has_header = guess.options.header.value_or(is_plain_word);
  if (has_header) draft.account.drop_line(fmt::format("the header ({}, ...)", cited(top[0])), top.line);
  guess.table.rows_from(sample[has_header ? 1 : 0]).for_each([&](const Row& row) {
    const Place place = guess.table.place_of(row);
    if (row.filled().size() > 2) place.refuse("expected a vertex and one cell of neighbours");
    const Vertex v = draft.names.add(row[0], place);
    for (const std::string_view label : labels_in_cell(row[1])) draft.add_edge({v, draft.names.add(label, place)});
  });
  guess.settle(Reading::Form::lists, std::move(draft));
}

void rows_of_neighbours(Inference& guess) {
  const Table& table = guess.table;
  if (!leaves_the_form_open(table) || !has_heads(guess.sample)) return;
  std::vector<Vertex> heads;
  Draft lists = read_neighbour_rows(table.rows_from(guess.sample[0]), table.source(), false, heads);
  if (heads.size() != lists.names.size() || neighbours_with_rows(lists, heads) < lists.edges.size()) return;
  std::vector<std::size_t> degrees(heads.size());
  for (const Edge edge : lists.edges) ++degrees[edge.first];
  const std::size_t longest = std::ranges::max(degrees);
  const std::size_t shortest = *std::min_element(degrees.begin() + 1, degrees.end());  // below the first row
  // No edge list has a row of one field, and hardly any is symmetric in all its columns.
  if (longest > 1 && (shortest == 0 || (heads.size() > 3 && are_symmetric_lists(lists.edges))))
    return guess.settle(Reading::Form::lists, std::move(lists));
  if (longest == 1 && shortest == 0) {
    const auto lone = std::ranges::find_if(table.sample(), [](const Row& row) { return row.filled().size() == 1; });
    (lone == table.sample().end() ? guess.file : table.place_of(*lone))
        .refuse("the line is cut short, unless these are adjacency lists; for those, give --format adjlist");
  }
  if (longest < 3 && shortest == longest) return;
  guess.refuse(
      "every label starts one row; give --format adjlist if a row is a vertex and its neighbours, or --format edgelist "
      "if it is an edge and its data");
}

Draft read_adjacency_lists(Source& source) {
  const std::string text = source.rest();
  std::vector<Vertex> heads;
  Draft lists = read_neighbour_rows({text, dialect_of_lists(text, source), source.at(1)}, source,
                                    source.options().header == true, heads);
  const auto has_weight = [&](Edge edge) {
    const std::string_view label = lists.names[edge.second];
    return label.starts_with('{') || is_fraction(label.substr(label.find_last_of(":,=") + 1));
  };
  if (2 * neighbours_with_rows(lists, heads) <= lists.edges.size() && any_of(lists.edges, has_weight))
    lists.account.doubt("some neighbours look like weights, but were read as vertices");
  return lists;
}

/// numpy.savetxt of an edge_index: the first ends in one row, the second ends in another, and perhaps weights below.
void edge_in_each_column(Inference& guess) {
  const ReadOptions& options = guess.options;
  const Rows rows = guess.sample;
  const bool told = options.format == "edge_index";
  if (!is_one_of(options.format, {"", "json", "edge_index"})) return;
  const std::optional<std::size_t> start = first_column_of_long_rows(guess);
  const auto is_long = [&](const Row& row) {
    return row.fields.size() >= 6 && row.fields.size() == rows[0].fields.size() && all_of(row.fields, is_number);
  };
  const bool weighted = !start && rows.size() == 3 &&
                        (told || (all_of(rows, is_long) && options.header != true && options.bipartite != true &&
                                  is_one_of(options.weight, {"", "3"})));
  const std::size_t top = start ? rows.size() - 2 : 0;
  const bool has_rows = (start || weighted || (told && rows.size() == 2)) && options.source.empty();
  const auto first = std::span(rows[top].fields).subspan(start.value_or(0));
  const auto second = has_rows ? std::span(rows[top + 1].fields).subspan(start.value_or(0)) : first;
  const bool fits = has_rows && first.size() == second.size() && !has(first, "") && !has(second, "");
  if (told && !fits)
    guess.refuse("--format edge_index needs two full rows of one length, and perhaps a third with weights");
  if (!fits || (!told && first.size() < 4)) return;

  Draft draft(guess.table.source(), guess.table.account());
  const Place place = guess.table.place_of(rows.back());
  for (std::size_t at = 0; at < first.size(); ++at)
    draft.add_edge({draft.names.add(first[at], place), draft.names.add(second[at], place)},
                   weighted ? weight_in(rows[2][at], options, place) : no_weight);
  const auto is_id = [](std::string_view field) { return whole_number(field).has_value(); };
  const bool whole = all_of(first, is_id) && all_of(second, is_id);
  const bool words = none_of(first, is_number) && none_of(second, is_number);
  // Two edges with their weights and times would have more labels, or a loop.
  const bool edge_like = 2 * draft.names.size() <= 3 * first.size() &&
                         none_of(draft.edges, [](Edge edge) { return edge.first == edge.second; });
  const bool certain = !weighted && (first.size() >= 6 || rows.size() == 3);
  if (!told && (whole ? draft.names.size() <= 2 || (!certain && !edge_like) : !words || !edge_like || !certain)) return;
  if (!told && !certain && !(weighted && options.weight == "3"))
    draft.account.doubt(
        "its {} rows were read with an edge in each column; confirm that with --format edge_index, or give --format "
        "edgelist if each row is an edge",
        weighted ? "three" : "two");
  if (top > 0) draft.account.drop_line("the header", rows[0].line);
  if (weighted) draft.weight_name = options.weight;
  draft.account.remarks.emplace_back("an edge in each column");
  draft.take_names();
  if (options.bipartite == true) draft.separate_sides();
  guess.settle(Reading::Form::edges_in_columns, std::move(draft));
}

}  // namespace dhom::detail::formats
