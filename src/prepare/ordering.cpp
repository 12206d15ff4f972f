#include "prepare/ordering.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "cluster/host_gather.hpp"
#include "graph/list_sorter.hpp"
#include "prepare/gather_graph.hpp"

namespace dhom::detail {
namespace {

class Peeling {
 public:
  Peeling(Context& context, const Graph& graph, std::span<Vertex> order)
      : context_(context), graph_(graph), order_(order), degree_(order.size()), lost_(order.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    for (const Vertex v : order_) degree_[v] = graph.degree(v);
  }

  void run() {
    for (std::size_t left = order_.size(); left > 0;) {
      const std::size_t kept = move_lightest_to_back(left);
      update_degrees(kept, left);
      left = kept;
      context_.poll();
    }
  }

 private:
  /// Moves the lightest eighth of the first `left` vertices behind the others, lightest last. Returns how many stay.
  std::size_t move_lightest_to_back(std::size_t left) {
    std::vector<std::size_t> slots(
        std::size_t{*std::max_element(degree_.begin(), degree_.begin() + static_cast<std::ptrdiff_t>(left))} + 1);
    for (std::size_t i = 0; i < left; ++i) ++slots[degree_[i]];
    std::size_t taken = 0;
    Vertex bound = 0;
    for (; taken * 8 < left; ++bound) slots[bound] = taken += slots[bound];

    std::vector<Vertex> lightest(taken);
    std::size_t kept = 0;
    for (std::size_t i = 0; i < left; ++i) {
      if (degree_[i] < bound) {
        lightest[--slots[degree_[i]]] = order_[i];
      } else {
        order_[kept] = order_[i];
        degree_[kept++] = degree_[i];
      }
    }
    std::ranges::reverse_copy(lightest, order_.begin() + static_cast<std::ptrdiff_t>(kept));
    return kept;
  }

  void update_degrees(std::size_t kept, std::size_t left) {
    for (std::size_t i = kept; i < left; ++i) {
      if (i + 16 < left) {
        __builtin_prefetch(&graph_.offsets()[order_[i + 16]]);
        __builtin_prefetch(graph_.neighbours(order_[i + 8]).data());
      }
      for (const Vertex x : graph_.neighbours(order_[i])) ++lost_[x];
    }
    for (std::size_t i = 0; i < kept; ++i) degree_[i] -= std::exchange(lost_[order_[i]], 0);
  }

  Context& context_;
  const Graph& graph_;
  std::span<Vertex> order_;     // the vertices that are left, then the peeled ones
  std::vector<Vertex> degree_;  // by position in `order_`
  std::vector<Vertex> lost_;    // by vertex: the neighbours that were peeled in this round
};

/// Each rank renumbers and sorts the lists that hold its share of the edges.
Graph reordered_together(Cluster& cluster, const Graph& graph, std::span<const Vertex> order,
                         std::span<const Vertex> position) {
  const auto host_offsets =
      prefix_sums_on_hosts(cluster, order.size(), [&](std::size_t v) { return graph.degree(order[v]); });
  const HostArray<Vertex> host_targets(cluster, graph.targets().size());
  const std::span<const std::uint64_t> offsets = host_offsets.values();
  const std::span<Vertex> targets = host_targets.values();
  const auto first_vertex_from = [&](std::size_t entry) {
    return static_cast<std::size_t>(std::ranges::lower_bound(offsets, entry) - offsets.begin());
  };
  std::vector<std::uint64_t> starts{0};
  for (int rank = 0; rank < cluster.size(); ++rank)
    starts.push_back(offsets[first_vertex_from(even_share(targets.size(), rank, cluster.size()).last)]);
  const Share share = cluster.share_of(targets.size());
  ListSorter sorter(order.size());
  for (std::size_t v = first_vertex_from(share.first), last = first_vertex_from(share.last); v < last; ++v) {
    if (v + 12 < order.size()) {
      __builtin_prefetch(&graph.offsets()[order[v + 12]]);
      __builtin_prefetch(graph.neighbours(order[v + 8]).data());
      for (const Vertex x : graph.neighbours(order[v + 4])) __builtin_prefetch(&position[x]);
    }
    const std::span list = targets.subspan(offsets[v], offsets[v + 1] - offsets[v]);
    std::ranges::transform(graph.neighbours(order[v]), list.begin(), [&](Vertex x) { return position[x]; });
    sorter.sort(list);
  }
  cluster.barrier();
  host_targets.memory().mirror(cluster, starts, sizeof(Vertex));
  cluster.barrier();
  return graph_over(host_offsets, host_targets);
}

/// Collective.
HostArray<Vertex> inverse_of(Cluster& cluster, const HostArray<Vertex>& order) {
  return host_array_by_leader<Vertex>(cluster, order.size(), [&](std::span<Vertex> position) {
    for (Vertex v = 0; v < order.size(); ++v) position[order[v]] = v;
  });
}

}  // namespace

HostCore core_first(Cluster& cluster, const Graph& graph) {
  const PhaseScope phase(cluster.context(), Phase::order);
  const Vertex count = graph.vertex_count();
  HostCore core;
  core.original = host_array_by_leader<Vertex>(
      cluster, count, [&](std::span<Vertex> order) { Peeling(cluster.context(), graph, order).run(); });
  core.retraction = inverse_of(cluster, core.original);
  core.graph = cluster.is_alone() ? reordered(graph, core.original, core.retraction)
                                  : reordered_together(cluster, graph, core.original, core.retraction);
  return core;
}

HostCore in_order_of_root(Cluster& cluster, const Graph& graph, std::vector<Vertex> order) {
  Subgraph ordered = cluster.is_root() ? reordered(graph, std::move(order)) : Subgraph();
  HostCore core{graph_on_hosts(cluster, ordered.graph), HostArray(std::move(ordered.original)), {}};
  share_from_root(cluster, core.original);
  core.retraction = inverse_of(cluster, core.original);
  return core;
}

Graph graph_on_hosts(Cluster& cluster, const Graph& of_root) {
  if (cluster.is_alone()) return of_root;
  const auto offsets = broadcast_to_hosts(cluster, of_root.offsets());
  return graph_over(offsets, broadcast_to_hosts(cluster, of_root.targets()));
}

}  // namespace dhom::detail
