#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "persistence/links/growing_graph.hpp"
#include "support/flat_map.hpp"

namespace dhom::detail::barcodes {

/// For the ends of each early edge, the centres of their wedges that have a value. A link's hub is nearly always the
/// other end of such an edge, so this saves a look at every inner node. Only for a graph with bit rows.
class NearWedges {
 public:
  NearWedges(const GrowingGraph& graph, std::span<const ValuedEdge> edges) {
    constexpr std::size_t edges_per_vertex = 16;
    if (!graph.has_rows()) return;
    is_near_.reset(graph.vertex_count(), graph.rows().algebra().chunks);
    for (const ValuedEdge& edge : edges.first(std::min(edges.size(), edges_per_vertex * graph.vertex_count()))) {
      insert(is_near_[edge.first], edge.second);
      insert(is_near_[edge.second], edge.first);
    }
  }

  [[nodiscard]] bool covers(Vertex a, Vertex b) const { return is_near_.algebra().chunks > 0 && has(is_near_[a], b); }
  void add(Vertex a, Vertex centre, Vertex b) {
    if (!covers(a, b)) return;
    std::size_t& last = last_of_pair_[pair_key(a, b)];
    centres_.push_back({centre, last});
    last = centres_.size();
  }
  template <class Visit>
  void for_each_centre(Vertex a, Vertex b, Visit&& visit) const {
    const std::size_t* const last = last_of_pair_.find(pair_key(a, b));
    for (std::size_t at = last == nullptr ? 0 : *last; at != 0; at = centres_[at - 1].before)
      visit(centres_[at - 1].centre);
  }
  void clear() {
    if (!centres_.empty()) last_of_pair_ = FlatMap<std::size_t>();
    centres_.clear();
  }

 private:
  struct Listed {
    Vertex centre;
    std::size_t before;  ///< counted from 1, and 0 for none
  };

  BitRows is_near_;
  FlatMap<std::size_t> last_of_pair_;
  std::vector<Listed> centres_;
};

}  // namespace dhom::detail::barcodes
