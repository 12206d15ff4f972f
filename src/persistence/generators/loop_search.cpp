#include "persistence/generators/loop_search.hpp"

#include <array>
#include <limits>

#include "support/narrow.hpp"

namespace dhom::detail::barcodes {

TaggedLoopSearch::TaggedLoopSearch(const BarcodeJob& job, std::span<const Role> roles, Cycles& cycles)
    : job_(job), roles_(roles), cycles_(cycles), field_(job.options.field), plain_places_(job.vertex_count, never) {}

/// False if it first needs the tags of earlier edges, which it lists.
bool TaggedLoopSearch::try_to_tag(std::uint32_t edge) {
  const std::size_t waiting = untagged_.size();
  Tag sum;
  const auto add = [&](std::uint32_t other, Scalar factor) {
    ++work_;
    const Tag* tag = edge_tags_.find(other);
    if (tag == nullptr) return untagged_.push_back(other);
    if (!tag->is_zero()) sum = field_.add(sum, factor == 1 ? *tag : field_.scale(*tag, factor));
  };
  const EdgeHistory::Detour detour = cycles_.history().detour_of(edge);
  if (detour.path.x != no_vertex) {
    for (const auto& [side, is_along] : detour.sides) {
      if (side != never) add(side, is_along ? 1 : field_.negate(1));
    }
  } else if (const EdgeSum* rest = cycles_.rest_of(edge, class_edges_)) {
    for (const SymbolTerm& term : *rest) add(term.symbol, field_.negate(term.coefficient));
  } else if (roles_[cycles_.history().first_cell_from(edge)] == Role::starts_loop) {
    sum = field_.random_lanes(Random(1, edge));
  }
  if (untagged_.size() > waiting) return false;
  edge_tags_[edge] = sum;
  return true;
}

TaggedLoopSearch::Tag TaggedLoopSearch::tag_of(std::uint32_t edge) {
  if (const Tag* known = edge_tags_.find(edge)) return *known;
  untagged_.assign(1, edge);
  while (!untagged_.empty()) {
    if (edge_tags_.find(untagged_.back()) != nullptr || try_to_tag(untagged_.back())) untagged_.pop_back();
  }
  return edge_tags_[edge];
}

std::uint32_t& TaggedLoopSearch::place_of(Vertex vertex, const Tag& tag) {
  if (class_edges_ == 0 || tag.is_zero()) return plain_places_[vertex];
  return *tagged_places_.try_emplace(mix(tag.hash() + vertex) >> 1, never).first;
}

bool TaggedLoopSearch::widen(std::uint32_t side, std::uint32_t closing_edge, const Bounds& bounds, std::uint32_t& met) {
  const std::size_t first_new = nodes_.size();
  for (std::size_t at = fronts_[side].first; at < fronts_[side].second && work_ < bounds.work; ++at) {
    const Vertex from = nodes_[at].vertex;
    for (const EdgeHistory::Arc arc : cycles_.history().arcs(from)) {
      if (arc.edge >= bounds.edge_count) break;
      if (arc.edge == closing_edge) continue;
      ++work_;
      Tag tag;
      if (class_edges_ != 0) {
        const Tag step = tag_of(arc.edge);
        tag = job_.edges[arc.edge].first == from ? field_.add(node_tags_[at], step)
                                                 : field_.subtract(node_tags_[at], step);
      }
      std::uint32_t& place = place_of(arc.to, tag);
      const bool is_new = place == never;
      // The tags are compared as well, since a place is found by their hash.
      if (!is_new && (nodes_[place].side == side || (class_edges_ != 0 && node_tags_[place] != tag))) continue;
      nodes_.push_back({arc.to, static_cast<std::uint32_t>(at), arc.edge, side});
      if (class_edges_ != 0) node_tags_.push_back(tag);
      if (!is_new) {
        met = place;
        return true;
      }
      place = narrow<std::uint32_t>(nodes_.size() - 1);
    }
  }
  fronts_[side] = {first_new, nodes_.size()};
  return false;
}

/// The walk leads away from the start of side 0, and towards that of side 1.
void TaggedLoopSearch::add_way_back(std::uint32_t node, EdgeSum& walk) const {
  for (; nodes_[node].parent != never; node = nodes_[node].parent) {
    const bool leads_out = job_.edges[nodes_[node].edge].second == nodes_[node].vertex;
    walk.push_back({nodes_[node].edge, leads_out == (nodes_[node].side == 0) ? 1 : field_.negate(1)});
  }
}

EdgeSum TaggedLoopSearch::search(std::uint32_t edge, const Tag& start, const Tag& goal, const Bounds& bounds) {
  const ValuedEdge& ends = job_.edges[edge];
  nodes_ = {{ends.second, never, edge, 0}, {ends.first, never, edge, 1}};
  node_tags_ = {start, goal};
  place_of(ends.second, start) = 0;
  place_of(ends.first, goal) = 1;
  fronts_ = {{{0, 1}, {1, 2}}};
  EdgeSum walk;
  for (std::size_t length = 2; length < bounds.length && work_ < bounds.work && walk.empty(); ++length) {
    const std::array sizes = {fronts_[0].second - fronts_[0].first, fronts_[1].second - fronts_[1].first};
    if (sizes[0] == 0 || sizes[1] == 0) break;
    std::uint32_t met = never;
    if (!widen(sizes[0] <= sizes[1] ? 0 : 1, edge, bounds, met)) continue;
    walk.push_back({edge, 1});
    add_way_back(narrow<std::uint32_t>(nodes_.size() - 1), walk);
    add_way_back(met, walk);
  }
  for (const Node& node : nodes_) plain_places_[node.vertex] = never;
  return walk;
}

EdgeSum TaggedLoopSearch::shortest(std::uint32_t edge) {
  work_ = class_edges_ = 0;
  return search(edge, {}, {},
                {edge, std::numeric_limits<std::size_t>::max(), std::numeric_limits<std::uint64_t>::max()});
}

EdgeSum TaggedLoopSearch::shortest_like(std::uint32_t edge, const EdgeSum& cycle, std::uint32_t class_edges,
                                        const Bounds& bounds) {
  class_edges_ = class_edges;
  edge_tags_ = FlatMap<Tag>();
  tagged_places_ = FlatMap<std::uint32_t>();
  Tag goal;
  for (const SymbolTerm& term : cycle) goal = field_.add(goal, field_.scale(tag_of(term.symbol), term.coefficient));
  const Tag start = tag_of(edge);
  work_ = 0;
  return search(edge, start, goal, bounds);
}

}  // namespace dhom::detail::barcodes
