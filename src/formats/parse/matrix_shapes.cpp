// Matrices that are not square adjacency matrices: triangles, biadjacency matrices and incidence matrices.
#include <algorithm>
#include <cmath>

#include "formats/parse/matrix_cells.hpp"
#include "formats/table/column_names.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

bool is_entry(double value) { return value != 0 && !std::isnan(value); }

Draft draft_for(std::string_view shape, const NumberTable& table) {
  Draft draft{{fmt::format("{} in {}", shape, table.how_read)}};
  draft.account.doubts.assign(table.warnings.begin(), table.warnings.end());
  return draft;
}

std::optional<std::size_t> common_width(const NumberTable& table) {
  if (table.row_count() == 0) return std::nullopt;
  for (std::size_t i = 0; i < table.row_count(); ++i) {
    if (table.row(i).size() != table.row(0).size()) return std::nullopt;
  }
  return table.row(0).size();
}

/// The edges, if every column has just two entries; or every row, if `in_rows`.
std::optional<std::vector<Edge>> incident_edges(const NumberTable& table, bool in_rows) {
  const auto width = common_width(table);
  if (!width) return std::nullopt;
  std::vector<Edge> edges(in_rows ? table.row_count() : *width, {no_vertex, no_vertex});
  for (Vertex i = 0; i < table.row_count(); ++i) {
    for (Vertex j = 0; j < *width; ++j) {
      if (!is_entry(table.row(i)[j])) continue;
      Edge& edge = edges[in_rows ? i : j];
      if (edge.second != no_vertex) return std::nullopt;
      (edge.first == no_vertex ? edge.first : edge.second) = in_rows ? j : i;
    }
  }
  const bool whole = std::ranges::none_of(edges, [](Edge edge) { return edge.second == no_vertex; });
  return whole ? std::optional(std::move(edges)) : std::nullopt;
}

bool is_lower_half(const NumberTable& table) { return table.row(0).size() == 1; }

/// A diagonal is constant, as a rule, and the cells next to it are like any others.
bool includes_diagonal(const NumberTable& table, const Source& source, Account& account) {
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

}  // namespace

Draft read_biadjacency(const NumberTable& table, const Source& source) {
  const auto width = common_width(table);
  if (!width) source.file().refuse("its rows differ in length, so it is no matrix");
  const std::size_t rows = table.row_count();
  Draft draft = draft_for("biadjacency matrix", table);
  draft.vertex_count = checked_vertex_count(rows + *width, source.file());
  MatrixCells cells;
  for (Vertex i = 0; i < rows; ++i) {
    if (!table.lines.empty()) cells.add_line(table.lines[i]);
    for (std::size_t j = 0; j < *width; ++j) cells.add({i, static_cast<Vertex>(rows + j)}, table.row(i)[j]);
  }
  std::move(cells).move_to(draft, source.options());
  for (const auto* side : {&table.row_names, &table.column_names}) {
    if (side->empty() || !names_totals(side->back())) continue;
    draft.account.doubts.push_back(
        fmt::format("{} was read as a vertex; if it sums up the others, delete it", cited(side->back())));
    break;
  }
  std::vector<std::string> names = table.row_names;
  names.insert(names.end(), table.column_names.begin(), table.column_names.end());
  if (!prefer_captions(draft, std::move(names))) {
    for (std::size_t i = 1; i <= rows; ++i) draft.labels.names.push_back('L' + std::to_string(i));
    for (std::size_t j = 1; j <= *width; ++j) draft.labels.names.push_back('R' + std::to_string(j));
  }
  draft.has_two_sides = true;
  return draft;
}

bool is_incidence(const NumberTable& table) { return incident_edges(table, false) || incident_edges(table, true); }

Draft read_incidence(const NumberTable& table, const Source& source) {
  auto edges = incident_edges(table, false);
  const bool in_rows = !edges;
  if (in_rows) edges = incident_edges(table, true);
  if (!edges) source.file().refuse("this is no incidence matrix: neither every column nor every row has two entries");
  Draft draft = draft_for("incidence matrix", table);
  draft.vertex_count = in_rows ? table.row(0).size() : table.row_count();
  draft.edges = std::move(*edges);
  prefer_captions(draft, in_rows ? table.column_names : table.row_names);
  return draft;
}

bool is_triangle(const NumberTable& table) {
  const std::size_t rows = table.row_count();
  for (std::size_t i = 0; i < rows; ++i) {
    if (table.row(i).size() != (is_lower_half(table) ? i + 1 : rows - i)) return false;
  }
  return rows > 0;
}

Draft read_triangle(const NumberTable& table, const Source& source) {
  if (!is_triangle(table)) source.file().refuse("this is no triangle: each row must be one cell longer, or shorter");
  Draft draft = draft_for("triangular matrix", table);
  const Vertex shift = includes_diagonal(table, source, draft.account) ? 0 : 1;
  draft.account.remarks.emplace_back(shift == 0 ? "it holds the diagonal" : "it leaves out the diagonal");
  draft.vertex_count = table.row_count() + shift;
  const bool lower = is_lower_half(table);
  MatrixCells cells;
  if (lower && shift == 1 && !table.lines.empty()) cells.add_line(0);
  for (Vertex i = 0; i < table.row_count(); ++i) {
    if (!table.lines.empty()) cells.add_line(table.lines[i]);
    for (Vertex j = 0; j < table.row(i).size(); ++j) {
      cells.add(lower ? Edge{i + shift, j} : Edge{i, i + j + shift}, table.row(i)[j]);
    }
  }
  std::move(cells).move_to(draft, source.options());
  if (!prefer_captions(draft, table.row_names)) prefer_captions(draft, table.column_names);
  return draft;
}

}  // namespace dhom::detail::formats
