#include "cellular/generators/loop_search.hpp"

#include <algorithm>

#include "support/error.hpp"

namespace dhom::detail {

LoopSearch::LoopSearch(Cluster& cluster, const AnchoredGraph& graph,
                       const std::function<std::vector<bool>()>& barred_edges)
    : graph_(graph.graph()), visits_(graph.vertex_map<Visit>()) {
  barred_ = host_array_by_leader<std::uint64_t>(cluster, graph_.targets().size() / 64 + 1, [&](auto bits) {
    const std::vector<bool> is_edge_barred = barred_edges();
    std::uint64_t edge = 0;
    for (Vertex later = 0; later < graph.vertex_count(); ++later) {
      for (std::size_t spoke = 0; spoke < graph.earlier(later).size(); ++spoke) {
        if (!is_edge_barred[edge++]) continue;
        const Vertex x = graph.earlier(later)[spoke];
        for (const std::uint64_t place :
             {graph_.offsets()[later] + spoke, graph_.offsets()[x] + graph.neighbours_before(x, later).size()})
          bits[place / 64] |= std::uint64_t{1} << (place % 64);
      }
    }
  });
  trees_ = host_array_by_leader<Branch>(cluster, graph.vertex_count(), [&](auto trees) { grow_trees(trees); });
}

LoopSearch::LoopSearch(Cluster& cluster, const AnchoredGraph& graph, const SpanningForest& forest)
    : LoopSearch(cluster, graph, [&] {
        std::vector<bool> is_outside(graph.graph().edge_count());
        for (std::uint64_t edge = 0; edge < is_outside.size(); ++edge) is_outside[edge] = !forest[edge];
        return is_outside;
      }) {}

Chain LoopSearch::loop_through(Vertex from, Vertex to, std::int64_t& steps_left) {
  std::vector<Vertex> way = shortest_way(from, to, steps_left);
  if (way.empty()) way = way_along_tree(from, to);
  Chain loop;
  for (std::size_t i = 0; i < way.size(); ++i) loop.add({i == 0 ? from : way[i - 1], way[i]}, 1);
  return loop;
}

/// The side with the smaller frontier grows by a whole level, so the first meeting is on a shortest way.
std::vector<Vertex> LoopSearch::shortest_way(Vertex from, Vertex to, std::int64_t& steps_left) {
  for (const std::vector<Vertex>& queue : queues_) {
    for (const Vertex seen : queue) visits_[seen] = {};
  }
  visits_.forget();
  queues_[0].assign(1, from);
  queues_[1].assign(1, to);
  visits_[from] = {from, 0};
  visits_[to] = {to, 1};
  std::array<std::size_t, 2> done{};
  std::array<std::uint64_t, 2> frontier = {graph_.degree(from), graph_.degree(to)};
  while (true) {
    const std::uint32_t side = frontier[0] <= frontier[1] ? 0 : 1;
    std::vector<Vertex>& queue = queues_[side];
    if (done[side] == queue.size()) return {};
    frontier[side] = 0;
    for (const std::size_t end = queue.size(); done[side] < end;) {
      const Vertex u = queue[done[side]++];
      if (steps_left <= 0) return {};
      steps_left -= graph_.degree(u);
      for (std::uint64_t at = graph_.offsets()[u]; at < graph_.offsets()[u + 1]; ++at) {
        if (is_barred(at)) continue;
        const Vertex v = graph_.targets()[at];
        if (visits_[v].parent == no_vertex) {
          visits_[v] = {u, side};
          queue.push_back(v);
          frontier[side] += graph_.degree(v);
        } else if (visits_[v].side != side) {
          return side == 0 ? way_across(u, v) : way_across(v, u);
        }
      }
    }
  }
}

std::vector<Vertex> LoopSearch::way_across(Vertex near_from, Vertex near_to) {
  std::vector<Vertex> way;
  for (const Vertex start : {near_to, near_from}) {
    std::ranges::reverse(way);
    way.push_back(start);
    while (visits_[way.back()].parent != way.back()) way.push_back(visits_[way.back()].parent);
  }
  return way;
}

std::vector<Vertex> LoopSearch::way_along_tree(Vertex from, Vertex to) {
  std::vector<Vertex> way = {to};
  std::vector<Vertex> rest = {from};
  while (way.back() != rest.back()) {
    std::vector<Vertex>& deeper = trees_[way.back()].depth >= trees_[rest.back()].depth ? way : rest;
    if (trees_[deeper.back()].depth == 0) fail(ExitStatus::failure, "internal error: a 1-cycle does not close");
    deeper.push_back(trees_[deeper.back()].parent);
  }
  way.insert(way.end(), rest.rbegin() + 1, rest.rend());
  return way;
}

void LoopSearch::grow_trees(std::span<Branch> trees) const {
  std::ranges::fill(trees, Branch{});
  std::vector<Vertex> queue;
  for (Vertex root = 0; root < graph_.vertex_count(); ++root) {
    if (trees[root].parent != no_vertex) continue;
    trees[root] = {root, 0};
    queue.assign(1, root);
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const Vertex u = queue[next];
      for (std::uint64_t at = graph_.offsets()[u]; at < graph_.offsets()[u + 1]; ++at) {
        const Vertex v = graph_.targets()[at];
        if (is_barred(at) || trees[v].parent != no_vertex) continue;
        trees[v] = {u, trees[u].depth + 1};
        queue.push_back(v);
      }
    }
  }
}

}  // namespace dhom::detail
