#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "formats/parse/matrix_cells.hpp"
#include "formats/parse/weights.hpp"
#include "formats/readers.hpp"
#include "formats/table/column_names.hpp"
#include "formats/table/plain_edges.hpp"
#include "formats/table/table.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

/// Lines grow longer in a sorted file, so this is seldom too few. Memory that is not touched costs nothing.
ScannedRows room_for(std::uint64_t bytes, const PlainLayout& layout) {
  ScannedRows scanned;
  scanned.pairs.reserve(static_cast<std::size_t>(1.05 * static_cast<double>(bytes) / layout.bytes_per_row));
  return scanned;
}

/// Reads the file afresh, a block at a time, and leaves `source` where it was.
std::optional<InputGraph> read_plain_file(Source& source, std::uint64_t size) {
  auto layout = plain_layout(source.bytes().peek(plain_head_bytes), source);
  if (!layout) return std::nullopt;
  ScannedRows scanned = room_for(size, *layout);
  if (!scan_rows(*file_bytes(source.path(), layout->rows.offset), size, layout->rows, scanned)) return std::nullopt;
  return plain_graph(std::move(*layout), std::move(scanned), source);
}

std::optional<InputGraph> read_plain_text(std::string_view text, const Source& source) {
  auto layout = plain_layout(text, source);
  if (!layout) return std::nullopt;
  ScannedRows scanned = room_for(text.size(), *layout);
  if (!scan_rows(text.substr(layout->rows.offset), layout->rows, scanned)) return std::nullopt;
  return plain_graph(std::move(*layout), std::move(scanned), source);
}

/// pandas calls unnamed rows and columns 0, 1, …
bool counts_from_zero(std::span<const std::string_view> fields) {
  for (std::size_t at = 0; at < fields.size(); ++at) {
    if (count_in(fields[at]) != at) return false;
  }
  return true;
}

/// The two rows of an edge_index, less the header and the names that pandas or a person gave them.
std::optional<std::array<std::span<const std::string_view>, 2>> two_long_rows(const Table& table, Account& account) {
  const auto rows = table.sample();
  if (rows.size() != 2 && rows.size() != 3) return std::nullopt;
  std::span first(rows[rows.size() - 2].fields);
  std::span second(rows.back().fields);
  const auto ends = end_columns_among(std::array{first[0], second[0]});
  const bool indexed = rows.size() == 3 && rows[0][0].empty();
  if (first.size() != second.size() || first.size() < 4) return std::nullopt;
  if (indexed || (ends && !real_number(first[0])))
    std::tie(first, second) = std::pair(first.subspan(1), second.subspan(1));
  if (rows.size() == 3) {
    const auto header = rows[0].filled();
    if (!table.options().header.value_or(true) || header.size() != first.size() || !counts_from_zero(header)) {
      return std::nullopt;
    }
    account.dropped.emplace_back("the header");
  } else if (table.options().header && !table.is_exact()) {
    return std::nullopt;
  }
  return std::array{first, second};
}

/// Three long rows of numbers, with no header or names, may be an edge_index above its weights.
bool may_have_row_of_weights(const Table& table) {
  const auto rows = table.sample();
  const ReadOptions& options = table.options();
  const auto is_long = [&](const Row& row) {
    return row.fields.size() >= 6 && row.fields.size() == rows[0].fields.size() &&
           std::ranges::all_of(row.fields, [](std::string_view field) { return real_number(field).has_value(); });
  };
  return rows.size() == 3 && std::ranges::all_of(rows, is_long) && !options.header.value_or(false) &&
         !options.bipartite.value_or(false) && is_one_of(options.weight, {"", "3"});
}

/// A list of edges on its side, with more rows than those of the ends.
void refuse_transposed(const Table& table) {
  constexpr std::size_t most_attributes = 12;
  const auto rows = table.sample();
  if (rows.size() > most_attributes || table.dialect().width < 4 || table.options().format == "edgelist" ||
      !table.options().source.empty()) {
    return;
  }
  ColumnNames beside;
  for (const Row& row : rows) beside.push_back(row[0]);
  const auto ends = end_columns_among(beside);
  if (!ends || ends->evidence > EndColumns::Evidence::roles) return;
  const auto is_label = [&](const Row& row) {
    return row[1] == beside[ends->source] || row[1] == beside[ends->target];
  };
  if (std::ranges::any_of(rows, is_label)) return;
  table.place_of(rows[ends->source])
      .refuse("{} and {} name rows, not columns; transpose the table, or give --format edgelist if they are vertices",
              cited(beside[ends->source]), cited(beside[ends->target]));
}

/// numpy.savetxt of an edge_index: the first ends in one row, and the second ends in another.
std::optional<Draft> read_as_two_rows(const Table& table) {
  if (!is_one_of(table.options().format, {"", "json"}) || !table.options().source.empty()) return std::nullopt;
  Draft draft{table.account()};
  auto rows = two_long_rows(table, draft.account);
  const bool weighted = !rows && may_have_row_of_weights(table);
  if (weighted) rows = {{table.sample()[0].fields, table.sample()[1].fields}};
  if (!rows || (*rows)[0].size() < 4) return std::nullopt;
  const auto [first, second] = *rows;
  Names names;
  const Place place = table.place_of(table.sample().back());
  bool whole = true;
  for (std::size_t column = 0; column < first.size(); ++column) {
    if (first[column].empty() || second[column].empty()) return std::nullopt;
    whole = whole && whole_number(first[column]) && whole_number(second[column]);
    draft.edges.push_back({names.add(first[column], place), names.add(second[column], place)});
    if (weighted)
      draft.weigh_last_edge(weight_in(table.sample()[2][column], table.options(), place), 0, table.options());
  }
  // Two edges with their weights and times would have more labels, or a loop.
  const bool edge_like = 2 * names.size() <= 3 * first.size() &&
                         std::ranges::none_of(draft.edges, [](Edge edge) { return edge.first == edge.second; });
  const auto is_number = [](std::string_view field) { return real_number(field).has_value(); };
  const bool words = std::ranges::none_of(first, is_number) && std::ranges::none_of(second, is_number);
  const bool certain = !weighted && (first.size() >= 6 || table.sample().size() == 3);
  if (whole ? names.size() <= 2 || (!certain && !edge_like) : !words || !edge_like || !certain) return std::nullopt;
  if (!certain && !(weighted && table.options().weight == "3")) {
    draft.account.doubts.push_back(
        fmt::format("its {} rows were read with an edge in each column; if each row is an edge, give --format edgelist",
                    weighted ? "three" : "two"));
  }
  draft.account.weighted = weighted;
  if (weighted) draft.weight_name = table.options().weight;
  draft.account.remarks.emplace_back("an edge in each column");
  std::move(names).move_to(draft);
  merge_numeric_labels(draft, table.source().file());
  if (table.options().bipartite.value_or(false)) draft.separate_sides(place);
  return draft;
}

std::optional<Draft> read_as_triangle(const Table& table) {
  const ReadOptions& options = table.options();
  if (options.format.ends_with("triangle")) return read_triangle(numbers_of_table(table), table.source());
  const auto rows = table.sample();
  if (rows.size() < 4 || options.format == "edgelist" || !options.source.empty()) return std::nullopt;
  // The first row may be a header.
  const auto step = [&](std::size_t at) { return std::ssize(rows[at + 1].fields) - std::ssize(rows[at].fields); };
  if (std::abs(step(1)) != 1 || step(2) != step(1) || !numeric_value(rows[2][1])) return std::nullopt;
  std::optional<NumberTable> numbers;
  try {
    numbers = numbers_of_table(table);
  } catch (const Error&) {
    return std::nullopt;
  }
  return is_triangle(*numbers) ? std::optional(read_triangle(*numbers, table.source())) : std::nullopt;
}

Draft draft_of_text(std::string_view text, const Source& source) {
  if (auto draft = read_if_metis(text, source)) return std::move(*draft);
  return draft_of_table(Table(text, source));
}

}  // namespace

Draft draft_of_table(const Table& table) {
  if (table.options().format == "incidence") return read_incidence(numbers_of_table(table), table.source());
  for (const auto rule : {read_as_adjacency_lists, read_as_two_rows, read_as_triangle, read_as_matrix}) {
    if (auto draft = rule(table)) return std::move(*draft);
  }
  refuse_transposed(table);
  return read_as_edge_list(table, layout_of(table));
}

InputGraph read_grid(const Grid& grid, const Source& source) {
  // Edges are read with the margin, since --source and --target count the sheet's columns.
  if (const std::size_t margin = grid.margin_of_square(); margin > 0) {
    if (auto draft = read_as_matrix(Table(grid.text(margin), grid, source))) return std::move(*draft).finish(source);
  }
  return draft_of_table(Table(grid.text(), grid, source)).finish(source);
}

InputGraph read_table(Source& source) {
  const auto size = source.plain_size();
  if (auto graph = size ? read_plain_file(source, *size) : std::nullopt) return std::move(*graph);
  std::string text = source.rest();
  if (auto graph = size ? std::nullopt : read_plain_text(text, source)) return std::move(*graph);
  Draft draft = draft_of_text(text, source);
  std::string().swap(text);
  return std::move(draft).finish(source);
}

InputGraph read_table_plainly(Source& source) { return draft_of_text(source.rest(), source).finish(source); }

}  // namespace dhom::detail::formats
