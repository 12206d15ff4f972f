// Tells titles and a header from edges. Either mistake changes the homology, so a real doubt goes to the user.
#include "formats/infer/rules.hpp"

namespace dhom::detail::formats {
namespace {

constexpr std::size_t most_titles = 20;

[[noreturn]] void refuse_doubt(const Table& table, const Row& row) {
  const Fields filled = row.filled();
  table.refuse(row, "{} and {} may be a header or an edge; say which with --header or --no-header", cited(filled[0]),
               cited(filled.size() > 1 ? filled[1] : ""));
}

/// The first two that are filled.
Fields leading_fields(const Row& row) {
  Fields filled = row.filled();
  filled.resize(std::min<std::size_t>(filled.size(), 2));
  return filled;
}

std::size_t leading_numbers(const Row& row) { return how_many(leading_fields(row), is_number); }

bool text_recurs(const Table& table, const Row& row) {
  return any_of(leading_fields(row),
                [&](std::string_view field) { return !is_number(field) && table.recurs(row, field); });
}

/// "v12" and "v7" have the same pattern, and so have all single letters. Other words have none.
std::string pattern_of(std::string_view label) {
  if (label.size() == 1 && !is_digit(label[0])) return "a";
  if (none_of(label, is_digit)) return {};
  std::string pattern;
  for (const char c : label) {
    if (!is_digit(c) || !pattern.ends_with('9')) pattern += is_digit(c) ? '9' : c;
  }
  return pattern;
}

bool resembles(std::string_view label, Rows below) {
  const std::string pattern = pattern_of(label);
  return !pattern.empty() &&
         any_of(below, [&](const Row& row) { return pattern_of(row[0]) == pattern || pattern_of(row[1]) == pattern; });
}

/// Whether the row at `at` is a header by its words alone.
bool is_header_by_words(const Inference& guess, std::size_t at) {
  const Table& table = guess.table;
  const Row& row = guess.sample[at];
  const ReadOptions& options = guess.options;
  const std::string chosen =
      lower_case(is_count(options.source) || options.source.empty() ? options.target : options.source);
  const auto is_chosen = [&](std::string_view field) { return lower_case(as_utf8(field)) == chosen; };
  if (!chosen.empty() && !is_count(chosen) && any_of(row.fields, is_chosen)) return true;
  const auto ends = end_columns_among(row.fields);
  // "Links from A to B" is a title.
  if (!ends || ends->is_weak() || (guess.by_blanks && row.fields.size() > guess.width) ||
      resembles(row[ends->source], guess.sample.subspan(at + 1)))
    return false;
  const bool is_standard = ends->evidence == Evidence::standard;
  if (options.header || (is_standard && !guess.by_blanks)) return true;
  if (!table.recurs(row, row[ends->source]) && !table.recurs(row, row[ends->target])) return true;
  if (at == 0 && (table.is_spreadsheet() || is_standard)) refuse_doubt(table, row);
  return false;
}

bool has_usual_width(const Inference& guess, const Row& row) {
  return row.filled().size() > 1 && (!guess.by_blanks || row.filled().size() == guess.width);
}

bool is_surely_data(const Inference& guess, const Row& row) {
  return has_usual_width(guess, row) && (leading_numbers(row) == 2 || text_recurs(guess.table, row));
}

std::size_t count_titles(const Inference& guess) {
  const Rows rows = guess.sample;
  std::size_t count = 0;
  for (; count + 1 < rows.size() && count < most_titles; ++count) {
    const Fields filled = rows[count].filled();
    const bool stands_apart =
        (filled.size() == 1 && !guess.by_blanks) || (rows[count + 1].after_blank_line && filled.size() != guess.width);
    if (is_number(filled[0]) || !stands_apart || text_recurs(guess.table, rows[count])) break;
  }
  return count;
}

/// Whether the row is a header, if a column of numbers below it tells.
std::optional<bool> header_by_types(const Table& table, const Row& row, Rows below) {
  std::optional<bool> verdict;
  const Profiles columns(below);
  for (std::size_t column = 0; column < std::min<std::size_t>(row.fields.size(), 64); ++column) {
    if (is_missing_value(row[column]) || columns[column].has_words || !columns[column].is_numbers) continue;
    if (is_number(row[column])) {
      verdict = false;
    } else if (column >= 2 ? !(table.recurs(row, row[0]) && table.recurs(row, row[1]))
                           : below.size() > 1 && !text_recurs(table, row)) {
      return true;
    }
  }
  return verdict;
}

bool is_header(const Inference& guess, const Row& row, Rows below) {
  const Table& table = guess.table;
  const Fields filled = row.filled();
  if (filled.size() < 2) return false;
  if (below.empty()) return table.is_spreadsheet() && row.fields.size() > 3 && !is_number(row.fields.back());
  if (row[0].empty() && !has(column_of(below, 0), "")) return true;  // over pandas' index
  // Over integers, pandas' names 0, 1, … are the edge 0–1, unless some column never holds a plain integer again.
  const auto differs = [&](std::size_t column) { return none_of(values_of(below, column), is_count); };
  if (count_from(0, row.fields) && !guess.by_blanks &&
      ((differs(0) && differs(1)) || (row.fields.size() > 2 && below.size() >= 8 && differs(2))))
    return true;
  if (leading_numbers(row) == 2) return false;
  if (const auto verdict = header_by_types(table, row, below)) return *verdict;
  if (text_recurs(table, row) || resembles(filled[0], below) || resembles(filled[1], below)) return false;
  if (table.is_spreadsheet() && end_columns_among(row.fields)) return true;
  const auto has_pattern = [](const Row& edge) { return !pattern_of(edge[0]).empty() && !pattern_of(edge[1]).empty(); };
  const auto is_usual = [&](const Row& edge) { return edge.fields.size() == guess.width; };
  const bool stands_out =
      (pattern_of(row[0]).empty() && pattern_of(row[1]).empty() && below.size() >= 8 && all_of(below, has_pattern)) ||
      (!is_usual(row) && below.size() > 1 && all_of(below, is_usual));
  if (table.is_spreadsheet() || stands_out) refuse_doubt(table, row);
  return false;
}

}  // namespace

/// A list of edges on its side, with more rows than those of the ends.
void transposed_edges(Inference& guess) {
  constexpr std::size_t most_attributes = 12;
  const Rows rows = guess.sample;
  if (rows.size() > most_attributes || guess.width < 4 || guess.is_told_edges || !guess.options.source.empty()) return;
  const Fields beside = column_of(rows, 0);
  const auto ends = end_columns_among(beside);
  if (!ends || ends->evidence > Evidence::roles) return;
  if (has(values_of(rows, 1), beside[ends->source]) || has(values_of(rows, 1), beside[ends->target])) return;
  guess.table.refuse(
      rows[ends->source],
      "{} and {} name rows, not columns; transpose the table, or give --format edgelist if they are vertices",
      cited(beside[ends->source]), cited(beside[ends->target]));
}

void heading_as_told(Inference& guess) {
  const std::optional<bool> told = guess.options.header;
  if (guess.table.is_exact() || guess.options.header_rows) return guess.set_heading(0, told == true ? 1 : 0);
  if (told == false) guess.set_heading(count_titles(guess), 0);
}

void header_that_names_the_ends(Inference& guess) {
  for (std::size_t at = 0; at < std::min(guess.sample.size(), most_titles); ++at) {
    if (is_header_by_words(guess, at)) return guess.set_heading(at, 1);
    if (is_surely_data(guess, guess.sample[at])) return;
  }
}

/// pandas' header 0, 1, … over an index, whose own name is "Unnamed: 0" or is lost among blanks; or over the two
/// nameless levels that stack() leaves.
void header_over_an_index(Inference& guess) {
  const Row& row = guess.sample[0];
  const Rows below = guess.sample.subspan(1);
  const bool named = !row[0].empty() && names_row_numbers(row[0]);
  const auto names = std::span(row.fields).subspan(named ? 1 : 0);
  const auto has_index = [&](const Row& edge) { return edge.fields.size() == guess.width && is_count(edge[0]); };
  const bool over_one = guess.width >= 3 && names.size() + 1 == guess.width && (named || row.indented) &&
                        count_from(0, names) && all_of(below, has_index) && values_of(below, 0).size() == below.size();
  const bool over_two = row.fields.size() == 3 && row[0].empty() && row[1].empty() &&
                        none_of(below, [](const Row& edge) { return edge[0].empty() || edge[1].empty(); });
  if (!below.empty() && (over_one || over_two)) guess.set_heading(0, 1);
}

void words_over_numbers(Inference& guess) {
  const Rows rows = guess.sample;
  const auto count = static_cast<std::size_t>(std::ranges::find(rows, 2U, leading_numbers) - rows.begin());
  if (count == 0 || count == rows.size() || count > most_titles) return;
  const Row& last = rows[count - 1];
  const auto fits = [&](const Row& row) { return leading_numbers(row) > 0 || row.fields == last.fields; };
  if (!all_of(rows.subspan(count), fits) ||
      any_of(rows.first(count), [&](const Row& row) { return is_surely_data(guess, row); }))
    return;
  // A lone number is perhaps a size. But with --header, some row at the top has to go.
  if (last.filled().size() == 1 && leading_numbers(last) == 1)
    return guess.set_heading(count - 1, count == 1 && guess.options.header ? 1 : 0);
  const bool lacks_index_name = last.fields.size() + 1 == guess.width && last.filled().size() > 1;
  if (!has_usual_width(guess, last) && !lacks_index_name) return guess.set_heading(count, 0);
  const bool is_like_a_row = leading_numbers(last) > 0 && !rows[count].after_blank_line;
  const bool follows_a_row =
      count > 1 && !guess.table.is_spreadsheet() && has_usual_width(guess, rows[count - 2]) && !last.after_blank_line;
  if (!guess.options.header && (is_like_a_row || follows_a_row)) refuse_doubt(guess.table, last);
  guess.set_heading(count - 1, 1);
}

void header_unlike_the_rows(Inference& guess) {
  const std::size_t titles = count_titles(guess);
  guess.set_heading(
      titles, guess.options.header || is_header(guess, guess.sample[titles], guess.sample.subspan(titles + 1)) ? 1 : 0);
}

/// What a program prints for the eye looks like a table, but leaves things out, or has marks that are not labels.
void printout(Inference& guess) {
  const Table& table = guess.table;
  const Rows body = guess.body;
  if (table.is_exact() || guess.is_told_edges) return;
  const auto is_ellipsis = [](std::string_view field) { return is_one_of(field, {"", "..", "...", "…", "⋮"}); };
  for (const Row& row : guess.sample) {
    if (all_of(row.fields, is_ellipsis) && row.filled().size() > 1 && !table.recurs(row, row.filled().back()))
      table.refuse(row, "these dots stand for rows that a printout left out; save the whole table");
    if (row[0] == "[1]" && (holds(row[1], "--") || holds(row[1], "->")) && !is_arrow(row[1]))
      table.refuse(row, "this is how R prints an igraph; save it with write_graph(g, file, \"graphml\")");
    if ((row[0] == "[1" && row[1].starts_with(']')) || row[0] == "[1,]")
      table.refuse(row, "this is how R prints a matrix; save it with write.csv");
  }
  // pandas prints the first level of an index only where it changes.
  const auto fits = [&](const Row& row) { return row.fields.size() + (row.indented ? 1 : 0) == body[0].fields.size(); };
  if (const auto first = std::ranges::find(body, true, &Row::indented);
      guess.by_blanks && body[0].fields.size() >= 3 && first != body.end() && all_of(body, fits))
    table.refuse(*first,
                 "the indented lines lack their first field, as in a printout that omits a repeated label; write both "
                 "ends on every line, or give --format edgelist if they have both");
  // The comma of edge(1,2), or of 0 [1, 2], splits it in two.
  const auto depth = [](std::string_view field) {
    return std::ranges::count(field, '(') + std::ranges::count(field, '[') - std::ranges::count(field, ')') -
           std::ranges::count(field, ']');
  };
  const auto is_term = [&](const Row& row) { return depth(row[0]) > 0 && depth(row.fields.back()) < 0; };
  if (!most_of(body, is_term)) return;
  const Row& first = *std::ranges::find_if(body, is_term);
  table.refuse(first, "{} opens a bracket that the line's last field closes; write only the two ends of an edge",
               cited(first[0]));
}

void line_of_sizes(Inference& guess) {
  const Fields first = guess.body[0].filled();
  if (guess.options.header || guess.table.is_ours() || guess.header != nullptr || guess.body.size() < 2 ||
      first.size() > 3 || !all_of(first, is_count))
    return;
  for (const std::string_view field : first) guess.sizes.push_back(count_in(field).value_or(0));
}

void konect_comment(Inference& guess) {
  for (const std::string_view comment : guess.table.preamble()) {
    const Fields words = words_of(comment.substr(0, 100));
    const bool konect =
        words.size() == 1 || (words.size() == 2 && (holds(words[1], "weighted") || holds(words[1], "signed") ||
                                                    is_one_of(words[1], {"positive", "dynamic"})));
    if (konect && is_one_of(words[0], {"sym", "asym", "bip"})) guess.format_names_the_rest = true;
    if (konect && words[0] == "bip") guess.bipartite = true;
    if ((konect && words[0] == "asym") || comment.starts_with("Directed graph")) guess.account.directed = true;
  }
  guess.bipartite = guess.options.bipartite.value_or(guess.bipartite);
}

/// pandas calls unnamed columns 0, 1, …, and that is also how most lists of edges start.
void default_header_as_edge(Inference& guess) {
  const Fields& first = guess.body[0].fields;
  if (!guess.table.is_spreadsheet() || guess.options.header || guess.body.size() != guess.sample.size() ||
      !guess.table.preamble().empty() || first.size() < 2 || !count_from(0, first))
    return;
  const auto is_that_edge = [](const Row& row) {
    return std::min(row[0], row[1]) == "0" && std::max(row[0], row[1]) == "1";
  };
  if (guess.source != 0 || none_of(guess.body.subspan(1), is_that_edge))
    guess.doubt(
        "the first row was read as an edge from 0 to 1, but pandas writes such a header; say which with --header or "
        "--no-header");
}

/// pandas.read_csv takes the first edge of a file without a header for the names of the columns.
void edge_as_header(Inference& guess) {
  if (!guess.options.source.empty() || guess.table.grid() == nullptr || guess.table.source().options().header ||
      !guess.table.is_exact() || guess.target >= guess.names.size())
    return;
  const std::string_view one = guess.names[guess.source];
  const std::string_view other = guess.names[guess.target];
  const auto recur_in = [&](std::size_t end) { return how_many_in(guess.columns[end].values, Fields{one, other}); };
  const bool are_labels = !guess.ends_are_named && recur_in(guess.source) + recur_in(guess.target) > 0;
  if (is_count(one) && is_count(other) ? one == "0" && other == "1" : !are_labels) return;
  guess.doubt(
      "the names of the columns, {} and {}, look like an edge, and were not read as one; load the table as with "
      "pandas' header=None, or give --source {} --target {}",
      cited(one), cited(other), guess.source + 1, guess.target + 1);
}

}  // namespace dhom::detail::formats
