#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "persistence/links/bit_rows.hpp"
#include "persistence/links/growing_graph.hpp"

namespace dhom::detail::barcodes {

/// A quick test that the link of a new edge uv has exactly one component, as nearly all have.
///
/// The common neighbours of u and v, and all nodes adjacent to one, lie in one component. So any other component has an
/// edge between the nodes that remain. A neighbour of u that is adjacent to most of N[u] leaves few of those. In
/// many dimensions more remain, and the first component is spread to them a row at a time.
class LinkCover {
 public:
  explicit LinkCover(const GrowingGraph& graph);

  /// False if it cannot tell.
  bool is_connected(Vertex u, Vertex v);
  /// For an edge that comes soon. A large graph's rows do not fit the cache.
  [[gnu::always_inline]] void prefetch(Vertex u, Vertex v) const {
    const std::size_t chunks = graph_.rows().algebra().chunks;
    for (std::size_t i = 0; chunks > 4 && i < chunks; i += 2) {
      for (const Vertex w : {u, v, deputies_[u].vertices[0], deputies_[v].vertices[0]}) {
        __builtin_prefetch(graph_.rows()[w] + i);
      }
    }
  }

 private:
  friend struct LinkCoverKernel;
  /// The neighbours of a vertex that had most of its other neighbours when they were chosen, the best first.
  struct Deputies {
    std::array<Vertex, 7> vertices{};
    std::uint32_t uses_left = 0;
  };

  inline bool cover_in_rows(Vertex u, Vertex v);
  inline bool spreads_to_rest(Vertex u, Vertex v);
  template <class Marks>
  bool cover_in_lists(Vertex u, Vertex v, Marks marks);
  inline void choose_deputies(Vertex v);
  /// `no_member` if the two have no common neighbour.
  inline Vertex common_neighbour_near(Vertex v, Vertex other);

  const GrowingGraph& graph_;
  BitRows rest_;
  std::vector<Deputies> deputies_;
  VertexMap<std::uint8_t> marks_;  ///< for a graph without bit rows
};

}  // namespace dhom::detail::barcodes
