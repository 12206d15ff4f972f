#include "graph/cell_counts.hpp"

#include <algorithm>
#include <limits>

namespace dhom {

CellCounts CellCounter::at(Vertex anchor) {
  graph_.prefetch_neighbours_after(anchor);
  const auto all = graph_.neighbours(anchor);
  const std::span earlier(all.begin(), std::ranges::lower_bound(all, anchor));
  if (earlier.size() < 2) return {};
  if (floor_ > std::numeric_limits<std::uint32_t>::max() - earlier.size()) {
    std::ranges::fill(paths_to_, 0);
    floor_ = 0;
  }
  const std::uint32_t floor = floor_;
  CellCounts counts;
  for (const Vertex x : earlier) {
    // The anchor is in x's list, and ends the scan.
    const Vertex* const first = graph_.neighbours(x).data();
    const Vertex* w = first;
    for (; *w != anchor; ++w) {
      const std::uint32_t before = std::max(paths_to_[*w], floor);
      counts.squares += before - floor;
      paths_to_[*w] = before + 1;
    }
    counts.paths += static_cast<std::uint64_t>(w - first);
  }
  for (const Vertex x : earlier) counts.triangles += std::max(paths_to_[x], floor) - floor;
  counts.triangles /= 2;
  floor_ += static_cast<std::uint32_t>(earlier.size());
  return counts;
}

CellCounts count_cells(const Graph& graph) {
  CellCounter counter(graph);
  CellCounts total;
  for (Vertex anchor = 0; anchor < graph.vertex_count(); ++anchor) total += counter.at(anchor);
  return total;
}

}  // namespace dhom
