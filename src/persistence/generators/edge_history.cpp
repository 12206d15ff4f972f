#include "persistence/generators/edge_history.hpp"

#include <algorithm>
#include <numeric>

#include "support/narrow.hpp"

namespace dhom::detail::barcodes {

EdgeHistory::EdgeHistory(const BarcodeJob& job, std::span<const CriticalCell> cells, std::uint32_t edge_count)
    : edges_(job.edges.first(edge_count)), cells_(cells), starts_(std::size_t{job.vertex_count} + 2, 0) {
  job.context().memory.require(edges_.size() * (2 * sizeof(Arc) + 3 * sizeof(std::uint32_t)), "the cycles", 0);
  for (const ValuedEdge& edge : edges_) {
    ++starts_[edge.first + std::size_t{2}];
    ++starts_[edge.second + std::size_t{2}];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  arcs_.resize(2 * edges_.size());
  for (std::uint32_t edge = 0; edge < edge_count; ++edge) {
    arcs_[starts_[edges_[edge].first + std::size_t{1}]++] = {edges_[edge].second, edge};
    arcs_[starts_[edges_[edge].second + std::size_t{1}]++] = {edges_[edge].first, edge};
  }
  detour_numbers_.assign(edge_count, never);
  for (std::vector<Mark>& marks : marks_) marks.resize(job.vertex_count);
}

void EdgeHistory::use_paths_of_sweep(const BarcodeJob& job, std::uint32_t edge_count) {
  GrowingGraph graph(job, GrowingGraph::Detail::positions);
  sweep_paths_.resize(edge_count);
  std::size_t cell = 0;
  for (std::uint32_t edge = 0; edge < edge_count; ++edge) {
    if (edge % 4096 == 0) job.context().advance("cycles", edge / static_cast<double>(edge_count));
    while (cell < cells_.size() && cells_[cell].edge < edge) ++cell;
    if (cell < cells_.size() && cells_[cell].edge == edge) continue;
    graph.grow_to(edge);
    sweep_paths_[edge] = graph.early_path(edges_[edge].first, edges_[edge].second);
  }
}

std::uint32_t EdgeHistory::number_of(Vertex a, Vertex b) const {
  if (a == b) return never;
  if (arcs(b).size() < arcs(a).size()) std::swap(a, b);
  for (const Arc arc : arcs(a)) {
    if (arc.to == b) return arc.edge;
  }
  fail(ExitStatus::failure, "internal error: a cell has a side that is no edge");
}

EdgeHistory::Detour EdgeHistory::detour_by(std::uint32_t edge, Path path,
                                           const std::array<std::uint32_t, 3>& sides) const {
  const std::array starts = {edges_[edge].first, path.x, path.y};
  Detour detour{path};
  for (std::size_t i = 0; i < sides.size(); ++i) {
    if (sides[i] != never) detour.sides[i] = {sides[i], edges_[sides[i]].first == starts[i]};
  }
  return detour;
}

EdgeHistory::Detour EdgeHistory::detour_along(std::uint32_t edge, Path path) const {
  return detour_by(
      edge, path,
      {number_of(edges_[edge].first, path.x), number_of(path.x, path.y), number_of(path.y, edges_[edge].second)});
}

std::size_t EdgeHistory::first_cell_from(std::uint32_t edge) const {
  const auto is_before = [&](const CriticalCell& cell) { return cell.edge < edge; };
  return static_cast<std::size_t>(std::partition_point(cells_.begin(), cells_.end(), is_before) - cells_.begin());
}

EdgeHistory::Detour EdgeHistory::detour_of(std::uint32_t edge) {
  if (detour_numbers_[edge] == never) {
    const std::size_t cell = first_cell_from(edge);
    if (cell == cells_.size() || cells_[cell].edge != edge) {
      detours_.push_back(edge < sweep_paths_.size() ? detour_along(edge, sweep_paths_[edge]) : earliest_detour(edge));
    } else {
      detours_.push_back(cells_[cell].is_edge() ? Detour{cells_[cell].path} : detour_along(edge, cells_[cell].path));
    }
    detour_numbers_[edge] = narrow<std::uint32_t>(detours_.size() - 1);
  }
  return detours_[detour_numbers_[edge]];
}

/// In a metric space the earliest triangle leads near the midpoint, so that a few steps reach short edges.
EdgeHistory::Detour EdgeHistory::earliest_detour(std::uint32_t edge) {
  // Both lists hold the edge itself, which ends the merge.
  std::array<const Arc*, 2> next = {arcs(edges_[edge].first).data(), arcs(edges_[edge].second).data()};
  while (next[0]->edge != next[1]->edge) {
    const std::size_t side = next[0]->edge < next[1]->edge ? 0 : 1;
    const Arc arc = *next[side]++;
    marks_[side][arc.to] = {edge, arc.edge};
    if (marks_[1 - side][arc.to].search == edge)
      return detour_by(edge, {arc.to, arc.to}, {marks_[0][arc.to].edge, never, marks_[1][arc.to].edge});
  }
  for (const Arc first : arcs(edges_[edge].first)) {
    if (first.edge >= edge) break;
    for (const Arc second : arcs(first.to)) {
      if (second.edge >= edge) break;
      if (const Mark last = marks_[1][second.to]; last.search == edge)
        return detour_by(edge, {first.to, second.to}, {first.edge, second.edge, last.edge});
    }
  }
  fail(ExitStatus::failure, "internal error: an edge that is not critical lies on no cell");
}

}  // namespace dhom::detail::barcodes
