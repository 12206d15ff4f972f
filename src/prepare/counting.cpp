#include "prepare/counting.hpp"

#include <algorithm>

#include "cluster/host_gather.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {
namespace {

std::uint32_t capped(std::uint64_t value) { return static_cast<std::uint32_t>(std::min<std::uint64_t>(value, ~0U)); }

/// Short runs of vertices, dealt in turn, even out the work without an estimate of it.
class Runs {
 public:
  Runs(Cluster& cluster, std::uint64_t count)
      : cluster_(cluster),
        count_(count),
        ranks_(static_cast<std::uint64_t>(cluster.size())),
        length_(std::clamp<std::uint64_t>(count / ranks_ / 4096, 1, 256)) {}

  template <class Visit>
  void for_each_own(Visit&& visit) const {
    for (std::uint64_t first = length_ * static_cast<std::uint64_t>(cluster_.rank()); first < count_;
         first += length_ * ranks_) {
      if (first / length_ / ranks_ % 16 == 0) cluster_.context().poll();
      for (std::uint64_t v = first; v < std::min(count_, first + length_); ++v) visit(static_cast<Vertex>(v));
    }
  }
  /// Where a vertex comes when the ranks' own lie end to end, from these `starts`.
  [[nodiscard]] std::uint64_t place_of(std::uint64_t v, std::span<const std::uint64_t> starts) const {
    return starts[v / length_ % ranks_] + v / length_ / ranks_ * length_ + v % length_;
  }

 private:
  Cluster& cluster_;
  std::uint64_t count_;
  std::uint64_t ranks_;
  std::uint64_t length_;
};

/// A cell is found from the paths that start at its last vertex, or from those that start at its first. The first way
/// takes two later neighbours of each vertex, and the second two earlier ones, which are far fewer around a hub.
bool is_quicker_from_first(Cluster& cluster, const Graph& graph) {
  std::uint64_t from_last = 0;
  std::uint64_t from_first = 0;
  const Share share = cluster.share_of(graph.vertex_count());
  for (auto v = static_cast<Vertex>(share.first); v < share.last; ++v) {
    const auto around = graph.neighbours(v);
    // Short lists favour neither way much.
    const auto earlier = around.size() < 32
                             ? around.size() / 2
                             : static_cast<std::uint64_t>(std::ranges::lower_bound(around, v) - around.begin());
    const std::uint64_t later = around.size() - earlier;
    from_last += later * (earlier + later / 2);
    from_first += earlier * (later + earlier / 2);
  }
  const Tally all = cluster.sums({from_first, from_last});
  return 2 * all[0] < all[1];
}

AnchorCounts count_from_last(Cluster& cluster, const Graph& graph) {
  struct Counted {
    std::uint32_t paths;
    std::uint32_t cells;
  };
  const Vertex count = graph.vertex_count();
  AnchorCounts counts{{}, {cluster, count}, {cluster, count}};
  const Runs runs(cluster, count);
  CellCounter counter(graph, hashes_marks(cluster, graph));
  std::vector<Counted> own;
  runs.for_each_own([&](Vertex anchor) {
    const CellCounts here = counter.at(anchor);
    counts.total += here;
    const std::uint32_t cells = capped(here.triangles + here.squares);
    const std::uint32_t paths = cells == 0 ? 0 : capped(here.paths);
    if (!cluster.is_alone()) return own.push_back({paths, cells});
    counts.paths[anchor] = paths;
    counts.cells[anchor] = cells;
  });
  if (cluster.is_alone()) return counts;
  const std::vector<std::uint64_t> starts = starts_of_ranks(cluster, own.size());
  const HostArray<Counted> dealt(cluster, count);
  gather_on_hosts<Counted>(cluster, own, starts, dealt);
  const Share share = counts.cells.sharers().share_of(count);
  for (std::size_t v = share.first; v < share.last; ++v) counts.cells[v] = dealt[runs.place_of(v, starts)].cells;
  const Share of_paths = counts.paths.sharers().share_of(count);
  for (std::size_t v = of_paths.first; v < of_paths.last; ++v) counts.paths[v] = dealt[runs.place_of(v, starts)].paths;
  return counts;
}

/// A sum for each vertex, to which all ranks add. A rank has its own for the first vertices, which get the most, and
/// shares the others with its host.
class Sums {
 public:
  Sums(Cluster& cluster, Vertex count, Vertex own_count)
      : cluster_(cluster), own_(own_count), shared_(cluster, count - own_count) {}

  template <bool MayBeShared = true>
  void add(Vertex v, std::uint64_t amount) {
    if (!MayBeShared || v < own_.size()) {
      own_[v] += amount;
    } else if (amount != 0) {
      __atomic_fetch_add(&shared_[v - own_.size()], amount, __ATOMIC_RELAXED);
    }
  }

  /// Collective. The totals, capped.
  HostArray<std::uint32_t> finish() {
    const std::size_t step = own_.size();
    HostArray<std::uint32_t> totals(cluster_, step + shared_.size());
    for (std::size_t first = 0; first < totals.size(); first += step) {
      const auto sums = std::span(own_).first(std::min(step, totals.size() - first));
      for (std::size_t i = 0; first > 0 && i < sums.size(); ++i)
        sums[i] = shared_.sharers().is_leader() ? shared_[first - step + i] : 0;
      cluster_.sum_each(sums);
      const Share share = totals.sharers().share_of(sums.size());
      for (std::size_t i = share.first; i < share.last; ++i) totals[first + i] = capped(sums[i]);
    }
    cluster_.barrier();
    return totals;
  }

 private:
  Cluster& cluster_;
  std::vector<std::uint64_t> own_;
  HostArray<std::uint64_t> shared_;
};

/// After Chiba and Nishizeki. The paths v–x–w from the first vertex v come in the order of x, so each closes a square
/// with every path to w so far, and the square's anchor is x or w. `paths_to` counts upwards from `floor`.
template <class Marks>
CellCounts count_from(const Graph& graph, Vertex v, Marks paths_to, std::uint64_t floor, Sums& cells) {
  const auto around = graph.neighbours(v);
  const auto add_path = [floor, paths_to](Vertex w) {
    std::uint64_t& mark = paths_to[w];
    const std::uint64_t before = std::max(mark, floor);
    mark = before + 1;
    return before - floor;
  };
  CellCounts counts;
  for (auto i = static_cast<std::size_t>(std::ranges::upper_bound(around, v) - around.begin()); i < around.size();
       ++i) {
    const Vertex x = around[i];
    if (i + 4 < around.size()) __builtin_prefetch(&graph.neighbours(around[i + 4]).back());
    const std::uint64_t triangles = std::max(paths_to[x], floor) - floor;
    std::uint64_t ending_in_w = 0;
    std::uint64_t ending_in_x = 0;
    // The list has v, which ends the scan.
    const Vertex* w = &graph.neighbours(x).back();
    for (; *w > x; --w) {
      const std::uint64_t squares = add_path(*w);
      cells.add<!std::is_pointer_v<Marks>>(*w, squares);
      ending_in_w += squares;
    }
    for (; *w != v; --w) ending_in_x += add_path(*w);
    cells.add(x, triangles + ending_in_x);
    counts += {triangles, ending_in_w + ending_in_x, i};
  }
  return counts;
}

AnchorCounts count_from_first(Cluster& cluster, const Graph& graph) {
  const Vertex count = graph.vertex_count();
  const bool is_hashed = hashes_marks(cluster, graph);
  const Vertex own_count = is_hashed ? cluster.context().tuning->waves.most_vertices_for_arrays / 4 + 1 : count;
  Sums cells(cluster, count, own_count);
  Sums paths(cluster, count, own_count);
  VertexMap<std::uint64_t> paths_to(count, is_hashed);
  CellCounts total;
  std::uint64_t floor = 0;
  Runs(cluster, count).for_each_own([&](Vertex v) {
    paths_to.forget();
    paths_to.with([&](auto marks) { total += count_from(graph, v, marks, floor, cells); });
    const auto around = graph.neighbours(v);
    for (std::size_t i = around.size(); i-- > 0 && around[i] > v;) paths.add(around[i], i);
    floor += around.size();
  });
  AnchorCounts counts{total, paths.finish(), cells.finish()};
  const Share share = counts.paths.sharers().share_of(count);
  for (std::size_t v = share.first; v < share.last; ++v) counts.paths[v] = counts.cells[v] == 0 ? 0 : counts.paths[v];
  return counts;
}

}  // namespace

bool hashes_marks(const Cluster& cluster, const Graph& graph) {
  return !cluster.is_alone() && graph.vertex_count() > cluster.context().tuning->waves.most_vertices_for_arrays;
}

AnchorCounts count_cells(Cluster& cluster, const Graph& graph) {
  const PhaseScope phase(cluster.context(), Phase::count);
  AnchorCounts counts =
      is_quicker_from_first(cluster, graph) ? count_from_first(cluster, graph) : count_from_last(cluster, graph);
  const Tally total = cluster.sums({counts.total.triangles, counts.total.squares, counts.total.paths});
  counts.total = {total[0], total[1], total[2]};
  return counts;
}

}  // namespace dhom::detail
