// Tables of numbers, and the graphs of dense matrices: square ones, triangles, biadjacency and incidence matrices.
#include <cmath>
#include <tuple>

#include "formats/infer/names.hpp"
#include "formats/parse/draft.hpp"

namespace dhom::detail {

std::size_t NumberTable::number_of(std::size_t column) const {
  for (const std::size_t skipped : skipped_columns) column += skipped <= column ? 1U : 0U;
  return column + 1;
}

std::string NumberTable::name_of(std::size_t column) const {
  const bool has_name = column < column_names.size() && !column_names[column].empty();
  return has_name ? terminal_text(column_names[column]) : std::to_string(number_of(column));
}

void NumberTable::set_width(std::size_t width) {
  row_starts = {0};
  while (row_starts.back() < values.size()) row_starts.push_back(row_starts.back() + width);
}

bool NumberTable::has_equal_rows() const {
  const auto is_uneven = [&](std::size_t start, std::size_t end) { return end - start != row(0).size(); };
  return std::ranges::adjacent_find(row_starts, is_uneven) == row_starts.end();
}

std::size_t NumberTable::width() const {
  for (std::size_t i = 1; i < row_count(); ++i) {
    if (row(i).size() == row(0).size()) continue;
    const bool is_triangle = 2 * values.size() == row_count() * (row_count() + 1);
    formats::Place{file}.refuse("{}: the row has {}, but the first has {}{}", place_of(i, 0),
                                counted(row(i).size(), "number"), row(0).size(),
                                is_triangle ? "; for a triangle of distances, give --format distance" : "");
  }
  return row(0).size();
}

void NumberTable::transpose() {
  const std::size_t rows = row_count();
  const std::size_t columns = width();
  const std::vector<double> stored = values;
  for (std::size_t at = 0; at < stored.size(); ++at) values[at % columns * rows + at / columns] = stored[at];
  set_width(rows);
  row_names.swap(column_names);
  lines.clear();
  skipped_columns.clear();
}

std::string NumberTable::place_of(std::size_t row, std::size_t column) const {
  if (row >= lines.size()) return fmt::format("row {}, column {}", row + 1, number_of(column));
  return fmt::format("{} {}, column {}", row_unit, lines[row], number_of(column));
}

Labels labels_if_distinct(std::vector<std::string> names, std::size_t vertex_count) {
  return names.size() == vertex_count && formats::are_distinct(names) ? Labels{.names = std::move(names)} : Labels{};
}

namespace formats {
namespace {

Draft draft_for(std::string_view shape, const NumberTable& table, std::uint64_t vertices, const Source& source) {
  Draft draft(source, table.account, checked_vertex_count(vertices, source.file()));
  draft.account.format = fmt::format("{} in {}", shape, table.account.format);
  return draft;
}

std::uint64_t line_of(const NumberTable& table, std::size_t row) { return table.lines.empty() ? 0 : table.lines[row]; }

/// The edges, if every column has just two entries; or every row, if `in_rows`.
std::optional<std::vector<Edge>> incident_edges(const NumberTable& table, bool in_rows) {
  if (table.row_count() == 0 || !table.has_equal_rows()) return std::nullopt;
  const std::size_t width = table.width();
  std::vector<Edge> edges(in_rows ? table.row_count() : width, {no_vertex, no_vertex});
  for (Vertex i = 0; i < table.row_count(); ++i) {
    for (Vertex j = 0; j < width; ++j) {
      if (!is_entry(table.row(i)[j])) continue;
      Edge& edge = edges[in_rows ? i : j];
      if (edge.second != no_vertex) return std::nullopt;
      (edge.first == no_vertex ? edge.first : edge.second) = in_rows ? j : i;
    }
  }
  const bool whole = none_of(edges, [](Edge edge) { return edge.second == no_vertex; });
  return whole ? std::optional(std::move(edges)) : std::nullopt;
}

}  // namespace

void MatrixCells::add(Edge cell, double value) {
  if (cell.first != cell.second) {
    zeros_ += value == 0 ? 1U : 0U;
    missing_ += std::isnan(value) ? 1U : 0U;
    infinite_ += std::isinf(value) ? 1U : 0U;
  }
  if (value == 0 || std::isnan(value)) return;
  binary_ = binary_ && value == 1;
  entries_.push_back(cell);
  values_.push_back(value);
}

void MatrixCells::add_row(std::span<const double> values, std::uint64_t first_column, std::uint64_t line) {
  for (const double value : values)
    add({static_cast<Vertex>(lines_.size()), static_cast<Vertex>(first_column++)}, value);
  lines_.push_back(line);
}

void MatrixCells::move_columns(std::span<const Vertex> new_columns) {
  if (std::ranges::is_sorted(new_columns)) return;
  std::vector<std::pair<Edge, double>> cells;
  cells.reserve(entries_.size());
  for (const auto [i, j] : entries_) cells.emplace_back(Edge{i, new_columns[j]}, values_[cells.size()]);
  std::ranges::sort(cells);
  for (std::size_t at = 0; at < cells.size(); ++at) std::tie(entries_[at], values_[at]) = cells[at];
}

bool MatrixCells::has_zero_diagonal() const {
  return none_of(entries_, [](Edge entry) { return entry.first == entry.second; });
}

bool MatrixCells::is_symmetric() const {
  // The two halves of a correlation matrix may differ by their rounding.
  constexpr double tolerance = 1e-6;
  for (std::size_t at = 0; at < entries_.size(); ++at) {
    const Edge mirror{entries_[at].second, entries_[at].first};
    const auto found = static_cast<std::size_t>(std::ranges::lower_bound(entries_, mirror) - entries_.begin());
    if (found == entries_.size() || entries_[found] != mirror) return false;
    if (values_[found] != values_[at] && !(std::abs(values_[found] / values_[at] - 1) < tolerance)) return false;
  }
  return true;
}

void MatrixCells::move_to(Draft& draft) && {
  const ReadOptions& options = draft.options();
  Account& account = draft.account;
  for (std::size_t at = 0; at < entries_.size(); ++at) {
    if (!std::isinf(values_[at]) || zeros_ > 0)
      draft.add_edge(entries_[at], values_[at], lines_.empty() ? 0 : lines_[entries_[at].first]);
  }
  account.form = Account::Form::dense_matrix;
  account.weighted = !binary_;
  account.lists_both_ends = true;
  const auto ascends = [](Edge entry) { return entry.first <= entry.second; };
  const auto descends = [](Edge entry) { return entry.first >= entry.second; };
  const bool one_half = all_of(entries_, ascends) || all_of(entries_, descends);
  account.directed = !one_half && !is_symmetric();
  if (account.directed && options.format.empty() && binary_ && draft.vertex_count >= 4 && !has_zero_diagonal()) {
    std::vector<std::uint64_t> in_column(draft.vertex_count);
    for (const Edge entry : entries_) ++in_column[entry.second];
    if (std::ranges::count(in_column, 2) == std::ssize(in_column))
      account.doubt(
          "it was read as an adjacency matrix, but every column has two ones; for an incidence matrix, give --format "
          "incidence");
  }
  if (missing_ > 0) account.drop(counted(missing_, "missing value"));
  if (missing_ > 0 && zeros_ > 0) {
    account.doubt("the matrix has both zeros and missing values, and both were read as no edge");
  }
  if (infinite_ > 0 && zeros_ == 0) account.remarks.emplace_back("infinity was read as no edge");
  if (infinite_ > 0 && zeros_ > 0 && !options.wants_weights()) {
    account.doubt(
        "the matrix has both zeros and infinities, and infinity was read as an edge; if it means none, give "
        "--threshold T --below, with T the greatest finite entry");
  }
  // Among distances or correlations, a rare zero is a value like any other.
  const bool zero_passes =
      options.threshold && (options.threshold->above ? options.threshold->value <= 0 : options.threshold->value >= 0);
  if (zero_passes && zeros_ > 0 && 4 * zeros_ < entries_.size()) {
    account.doubt("the matrix has {} off its diagonal, read as no edge and not as a weight", counted(zeros_, "zero"));
  }
  if (!options.bipartite.value_or(false)) account.drop_quietly("the diagonal");
}

Draft read_adjacency(const NumberTable& table, const Source& source) {
  Draft draft = draft_for("adjacency matrix", table, table.row_count(), source);
  MatrixCells cells;
  for (std::size_t i = 0; i < table.row_count(); ++i) cells.add_row(table.row(i), 0, line_of(table, i));
  std::move(cells).move_to(draft);
  draft.prefer_captions(table.row_names);
  return draft;
}

Draft read_biadjacency(const NumberTable& table, const Source& source) {
  const std::size_t rows = table.row_count();
  if (rows == 0 || !table.has_equal_rows()) source.refuse("its rows differ in length, so it is no matrix");
  Draft draft = draft_for("biadjacency matrix", table, rows + table.width(), source);
  MatrixCells cells;
  for (std::size_t i = 0; i < rows; ++i) cells.add_row(table.row(i), rows, line_of(table, i));
  std::move(cells).move_to(draft);
  for (const auto* side : {&table.row_names, &table.column_names}) {
    if (side->empty() || !names_totals(side->back())) continue;
    draft.account.doubt("{} was read as a vertex; if it sums up the others, delete it", cited(side->back()));
    break;
  }
  std::vector<std::string> names = table.row_names;
  names.insert(names.end(), table.column_names.begin(), table.column_names.end());
  draft.number_sides(rows);
  draft.prefer_captions(std::move(names));
  return draft;
}

bool is_incidence(const NumberTable& table) { return incident_edges(table, false) || incident_edges(table, true); }

Draft read_incidence(const NumberTable& table, const Source& source) {
  auto edges = incident_edges(table, false);
  const bool in_rows = !edges;
  if (in_rows) edges = incident_edges(table, true);
  if (!edges) source.refuse("this is no incidence matrix: neither every column nor every row has two entries");
  Draft draft = draft_for("incidence matrix", table, in_rows ? table.width() : table.row_count(), source);
  draft.edges = std::move(*edges);
  draft.prefer_captions(in_rows ? table.column_names : table.row_names);
  return draft;
}

Draft read_triangle(const NumberTable& table, bool is_lower, bool has_diagonal, const Source& source) {
  const std::size_t shift = has_diagonal ? 0 : 1;
  Draft draft = draft_for("triangular matrix", table, table.row_count() + shift, source);
  draft.account.remarks.emplace_back(has_diagonal ? "it holds the diagonal" : "it leaves out the diagonal");
  MatrixCells cells;
  if (is_lower && !has_diagonal) cells.add_row({});
  for (std::size_t i = 0; i < table.row_count(); ++i)
    cells.add_row(table.row(i), is_lower ? 0 : i + shift, line_of(table, i));
  std::move(cells).move_to(draft);
  if (!draft.prefer_captions(table.row_names)) draft.prefer_captions(table.column_names);
  return draft;
}

}  // namespace formats

}  // namespace dhom::detail
