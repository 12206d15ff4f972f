#include "prepare/domination.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "graph/dominator.hpp"
#include "graph/list_sorter.hpp"
#include "prepare/gather_graph.hpp"

namespace dhom::detail {
namespace {

struct Fold {
  Vertex vertex;
  Vertex image;
};

/// Every `step`th suspect is tried, from number `first` on.
template <class ImageOf>
std::vector<Fold> find_folds(Context& context, const Graph& graph, std::span<const Vertex> suspects, std::size_t first,
                             std::size_t step, ImageOf&& image_of) {
  std::vector<Fold> folds;
  for (std::size_t i = first, tried = 0; i < suspects.size(); i += step) {
    if (++tried % 4096 == 0) context.poll();
    if (i + 8 * step < suspects.size()) {
      if (const auto far = graph.neighbours(suspects[i + 8 * step]); !far.empty())
        __builtin_prefetch(&graph.offsets()[far.back()]);
      if (const auto near = graph.neighbours(suspects[i + 4 * step]); !near.empty())
        __builtin_prefetch(graph.neighbours(near.back()).data());
    }
    if (const Vertex image = image_of(suspects[i]); image != no_vertex) folds.push_back({suspects[i], image});
  }
  return folds;
}

/// What has been removed, and which vertices may be next. One rank of each host keeps this book for all of them.
class Removals {
 public:
  Removals(Cluster& cluster, const Graph& graph)
      : graph_(graph),
        sorter_(graph.vertex_count()),
        memory_(cluster, std::size_t{graph.vertex_count()} + graph.vertex_count() / 4 + 1),
        suspect_count_(graph.vertex_count()) {
    if (!is_keeper()) return;
    is_suspect_.resize(suspect_count_);
    std::iota(suspects().rbegin(), suspects().rend(), 0);
  }

  [[nodiscard]] bool is_keeper() const { return memory_.sharers().is_leader(); }
  /// Descending, so that of two twins the earlier stays.
  [[nodiscard]] std::span<Vertex> suspects() const { return memory_.values().first(suspect_count_); }
  [[nodiscard]] std::span<std::uint8_t> is_removed() const {
    return {reinterpret_cast<std::uint8_t*>(memory_.data() + graph_.vertex_count()), graph_.vertex_count()};
  }
  /// On a keeper.
  [[nodiscard]] const std::vector<Fold>& in_order() const { return removals_; }

  /// On a keeper. The folds are in the order of the suspects.
  void apply(const std::vector<Fold>& folds) {
    const std::span<std::uint8_t> removed = is_removed();
    const std::size_t first = removals_.size();
    suspect_count_ = 0;
    // A fold outlives the removal of any third vertex.
    for (const Fold& fold : folds) {
      if (removed[fold.image] != 0) {
        suspect(fold.vertex);
      } else {
        removed[fold.vertex] = 1;
        removals_.push_back(fold);
      }
    }
    for (const Fold& removal : std::span(removals_).subspan(first)) {
      for (const Vertex x : graph_.neighbours(removal.vertex)) {
        if (removed[x] == 0) suspect(x);
      }
    }
    for (const Vertex x : suspects()) is_suspect_[x] = 0;
    sorter_.sort(suspects());
    std::ranges::reverse(suspects());
  }

  /// Collective. Tells the others what the keepers have done, and returns how many vertices are gone.
  std::uint64_t announce(Cluster& cluster) {
    const Tally most = cluster.tallied_roll_call({}, {is_keeper() ? suspect_count_ : 0, removals_.size()}).maxima;
    suspect_count_ = most[0];
    return most[1];
  }

 private:
  void suspect(Vertex v) {
    if (std::exchange(is_suspect_[v], 1) == 0) memory_[suspect_count_++] = v;
  }

  const Graph& graph_;
  ListSorter sorter_;
  HostArray<Vertex> memory_;
  std::size_t suspect_count_;
  std::vector<std::uint8_t> is_suspect_;
  std::vector<Fold> removals_;
};

/// Each rank filters the lists that hold its share of the edges.
Graph induced_together(Cluster& cluster, const Graph& graph, std::span<const Vertex> kept,
                       std::span<const Vertex> position) {
  const Share share = cluster.share_of(graph.targets().size() + 1);
  const auto start_of = [&](std::size_t entry) {
    return std::ranges::lower_bound(kept, entry, {}, [&](Vertex v) { return graph.offsets()[v]; });
  };
  return gather_graph(cluster, filtered_lists(graph, {start_of(share.first), start_of(share.last)}, position));
}

/// `image_of` takes a DominatorSearch and a vertex.
template <class ImageOf>
HostCore remove_while_possible(Cluster& cluster, const Graph& graph, ImageOf&& image_of) {
  const PhaseScope phase(cluster.context(), Phase::dominate);
  const Vertex count = graph.vertex_count();
  Removals removals(cluster, graph);
  DominatorSearch search(graph, removals.is_removed());
  const auto find = [&](int first, int step) {
    return find_folds(cluster.context(), graph, removals.suspects(), static_cast<std::size_t>(first),
                      static_cast<std::size_t>(step), [&](Vertex v) { return image_of(search, v); });
  };
  const std::vector<std::uint64_t> is_keeper = cluster.roll_call(removals.is_keeper() ? 1 : 0);
  std::uint64_t gone = 0;
  while (!removals.suspects().empty()) {
    const std::vector<Fold> own = find(cluster.rank(), cluster.size());
    std::vector<std::vector<Fold>> outgoing(is_keeper.size());
    for (std::size_t rank = 0; rank < outgoing.size(); ++rank) {
      if (is_keeper[rank] != 0) outgoing[rank] = own;
    }
    std::vector<Fold> folds = cluster.exchange(std::move(outgoing)).values;
    if (removals.is_keeper()) {
      if (!cluster.is_alone()) std::ranges::sort(folds, std::greater(), &Fold::vertex);
      removals.apply(folds);
      // A long path sheds two vertices a round, which is not worth an exchange.
      while (!removals.suspects().empty() && removals.suspects().size() <= 512) {
        cluster.context().poll();
        removals.apply(find(0, 1));
      }
    }
    gone = removals.announce(cluster);
  }

  HostCore core{graph, {cluster, count - gone}, {cluster, count}};
  const auto is_removed = removals.is_removed();
  for (Vertex v = 0, kept = 0; core.original.sharers().is_leader() && v < count; ++v) {
    if (is_removed[v] == 0) core.original[kept++] = v;
  }
  for (Vertex v = 0, kept = 0; core.retraction.sharers().is_leader() && v < count; ++v)
    core.retraction[v] = is_removed[v] == 0 ? kept++ : no_vertex;
  cluster.barrier();
  if (gone == 0) return core;
  core.graph = induced_together(cluster, graph, core.original, core.retraction);
  // Shared memory may have failed since the book was opened, and then the keepers have to tell the others.
  std::vector<Fold> order = removals.in_order();
  if (!cluster.may_share_memory) cluster.broadcast(order);
  for (std::size_t i = order.size(); core.retraction.sharers().is_leader() && i-- > 0;)
    core.retraction[order[i].vertex] = core.retraction[order[i].image];
  cluster.barrier();
  return core;
}

}  // namespace

HostCore without_dominated(Cluster& cluster, const Graph& graph) {
  return remove_while_possible(cluster, graph, std::mem_fn(&DominatorSearch::dominator_of));
}

HostCore without_folds(Cluster& cluster, const Graph& graph) {
  return remove_while_possible(cluster, graph, std::mem_fn(&DominatorSearch::fold_of));
}

}  // namespace dhom::detail
