// Matrices that are not square adjacency matrices: triangles, biadjacency matrices and incidence matrices.
#include <algorithm>

#include "formats/infer/names.hpp"
#include "formats/parse/matrix_cells.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

Draft draft_for(std::string_view shape, const NumberTable& table) {
  Draft draft{table.account};
  draft.account.format = fmt::format("{} in {}", shape, table.account.format);
  return draft;
}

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
  const bool whole = std::ranges::none_of(edges, [](Edge edge) { return edge.second == no_vertex; });
  return whole ? std::optional(std::move(edges)) : std::nullopt;
}

}  // namespace

Draft read_adjacency(const NumberTable& table, const Source& source) {
  Draft draft = draft_for("adjacency matrix", table);
  draft.vertex_count = checked_vertex_count(table.row_count(), source.file());
  MatrixCells cells;
  for (Vertex i = 0; i < draft.vertex_count; ++i) {
    for (Vertex j = 0; j < draft.vertex_count; ++j) cells.add({i, j}, table.row(i)[j]);
  }
  std::move(cells).move_to(draft, source.options());
  prefer_captions(draft, table.row_names);
  return draft;
}

Draft read_biadjacency(const NumberTable& table, const Source& source) {
  if (table.row_count() == 0 || !table.has_equal_rows())
    source.file().refuse("its rows differ in length, so it is no matrix");
  const std::size_t width = table.width();
  const std::size_t rows = table.row_count();
  Draft draft = draft_for("biadjacency matrix", table);
  draft.vertex_count = checked_vertex_count(rows + width, source.file());
  MatrixCells cells;
  for (Vertex i = 0; i < rows; ++i) {
    if (!table.lines.empty()) cells.add_line(table.lines[i]);
    for (std::size_t j = 0; j < width; ++j) cells.add({i, static_cast<Vertex>(rows + j)}, table.row(i)[j]);
  }
  std::move(cells).move_to(draft, source.options());
  for (const auto* side : {&table.row_names, &table.column_names}) {
    if (side->empty() || !names_totals(side->back())) continue;
    draft.account.doubts.emplace_back(
        fmt::format("{} was read as a vertex; if it sums up the others, delete it", cited(side->back())));
    break;
  }
  std::vector<std::string> names = table.row_names;
  names.insert(names.end(), table.column_names.begin(), table.column_names.end());
  if (!prefer_captions(draft, std::move(names))) {
    for (std::size_t i = 1; i <= rows; ++i) draft.labels.names.push_back('L' + std::to_string(i));
    for (std::size_t j = 1; j <= width; ++j) draft.labels.names.push_back('R' + std::to_string(j));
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

Draft read_triangle(const NumberTable& table, bool has_diagonal, const Source& source) {
  Draft draft = draft_for("triangular matrix", table);
  const Vertex shift = has_diagonal ? 0 : 1;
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
