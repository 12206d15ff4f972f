#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include "cellular/anchored_graph.hpp"
#include "cellular/forest.hpp"
#include "cluster/host_array.hpp"
#include "graph/chains.hpp"
#include "graph/vertex_map.hpp"

namespace dhom::detail {

/// Short 1-cycles through given edges, whose other edges are not barred.
class LoopSearch {
 public:
  /// Collective. One rank of each host asks for the barred edges, by their numbers.
  LoopSearch(Cluster& cluster, const AnchoredGraph& graph, const std::function<std::vector<bool>()>& barred_edges);
  /// Collective. Only the forest is not barred.
  LoopSearch(Cluster& cluster, const AnchoredGraph& graph, const SpanningForest& forest);

  /// The step from `from` to `to`, and a way back; there must be one. It is a shortest if a search from both ends finds
  /// one within `steps_left`, which it counts down. Otherwise it runs along a breadth-first tree.
  Chain loop_through(Vertex from, Vertex to, std::int64_t& steps_left);
  /// Always a shortest.
  Chain loop_through(Vertex from, Vertex to) {
    std::int64_t steps_left = std::numeric_limits<std::int64_t>::max();
    return loop_through(from, to, steps_left);
  }

 private:
  struct Visit {
    Vertex parent = no_vertex;
    std::uint32_t side = 0;
  };
  struct Branch {
    Vertex parent = no_vertex;
    Vertex depth = 0;
  };

  /// Each gives the vertices of the way back, from `to` to `from`. The first may give none.
  std::vector<Vertex> shortest_way(Vertex from, Vertex to, std::int64_t& steps_left);
  std::vector<Vertex> way_along_tree(Vertex from, Vertex to);
  [[nodiscard]] std::vector<Vertex> way_across(Vertex near_from, Vertex near_to);
  void grow_trees(std::span<Branch> trees) const;
  [[nodiscard]] bool is_barred(std::uint64_t place) const { return (barred_[place / 64] >> (place % 64) & 1U) != 0; }

  const Graph& graph_;
  HostArray<std::uint64_t> barred_;  // a bit for each place in the adjacency lists
  VertexMap<Visit> visits_;
  std::array<std::vector<Vertex>, 2> queues_;
  HostArray<Branch> trees_;
};

}  // namespace dhom::detail
