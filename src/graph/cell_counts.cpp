#include "graph/cell_counts.hpp"

#include <algorithm>
#include <limits>

namespace dhom::detail {

CellCounts CellCounter::at(Vertex anchor) {
  graph_.prefetch_neighbours_after(anchor);
  const auto all = graph_.neighbours(anchor);
  const std::span earlier(all.begin(), std::ranges::lower_bound(all, anchor));
  if (earlier.size() < 2) return {};
  if (floor_ > std::numeric_limits<std::uint32_t>::max() - earlier.size()) {
    paths_to_.reset();
    floor_ = 0;
  }
  paths_to_.forget();
  CellCounts counts;
  paths_to_.with([&](auto paths_to) { counts = count(anchor, earlier, paths_to); });
  return counts;
}

template <class Marks>
CellCounts CellCounter::count(Vertex anchor, std::span<const Vertex> earlier, Marks paths_to) {
  const std::uint32_t floor = floor_;
  CellCounts counts;
  const auto add_path_to = [&](Vertex w) {
    const std::uint32_t before = std::max(paths_to[w], floor);
    counts.squares += before - floor;
    paths_to[w] = before + 1;
    ++counts.paths;
  };
  // The anchor is in each list, and ends the scan.
  const bool skips_hub = graph_.is_led_by_hub(earlier, 32);
  if (!skips_hub && graph_.vertex_count() < (1U << 17)) {
    for (const Vertex x : earlier) {
      for (const Vertex* w = graph_.neighbours(x).data(); *w != anchor; ++w) add_path_to(*w);
    }
  } else {
    // When the counts no longer fit the cache, only a flat loop lets their misses overlap.
    ends_.clear();
    for (const Vertex x : earlier.subspan(skips_hub ? 1 : 0)) {
      for (const Vertex* w = graph_.neighbours(x).data(); *w != anchor; ++w) {
        if constexpr (std::is_pointer_v<Marks>) __builtin_prefetch(&paths_to[*w], 1);
        ends_.push_back(*w);
      }
    }
    for (const Vertex w : ends_) add_path_to(w);
  }
  // A hub's list would be scanned once for each of its neighbours, so the ends of the other paths are asked instead.
  if (skips_hub) {
    for (const Vertex w : ends_) counts.squares += graph_.adjacent(w, earlier[0]) ? 1U : 0U;
    counts.triangles = std::max(paths_to[earlier[0]], floor) - floor;
  }
  for (const Vertex x : earlier) counts.triangles += std::max(paths_to[x], floor) - floor;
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

std::uint64_t count_singular_squares(const Graph& graph, std::uint64_t triangles, std::uint64_t squares) {
  // The closed walks of length 4 in the reflexive graph, less the n + 4m that are degenerate.
  std::uint64_t count = 8 * squares + 24 * triangles + 6 * graph.edge_count();
  for (Vertex v = 0; v < graph.vertex_count(); ++v) count += 2 * std::uint64_t{graph.degree(v)} * graph.degree(v);
  return count;
}

}  // namespace dhom::detail
