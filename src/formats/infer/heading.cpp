// Tells titles and a header from edges. Either mistake changes the homology, so a real doubt goes to the user.
#include <algorithm>

#include "formats/infer/names.hpp"
#include "formats/infer/rules.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

using Evidence = EndColumns::Evidence;

constexpr std::size_t most_titles = 20;

/// The rows at the top of the sample that are not data.
struct Heading {
  std::size_t titles = 0;
  bool has_header = false;
};

[[noreturn]] void refuse_doubt(const Table& table, const Row& row) {
  const auto filled = row.filled();
  table.place_of(row).refuse("{} and {} may be a header or an edge; say which with --header or --no-header",
                             cited(filled.front()), cited(filled.size() > 1 ? filled[1] : ""));
}

/// How many of the row's first two filled fields are numbers.
int leading_numbers(const Row& row) {
  const auto filled = row.filled();
  return (real_number(filled[0]) ? 1 : 0) + (filled.size() > 1 && real_number(filled[1]) ? 1 : 0);
}

bool text_recurs(const Table& table, const Row& row) {
  const auto filled = row.filled();
  return std::ranges::any_of(std::span(filled).first(std::min<std::size_t>(filled.size(), 2)),
                             [&](std::string_view field) { return !real_number(field) && table.recurs(row, field); });
}

/// "v12" and "v7" have the same pattern, and so have all single letters. Other words have none.
std::string pattern_of(std::string_view label) {
  if (label.size() == 1 && !is_digit(label[0])) return "a";
  if (std::ranges::none_of(label, is_digit)) return {};
  std::string pattern;
  for (const char c : label) {
    if (!is_digit(c) || !pattern.ends_with('9')) pattern += is_digit(c) ? '9' : c;
  }
  return pattern;
}

bool resembles(std::string_view label, Rows below) {
  const std::string pattern = pattern_of(label);
  return !pattern.empty() && std::ranges::any_of(below, [&](const Row& row) {
    return pattern_of(row[0]) == pattern || pattern_of(row[1]) == pattern;
  });
}

bool is_numeric_column(Rows rows, std::size_t column) {
  const auto number = [&](const Row& row) { return real_number(row[column]).has_value(); };
  return std::ranges::any_of(rows, number) &&
         std::ranges::all_of(rows, [&](const Row& row) { return number(row) || is_missing_value(row[column]); });
}

bool names_chosen_column(const ReadOptions& options, const Row& row) {
  const std::string& name = count_in(options.source) || options.source.empty() ? options.target : options.source;
  return !name.empty() && !count_in(name) && std::ranges::any_of(row.fields, [&](std::string_view field) {
    return lower_case(as_utf8(field)) == lower_case(name);
  });
}

/// Whether the row at `at` is a header by its words alone.
bool names_the_ends(const Table& table, std::size_t at) {
  const Row& row = table.sample()[at];
  if (names_chosen_column(table.options(), row)) return true;
  const auto ends = end_columns_among(row.fields);
  if (!ends || ends->evidence == Evidence::weak) return false;
  // "Links from A to B" is a title.
  if (table.dialect().separator == ' ' && row.fields.size() > table.dialect().width) return false;
  const std::string_view one = row[ends->source];
  const std::string_view other = row[ends->target];
  if (resembles(one, table.sample().subspan(at + 1))) return false;
  if (table.options().header || (ends->evidence == Evidence::standard && table.dialect().separator != ' ')) return true;
  if (!table.recurs(row, one) && !table.recurs(row, other)) return true;
  if (at == 0 && (table.is_spreadsheet() || ends->evidence == Evidence::standard)) refuse_doubt(table, row);
  return false;
}

bool has_usual_width(const Table& table, const Row& row) {
  const std::size_t filled = row.filled().size();
  return filled > 1 && (table.dialect().separator != ' ' || filled == table.dialect().width);
}

bool is_surely_data(const Table& table, const Row& row) {
  return has_usual_width(table, row) && (leading_numbers(row) == 2 || text_recurs(table, row));
}

std::optional<Heading> heading_by_names(const Table& table) {
  const Rows rows = table.sample();
  for (std::size_t at = 0; at < std::min(rows.size(), most_titles); ++at) {
    if (names_the_ends(table, at)) return Heading{at, true};
    if (is_surely_data(table, rows[at])) break;
  }
  return std::nullopt;
}

/// Words at the top of a table of numbers.
std::optional<Heading> heading_over_numbers(const Table& table) {
  const Rows rows = table.sample();
  const auto is_numeric = [](const Row& row) { return leading_numbers(row) == 2; };
  const auto count = static_cast<std::size_t>(std::ranges::find_if(rows, is_numeric) - rows.begin());
  if (count == 0 || count == rows.size() || count > most_titles) return std::nullopt;
  const Row& last = rows[count - 1];
  const auto fits = [&](const Row& row) { return leading_numbers(row) > 0 || row.fields == last.fields; };
  const auto is_data = [&](const Row& row) { return is_surely_data(table, row); };
  if (!std::ranges::all_of(rows.subspan(count), fits) || std::ranges::any_of(rows.first(count), is_data)) {
    return std::nullopt;
  }
  if (last.filled().size() == 1 && leading_numbers(last) == 1) return Heading{count - 1, false};  // perhaps a size
  const bool lacks_index_name = last.fields.size() + 1 == table.dialect().width && last.filled().size() > 1;
  if (!has_usual_width(table, last) && !lacks_index_name) return Heading{count, false};
  if (table.options().header) return Heading{count - 1, true};
  if (leading_numbers(last) > 0 && !rows[count].after_blank_line) refuse_doubt(table, last);
  if (count > 1 && !table.is_spreadsheet() && has_usual_width(table, rows[count - 2]) && !last.after_blank_line) {
    refuse_doubt(table, last);
  }
  return Heading{count - 1, true};
}

std::size_t count_titles(const Table& table) {
  const Rows rows = table.sample();
  std::size_t count = 0;
  for (; count + 1 < rows.size() && count < most_titles; ++count) {
    const Row& row = rows[count];
    if (leading_numbers(row) > 0 && real_number(row.filled()[0])) break;
    const bool lone_cell = row.filled().size() == 1 && table.dialect().separator != ' ';
    const bool set_apart = rows[count + 1].after_blank_line && row.filled().size() != table.dialect().width;
    if ((!lone_cell && !set_apart) || text_recurs(table, row)) break;
  }
  return count;
}

/// Whether the row is a header, if a column of numbers below it tells.
std::optional<bool> header_by_types(const Table& table, const Row& row, Rows below) {
  std::optional<bool> verdict;
  for (std::size_t column = 0; column < std::min<std::size_t>(row.fields.size(), 64); ++column) {
    if (is_missing_value(row[column]) || !is_numeric_column(below, column)) continue;
    if (real_number(row[column])) {
      verdict = false;
    } else if (column >= 2 ? !(table.recurs(row, row[0]) && table.recurs(row, row[1]))
                           : below.size() > 1 && !text_recurs(table, row)) {
      return true;
    }
  }
  return verdict;
}

/// pandas calls columns 0, 1, … when they have no names.
bool is_default_header(const Table& table, const Row& row, Rows below) {
  for (std::size_t column = 0; column < row.fields.size(); ++column) {
    if (count_in(row[column]) != column) return false;
  }
  // Over integers it is the edge 0–1, unless some column never holds a plain integer again.
  const auto differs = [&](std::size_t column) {
    return std::ranges::none_of(below, [&](const Row& edge) { return count_in(edge[column]).has_value(); });
  };
  return table.dialect().separator != ' ' &&
         ((differs(0) && differs(1)) || (row.fields.size() > 2 && below.size() >= 8 && differs(2)));
}

/// pandas' header 0, 1, … over an index, whose own name is "Unnamed: 0" or is lost among blanks.
bool numbers_columns_beside_index(const Table& table) {
  const Row& row = table.sample()[0];
  const Rows below = table.sample().subspan(1);
  const std::size_t width = table.dialect().width;
  const bool named = !row[0].empty() && names_row_numbers(row[0]);
  if (width < 3 || below.empty() || row.fields.size() + (named ? 0 : 1) != width || (!named && !row.indented))
    return false;
  for (std::size_t column = 0; column + 1 < width; ++column) {
    if (count_in(row[column + (named ? 1 : 0)]) != column) return false;
  }
  return std::ranges::all_of(below,
                             [&](const Row& edge) { return edge.fields.size() == width && count_in(edge[0]); }) &&
         values_of(below, 0).size() == below.size();
}

/// pandas' stack() leaves the two levels of its index without names.
bool is_over_two_indices(const Table& table) {
  const Rows rows = table.sample();
  const auto is_full = [](const Row& row) { return !row[0].empty() && !row[1].empty(); };
  return rows.size() > 1 && rows[0].fields.size() == 3 && rows[0][0].empty() && rows[0][1].empty() &&
         std::ranges::all_of(rows.subspan(1), is_full);
}

bool is_header(const Table& table, const Row& row, Rows below) {
  if (row.filled().size() < 2) return false;
  if (below.empty()) return table.is_spreadsheet() && row.fields.size() > 3 && !real_number(row.fields.back());
  const auto starts_filled = [](const Row& edge) { return !edge[0].empty(); };
  if (row[0].empty() && std::ranges::all_of(below, starts_filled)) return true;  // over pandas' index
  if (is_default_header(table, row, below)) return true;
  if (leading_numbers(row) == 2) return false;
  if (const auto verdict = header_by_types(table, row, below)) return *verdict;
  const auto filled = row.filled();
  if (text_recurs(table, row) || resembles(filled[0], below) || resembles(filled[1], below)) return false;
  if (table.is_spreadsheet() && end_columns_among(row.fields)) return true;
  const auto has_pattern = [](const Row& edge) { return !pattern_of(edge[0]).empty() && !pattern_of(edge[1]).empty(); };
  const auto is_usual = [&](const Row& edge) { return edge.fields.size() == table.dialect().width; };
  const bool stands_out = (pattern_of(row[0]).empty() && pattern_of(row[1]).empty() && below.size() >= 8 &&
                           std::ranges::all_of(below, has_pattern)) ||
                          (!is_usual(row) && below.size() > 1 && std::ranges::all_of(below, is_usual));
  if (table.is_spreadsheet() || stands_out) refuse_doubt(table, row);
  return false;
}

}  // namespace

void heading_as_told(Inference& guess) {
  const std::optional<bool> told = guess.options.header;
  if (guess.table.is_exact() || guess.options.header_rows) return guess.set_heading(0, told.value_or(false));
  if (!told.value_or(true)) guess.set_heading(count_titles(guess.table), false);
}

void header_that_names_the_ends(Inference& guess) {
  if (const auto heading = heading_by_names(guess.table)) guess.set_heading(heading->titles, true);
}

void header_over_an_index(Inference& guess) {
  if (numbers_columns_beside_index(guess.table) || is_over_two_indices(guess.table)) guess.set_heading(0, true);
}

void words_over_numbers(Inference& guess) {
  // With --header, some row at the top has to go.
  if (const auto heading = heading_over_numbers(guess.table))
    guess.set_heading(heading->titles, heading->has_header || (heading->titles == 0 && guess.options.header));
}

void header_unlike_the_rows(Inference& guess) {
  const Rows rows = guess.table.sample().subspan(count_titles(guess.table));
  guess.set_heading(guess.table.sample().size() - rows.size(),
                    guess.options.header || is_header(guess.table, rows[0], rows.subspan(1)));
}

void line_of_sizes(Inference& guess) {
  if (guess.options.header || guess.table.is_ours() || guess.header != nullptr || guess.body.size() < 2) return;
  for (const std::string_view field : guess.body[0].filled()) {
    const auto number = count_in(field);
    if (!number || guess.sizes.size() == 3) return guess.sizes.clear();
    guess.sizes.push_back(*number);
  }
}

void konect_comment(Inference& guess) {
  for (const std::string_view comment : guess.table.preamble()) {
    const auto words = words_of(comment.substr(0, 100));
    const bool konect = words.size() == 1 || (words.size() == 2 && (words[1].find("weighted") != std::string::npos ||
                                                                    words[1].find("signed") != std::string::npos ||
                                                                    is_one_of(words[1], {"positive", "dynamic"})));
    guess.format_names_the_rest =
        guess.format_names_the_rest || (konect && is_one_of(words[0], {"sym", "asym", "bip"}));
    if (konect && words[0] == "bip") guess.bipartite = true;
    if ((konect && words[0] == "asym") || comment.starts_with("Directed graph")) guess.account.directed = true;
  }
  guess.bipartite = guess.table.options().bipartite.value_or(guess.bipartite);
}

/// pandas calls unnamed columns 0, 1, …, and that is also how most lists of edges start.
void default_header_as_edge(Inference& guess) {
  const Row& first = guess.body[0];
  if (!guess.table.is_spreadsheet() || guess.table.options().header || &first != guess.table.sample().data() ||
      !guess.table.preamble().empty()) {
    return;
  }
  for (std::size_t column = 0; column < std::max<std::size_t>(first.fields.size(), 2); ++column) {
    if (first[column] != std::to_string(column)) return;
  }
  const auto is_that_edge = [](const Row& row) {
    return (row[0] == "0" && row[1] == "1") || (row[0] == "1" && row[1] == "0");
  };
  if (std::ranges::any_of(guess.body.subspan(1), is_that_edge) && guess.source == 0) return;
  guess.account.doubts.emplace_back(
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
  const auto is_label = [&](std::string_view name) {
    return guess.columns[guess.source].values.contains(name) || guess.columns[guess.target].values.contains(name);
  };
  if (count_in(one) && count_in(other) ? one == "0" && other == "1"
                                       : guess.ends_are_named || (!is_label(one) && !is_label(other)))
    return;
  guess.doubt(
      fmt::format("the names of the columns, {} and {}, look like an edge, and were not read as one; load the table as "
                  "with pandas' header=None, or give --source {} --target {}",
                  cited(one), cited(other), guess.source + 1, guess.target + 1));
}

}  // namespace dhom::detail::formats
