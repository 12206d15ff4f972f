#include "persistence/links/edge_link.hpp"

#include <algorithm>
#include <numeric>

namespace dhom::detail::barcodes {

struct EdgeLinkKernel {
  static void span(EdgeLink& link) { link.span_link(); }
};

namespace {

constexpr EdgeLink::Node not_on_side = no_member;
constexpr EdgeLink::Node not_numbered = no_member - 1;

DHOM_SET_KERNEL std::exception_ptr cloned_span(EdgeLink& link) {
  return exception_of([&] { EdgeLinkKernel::span(link); });
}

}  // namespace

EdgeLink::EdgeLink(const GrowingGraph& graph, std::size_t hub_candidates)
    : graph_(graph),
      hub_candidates_(hub_candidates),
      rows_(graph.has_rows() ? &graph.rows() : &own_rows_),
      marks_(graph.vertex_map<FarMark>()) {
  if (graph.has_rows()) {
    vertices_.resize(graph.vertex_count());
    std::iota(vertices_.begin(), vertices_.end(), 0U);
    sets_.reset(set_count, algebra().chunks);
  }
}

[[gnu::noinline]] void EdgeLink::open(Vertex u, Vertex v, bool shuns_recent) {
  shuns_recent_ = shuns_recent;
  ends_ = {u, v};
  roots_.clear();
  outer_nodes_.clear();
  if (graph_.has_rows() || copy_from_lists()) throw_if_any(cloned_span(*this));
}

/// Of the first neighbours of the other end that lie in `among`, the one with most neighbours in the link.
EdgeLink::Node EdgeLink::best_hub(std::size_t side, const Chunk* among) const {
  const SetAlgebra sets = algebra();
  Node best = no_member;
  std::uint32_t best_count = 0;
  std::size_t tried = 0;
  for (const Vertex w : graph_.near_neighbours(ends_[1 - side])) {
    if (!has(among, w)) continue;
    if (shuns_recent_ && (graph_.is_recent(ends_[side], w) || (side == 1 && graph_.is_recent(hubs_[0], w)))) continue;
    const std::uint32_t count = sets.count(row(w), row(ends_[1 - side]));
    if (count > best_count) {
      best = w;
      best_count = count;
    }
    if (++tried == hub_candidates_) break;
  }
  return best;
}

bool EdgeLink::choose_hubs_in_rows() {
  const SetAlgebra sets = algebra();
  for (std::size_t side = 0; side < 2; ++side) sets.assign(sets_[rest_set + side], row(ends_[side]));
  hubs_[0] = best_hub(0, row(ends_[0]));
  if (hubs_[0] == no_member) hubs_[0] = sets.first(row(ends_[0]), row(ends_[1]));
  if (hubs_[0] == no_member)
    hubs_[0] = sets.find([&](Node x) { return sets.any(row(x), row(ends_[1])); }, row(ends_[0]));
  if (hubs_[0] == no_member) return false;
  sets.assign(sets_[inner_set + 1], row(hubs_[0]), row(ends_[1]));
  hubs_[1] = best_hub(1, inner(1));
  if (hubs_[1] == no_member) hubs_[1] = sets.first(inner(1));
  return true;
}

/// Walks two steps from the end of `side`. No step scans a list much longer than the one that it looks for, so a
/// vertex of high degree costs little.
void EdgeLink::list_paths(std::size_t side) {
  constexpr std::size_t scans_per_lookup = 16;
  const Vertex far_end = ends_[1 - side];
  const std::span near = graph_.neighbours(ends_[side]);
  const std::span far = graph_.neighbours(far_end);
  const bool is_marked = far.size() <= scans_per_lookup * near.size() * near.size();
  for (const Vertex z : is_marked ? far : far.first(0)) marks_[z].node = not_numbered;
  for (const Vertex w : near) __builtin_prefetch(graph_.neighbours(w).data());
  const auto number = [&](Vertex z) {
    vertices_.push_back(z);
    return static_cast<Node>(vertices_.size() - 1);
  };
  for (const Vertex w : near) {
    Node node = no_member;
    const auto add_path = [&](Vertex z) {
      if (node == no_member) node = number(w);
      if (marks_[z].node >= not_numbered) marks_[z].node = number(z);
      paths_.push_back(side == 0 ? std::array{node, marks_[z].node} : std::array{marks_[z].node, node});
    };
    if (graph_.neighbours(w).size() > (is_marked ? scans_per_lookup : 1) * far.size()) {
      for (const Vertex z : far) {
        if (graph_.are_adjacent(w, z)) add_path(z);
      }
      continue;
    }
    for (const Vertex z : graph_.neighbours(w)) {
      if (is_marked ? marks_[z].node != not_on_side : graph_.are_adjacent(far_end, z)) add_path(z);
    }
  }
  for (const Vertex z : is_marked ? far : std::span<const Vertex>(vertices_)) marks_[z].node = not_on_side;
  marks_.forget();
}

bool EdgeLink::copy_from_lists() {
  vertices_.clear();
  paths_.clear();
  list_paths(graph_.neighbours(ends_[0]).size() <= graph_.neighbours(ends_[1]).size() ? 0 : 1);
  if (paths_.empty()) return false;
  own_rows_.reset(vertices_.size(), chunks_for(vertices_.size()));
  sets_.reset(set_count, algebra().chunks);
  for (const auto& [x, y] : paths_) {
    insert(own_rows_[x], y);
    insert(own_rows_[y], x);
    insert(sets_[rest_set], x);
    insert(sets_[rest_set + 1], y);
  }
  return true;
}

void EdgeLink::place(Node node, Node parent, std::uint32_t side) {
  outer_nodes_.push_back({node, parent, side});
  erase(sets_[rest_set + side], node);
  insert(sets_[outer_set + side], node);
}

/// A breadth-first search from the outer nodes from number `first` on.
void EdgeLink::spread_from(std::size_t first) {
  const SetAlgebra sets = algebra();
  for (std::size_t next = first; next < outer_nodes_.size(); ++next) {
    const OuterNode from = outer_nodes_[next];
    const Chunk* const rest = sets_[rest_set + 1 - from.side];
    sets.for_each([&](Node node) { place(node, from.node, 1 - from.side); }, row(from.node), rest);
  }
}

void EdgeLink::span_link() {
  const SetAlgebra sets = algebra();
  if (!graph_.has_rows()) {
    for (std::size_t side = 0; side < 2; ++side) {
      std::uint32_t most = 0;
      const auto consider = [&](Node node) {
        const std::uint32_t count = sets.count(row(node));
        if (count > most) hubs_[side] = node;
        most = std::max(most, count);
      };
      sets.for_each(consider, side == 0 ? sets_[rest_set] : row(hubs_[0]));
    }
  } else if (!choose_hubs_in_rows()) {
    return;
  }
  roots_.push_back({vertex(hubs_[0]), vertex(hubs_[1])});
  for (std::size_t side = 0; side < 2; ++side) {
    sets.assign(sets_[inner_set + side], sets_[rest_set + side], row(hubs_[1 - side]));
    sets.remove(sets_[rest_set + side], inner(side));
    sets.clear(sets_[outer_set + side]);
  }
  // Each step starts from the smaller of its two sets.
  const auto hang_on = [&](const Chunk* parents, std::uint32_t side) {
    const auto find_parent = [&](Node node) {
      if (sets.any(row(node), parents)) place(node, sets.first(row(node), parents), side);
    };
    sets.for_each(find_parent, sets_[rest_set + side]);
  };
  for (std::uint32_t side = 0; side < 2; ++side) {
    const Chunk* const rest = sets_[rest_set + side];
    const auto adopt = [&](Node parent) {
      sets.for_each([&](Node node) { place(node, parent, side); }, row(parent), rest);
    };
    if (sets.count(inner(1 - side)) < sets.count(rest)) {
      sets.for_each(adopt, inner(1 - side));
      continue;
    }
    // Wedges from an end to a vertex near it seldom have a value, so those are the cheapest parents.
    constexpr std::size_t most_near_parents = 8;
    std::size_t tried = 0;
    for (const Vertex w : graph_.has_rows() ? graph_.near_neighbours(ends_[side]) : std::span<const Vertex>()) {
      if (w == hubs_[1 - side] || !has(inner(1 - side), w)) continue;
      if (sets.any(row(w), rest)) adopt(w);
      if (++tried == most_near_parents) break;
    }
    hang_on(inner(1 - side), side);
  }
  const std::size_t on_inner = outer_nodes_.size();
  const bool is_rest_smaller = sets.count(sets_[rest_set]) + sets.count(sets_[rest_set + 1]) < on_inner;
  for (std::uint32_t side = 0; is_rest_smaller && side < 2; ++side) hang_on(outer(1 - side), side);
  spread_from(is_rest_smaller ? on_inner : 0);
  first_component_size_ = outer_nodes_.size() + sets.count(inner(0)) + sets.count(inner(1));
  const auto start_component = [&](Node x) {
    if (!has(sets_[rest_set], x) || !sets.any(row(x), sets_[rest_set + 1])) return;
    const std::size_t first = outer_nodes_.size();
    place(x, no_member, 0);
    spread_from(first);
    roots_.push_back({vertex(x), vertex(outer_nodes_[first + 1].node)});
  };
  sets.for_each(start_component, sets_[rest_set]);
  for (std::size_t side = 0; side < 2; ++side) {
    sets.assign(sets_[node_set + side], inner(side));
    sets.unite(sets_[node_set + side], outer(side));
  }
}

}  // namespace dhom::detail::barcodes
