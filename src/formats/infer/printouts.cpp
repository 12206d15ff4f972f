// What a program prints for the eye looks like a table, but leaves things out, or has marks that are not labels.
#include <algorithm>

#include "formats/infer/rules.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {

namespace {
bool is_ellipsis(std::string_view field) { return is_one_of(field, {"..", "...", "…", "⋮"}); }
}  // namespace

void printed_elided_rows(Inference& guess) {
  const Table& table = guess.table;
  for (const Row& row : table.sample()) {
    const auto fields = row.filled();
    if (fields.size() > 1 && std::ranges::all_of(fields, is_ellipsis) && !table.recurs(row, fields.back()))
      table.place_of(row).refuse("these dots stand for rows that a printout left out; save the whole table");
  }
}

/// pandas prints the first level of an index only where it changes.
void printed_omitted_repeats(Inference& guess) {
  const Table& table = guess.table;
  const Rows body = guess.body;
  const std::size_t width = body[0].fields.size();
  const auto fits = [&](const Row& row) { return row.fields.size() + (row.indented ? 1 : 0) == width; };
  const auto first = std::ranges::find(body, true, &Row::indented);
  if (table.dialect().separator != ' ' || width < 3 || first == body.end() || !std::ranges::all_of(body, fits)) return;
  table.place_of(*first).refuse(
      "the indented lines lack their first field, as in a printout that omits a repeated label; write both ends on "
      "every line, or give --format edgelist if they have both");
}

void printed_vector(Inference& guess) {
  const Table& table = guess.table;
  for (const Row& row : table.sample()) {
    const bool joins = row[1].find("--") != std::string_view::npos || row[1].find("->") != std::string_view::npos;
    if (row[0] == "[1]" && joins && !is_arrow(row[1]))
      table.place_of(row).refuse("this is how R prints an igraph; save it with write_graph(g, file, \"graphml\")");
    if ((row[0] == "[1" && row[1].starts_with(']')) || row[0] == "[1,]")
      table.place_of(row).refuse("this is how R prints a matrix; save it with write.csv");
  }
}

/// The comma of edge(1,2), or of 0 [1, 2], splits it in two.
void printed_terms(Inference& guess) {
  const Table& table = guess.table;
  const Rows body = guess.body;
  const auto depth = [](std::string_view field) {
    return std::ranges::count(field, '(') + std::ranges::count(field, '[') - std::ranges::count(field, ')') -
           std::ranges::count(field, ']');
  };
  const auto is_term = [&](const Row& row) { return depth(row[0]) > 0 && depth(row.fields.back()) < 0; };
  const auto first = std::ranges::find_if(body, is_term);
  if (2 * std::ranges::count_if(body, is_term) <= std::ssize(body)) return;
  table.place_of(*first).refuse(
      "{} opens a bracket that the line's last field closes; write only the two ends of an edge", cited((*first)[0]));
}

}  // namespace dhom::detail::formats
