#include "cellular/forest.hpp"

#include "support/union_find.hpp"

// Each vertex's first edge is in the forest, since the vertex is new then. Those edges make a few trees, and only an
// edge between two of them has to be thought about.
namespace dhom::detail {
namespace {

struct Bridge {
  std::uint64_t edge;
  Vertex one_tree;
  Vertex other_tree;
};

/// Those of this rank's share of the edges that close no cycle with its earlier ones.
std::vector<Bridge> own_bridges(const Cluster& cluster, const AnchoredGraph& graph, std::span<const Vertex> tree_of,
                                Vertex tree_count) {
  std::vector<Bridge> bridges;
  const Share share = cluster.share_of(graph.graph().edge_count());
  if (tree_count < 2 || share.first == share.last) return bridges;
  UnionFind trees(tree_count);
  for (Vertex v = graph.later_end(share.first), last = graph.later_end(share.last - 1); v <= last; ++v) {
    std::uint64_t edge = graph.edge_number(graph.spoke_row(v, 0));
    for (const Vertex x : graph.earlier(v)) {
      if (tree_of[x] != tree_of[v] && trees.unite(tree_of[x], tree_of[v]))
        bridges.push_back({edge, tree_of[x], tree_of[v]});
      ++edge;
    }
  }
  return bridges;
}

}  // namespace

SpanningForest::SpanningForest(Cluster& cluster, const AnchoredGraph& graph) {
  const Vertex count = graph.vertex_count();
  const auto tree_of = host_array_of<Vertex>(cluster, count, [&](std::size_t v) {
    const auto earlier = graph.earlier(static_cast<Vertex>(v));
    return earlier.empty() ? no_vertex : earlier[0];
  });
  Vertex tree_count = 0;
  for (Vertex v = 0; tree_of.sharers().is_leader() && v < count; ++v) {
    if (graph.degree(v) > 0) tree_of[v] = tree_of[v] == no_vertex ? tree_count++ : tree_of[tree_of[v]];
  }
  tree_count = static_cast<Vertex>(cluster.max(tree_count));
  // Neighbouring ranks may both list the edges of one vertex. The second copy closes a cycle.
  std::vector<Bridge> bridges = cluster.gather(own_bridges(cluster, graph, tree_of, tree_count)).values;
  UnionFind trees(cluster.is_root() ? tree_count : 0);
  std::erase_if(bridges, [&](const Bridge& bridge) { return !trees.unite(bridge.one_tree, bridge.other_tree); });
  const HostArray<Bridge> chosen = broadcast_to_hosts<Bridge>(cluster, bridges);
  const auto fill = [&](std::span<std::uint64_t> bits) {
    const auto take = [&](std::uint64_t edge) {
      bits[edge / 64] |= std::uint64_t{1} << (edge % 64);
      ++edge_count_;
    };
    for (Vertex v = 0; v < count; ++v) {
      if (!graph.earlier(v).empty()) take(graph.edge_number(graph.spoke_row(v, 0)));
    }
    for (const Bridge& bridge : chosen) take(bridge.edge);
  };
  bits_ = host_array_by_leader<std::uint64_t>(cluster, graph.graph().edge_count() / 64 + 1, fill);
  edge_count_ = cluster.max(edge_count_);
}

}  // namespace dhom::detail
