#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "formats/infer/names.hpp"
#include "formats/parse/matrix_cells.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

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

/// A diagonal is constant, as a rule, and the cells next to it are like any others.
bool includes_diagonal(NumberTable& table, const Source& source) {
  Account& account = table.account;
  const std::string& format = source.options().format;
  if (format == "triangle" || format == "strict-triangle") return format == "triangle";
  const std::size_t rows = table.row_count();
  if (table.column_names.size() == rows + 1) return false;
  std::vector<double> rim;
  for (std::size_t i = 0; i < rows; ++i) rim.push_back(is_lower_half(table) ? table.row(i).back() : table.row(i)[0]);
  const auto share = [&](auto is_like) {
    const auto inside = std::ranges::count_if(table.values, is_like) - std::ranges::count_if(rim, is_like);
    return static_cast<double>(inside) / static_cast<double>(std::max<std::size_t>(table.values.size() - rows, 1));
  };
  const auto is_first = [&](double value) { return value == rim[0] || (!is_entry(value) && !is_entry(rim[0])); };
  const bool constant = std::ranges::all_of(rim, is_first);
  if (!constant && (!std::ranges::all_of(rim, is_entry) || share(is_entry) == 1)) return false;
  const double chance = constant ? std::pow(share(is_first), static_cast<double>(rows)) : 1;
  if (chance > 0.05) {
    source.file().refuse(
        "this triangle may hold the diagonal, for {} vertices, or not, for {}; give --format triangle if it does, or "
        "--format strict-triangle",
        rows, rows + 1);
  }
  if (chance > 1e-6) {
    account.doubts.emplace_back("the triangle was taken to hold the diagonal; if not, give --format strict-triangle");
  }
  return true;
}

/// numpy.savetxt of an edge_index: the first ends in one row, and the second ends in another.
std::optional<Draft> read_as_two_rows(const Table& table) {
  const bool told = table.options().format == "edge_index";
  if (!is_one_of(table.options().format, {"", "json", "edge_index"}) || !table.options().source.empty())
    return std::nullopt;
  Draft draft{table.account()};
  auto rows = two_long_rows(table, draft.account);
  if (told && !rows && table.sample().size() == 2) rows = {{table.sample()[0].fields, table.sample()[1].fields}};
  const bool weighted = !rows && (told ? table.sample().size() == 3 : may_have_row_of_weights(table));
  if (weighted) rows = {{table.sample()[0].fields, table.sample()[1].fields}};
  if (!rows || (*rows)[0].size() != (*rows)[1].size() || (!told && (*rows)[0].size() < 4)) return std::nullopt;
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
  if (!told && (whole ? names.size() <= 2 || (!certain && !edge_like) : !words || !edge_like || !certain))
    return std::nullopt;
  if (!told && !certain && !(weighted && table.options().weight == "3")) {
    draft.account.doubts.emplace_back(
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

}  // namespace

/// A list of edges on its side, with more rows than those of the ends.
void transposed_edges(Inference& guess) {
  const Table& table = guess.table;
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

void incidence_as_told(Inference& guess) {
  if (guess.options.format == "incidence")
    guess.settle_by_numbers(Reading::Form::incidence,
                            read_incidence(numbers_of_table(guess.table), guess.table.source()));
}

void edge_in_each_column(Inference& guess) {
  guess.settle(Reading::Form::edges_in_columns, read_as_two_rows(guess.table));
  if (!guess.draft && guess.options.format == "edge_index")
    guess.file().refuse("--format edge_index needs two full rows of one length, and perhaps a third with weights");
}

void triangle_of_entries(Inference& guess) {
  const Rows rows = guess.table.sample();
  const bool told = guess.options.format.ends_with("triangle");
  if (!told && (rows.size() < 4 || guess.options.format == "edgelist" || !guess.options.source.empty())) return;
  // The first row may be a header.
  const auto step = [&](std::size_t at) { return std::ssize(rows[at + 1].fields) - std::ssize(rows[at].fields); };
  if (!told && (std::abs(step(1)) != 1 || step(2) != step(1) || !numeric_value(rows[2][1]))) return;
  NumberTable numbers;
  try {
    numbers = numbers_of_table(guess.table);
  } catch (const Error&) {
    if (told) throw;
  }
  if (told && !is_triangle(numbers))
    guess.file().refuse("this is no triangle: each row must be one cell longer, or shorter");
  if (!is_triangle(numbers)) return;
  const bool has_diagonal = includes_diagonal(numbers, guess.table.source());
  guess.settle_by_numbers(Reading::Form::triangle, read_triangle(numbers, has_diagonal, guess.table.source()),
                          has_diagonal ? "triangle" : "strict-triangle");
}

}  // namespace dhom::detail::formats
