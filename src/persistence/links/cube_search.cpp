#include "persistence/links/cube_search.hpp"

#include <algorithm>

namespace dhom::detail::barcodes {

struct CubeSearchKernel {
  static void search(CubeSearch& search) { search.search(); }
};

namespace {

DHOM_SET_KERNEL std::exception_ptr cloned_search(CubeSearch& search) {
  return exception_of([&] { CubeSearchKernel::search(search); });
}

/// Calls `test` on the common neighbours of two vertices until it holds.
template <class Test>
void find_common_neighbour(const GrowingGraph& graph, Vertex a, Vertex b, Test&& test) {
  if (graph.neighbours(b).size() < graph.neighbours(a).size()) std::swap(a, b);
  for (const Vertex w : graph.neighbours(a)) {
    if (test(w, [&] { return graph.are_adjacent(b, w); })) return;
  }
}

}  // namespace

CubeSearch::CubeSearch(const GrowingGraph& graph, const EdgeLink& link, const LivePairs& live)
    : graph_(graph),
      link_(link),
      live_(live),
      sieve_(graph, link),
      q_of_(graph.has_rows() ? 0 : graph.vertex_count(), no_vertex) {}

[[gnu::noinline]] std::span<const EdgeCube> CubeSearch::run(bool knows_live_pairs) {
  joins_wanted_ = 0;
  skips_dead_cubes_ = knows_live_pairs;
  if (sieve_.suits_link()) {
    cubes_.clear();
    work_ += sieve_.add_cubes(cubes_);
  } else {
    start();
  }
  return cubes_;
}

bool CubeSearch::finds_joins(std::size_t count) {
  joins_wanted_ = count;
  skips_dead_cubes_ = false;
  joined_.reset(link_.roots().size());
  component_of_.resize(std::max(component_of_.size(), link_.node_limit()));
  std::uint32_t component = 0;
  for (const auto& [node, parent, side] : link_.outer_nodes()) {
    component += parent == no_member ? 1 : 0;
    if (side == 1) component_of_[node] = component;
  }
  start();
  return cubes_.size() == count;
}

void CubeSearch::start() {
  cubes_.clear();
  if (link_.outer_nodes().empty()) return;
  sets_.reshape(set_count, link_.algebra().chunks);
  far_.reshape(link_.node_limit(), link_.algebra().chunks);
  throw_if_any(cloned_search(*this));
}

/// Sets `far_nodes` to the unseen nodes that are far from this one, and says whether there are any.
bool CubeSearch::find_far_nodes(Node node, std::size_t side) {
  const SetAlgebra sets = link_.algebra();
  Chunk* const far = sets_[far_nodes];
  sets.assign(far, sets_[unseen]);
  const auto leaves_none = [&](Node between) {
    ++work_;
    return !sets.remove(far, link_.row(between));
  };
  return sets.find(leaves_none, link_.row(node), link_.nodes(1 - side)) == no_member;
}

bool CubeSearch::pair_side_of_u() {
  const SetAlgebra sets = link_.algebra();
  sets.assign(sets_[unseen], link_.nodes(0));
  sets.clear(sets_[far_ends]);
  const auto row_of = [&](Node x) {
    if (!has(sets_[far_ends], x)) sets.clear(far_[x]);
    insert(sets_[far_ends], x);
    return far_[x];
  };
  for (const EdgeLink::OuterNode& outer : link_.outer_nodes()) {
    if (outer.side != 0) continue;
    erase(sets_[unseen], outer.node);
    if (!find_far_nodes(outer.node, 0)) continue;
    sets.unite(row_of(outer.node), sets_[far_nodes]);
    sets.for_each([&](Node other) { insert(row_of(other), outer.node); }, sets_[far_nodes]);
  }
  return sets.any(sets_[far_ends]);
}

void CubeSearch::search() {
  const SetAlgebra sets = link_.algebra();
  if (!sets.any(link_.outer(1)) || !pair_side_of_u()) return;
  sets.assign(sets_[unseen], link_.nodes(1));
  for (const EdgeLink::OuterNode& outer : link_.outer_nodes()) {
    if (outer.side != 1) continue;
    const Node y = outer.node;
    erase(sets_[unseen], y);
    if (!sets.any(link_.row(y), sets_[far_ends]) || !find_far_nodes(y, 1)) continue;
    sets.clear(sets_[partners]);
    sets.for_each([&](Node x) { sets.unite(sets_[partners], far_[x]); }, link_.row(y), sets_[far_ends]);
    sets.for_each([&](Node other_y) { close(y, other_y); }, sets_[far_nodes]);
    if (joins_wanted_ != 0 && cubes_.size() == joins_wanted_) return;
  }
}

/// Lists the cubes of a far pair on side 1. A search for joins keeps one cube for each.
void CubeSearch::close(Node y, Node other_y) {
  ++work_;
  if (!link_.algebra().assign(sets_[far_partners], sets_[partners], link_.row(other_y))) return;
  const auto component = [&](Node node) { return joined_.find(has(link_.inner(1), node) ? 0 : component_of_[node]); };
  if (joins_wanted_ != 0 && component(y) == component(other_y)) return;
  const std::size_t before = cubes_.size();
  graph_.has_rows() ? close_in_rows(y, other_y) : close_in_lists(y, other_y);
  if (joins_wanted_ == 0 || cubes_.size() == before) return;
  cubes_.resize(before + 1);
  joined_.unite(component(y), component(other_y));
}

void CubeSearch::close_in_rows(Node y, Node other_y) {
  const SetAlgebra sets = link_.algebra();
  const BitRows& rows = graph_.rows();
  const Vertex u = link_.end(0);
  Chunk* const open_ps = sets_[ps];
  work_ += 8;
  sets.assign(sets_[qs], rows[y], rows[other_y]);
  erase(sets_[qs], link_.end(1));
  sets.clear(open_ps);
  sets.for_each([&](Vertex q) { sets.unite(open_ps, rows[q]); }, sets_[qs]);
  if (skips_dead_cubes_ && !live_.contains(u, y) && !live_.contains(u, other_y) && !live_.contains(y, other_y)) {
    for (std::size_t i = 0; i < sets.chunks; ++i) {
      open_ps[i].bits &= live_.row(u)[i].bits | live_.row(y)[i].bits | live_.row(other_y)[i].bits;
    }
  }
  if (!sets.any(open_ps)) return;
  const auto try_other_x = [&](Node other_x) {
    if (!sets.any(rows[other_x], open_ps)) return;
    const auto try_x = [&](Node x) {
      ++work_;
      if (!sets.any(rows[x], rows[other_x], open_ps)) return;
      const Vertex p = sets.first(rows[x], rows[other_x], open_ps);
      cubes_.push_back({{x, other_x}, {y, other_y}, p, sets.first(rows[p], sets_[qs])});
      sets.remove(open_ps, rows[x], rows[other_x]);
    };
    sets.for_each(try_x, far_[other_x], rows[y]);
  };
  sets.for_each(try_other_x, sets_[far_partners]);
}

[[gnu::noinline]] void CubeSearch::close_in_lists(Node y, Node other_y) {
  const SetAlgebra sets = link_.algebra();
  find_common_neighbour(graph_, link_.vertex(y), link_.vertex(other_y), [&](Vertex q, auto&& is_common) {
    if (q == link_.end(1) || !is_common()) return false;
    for (const Vertex p : graph_.neighbours(q)) {
      if (q_of_[p] == no_vertex) reached_.push_back(p);
      q_of_[p] = q;
    }
    return false;
  });
  work_ += 16 + reached_.size();
  if (reached_.empty()) return;
  const auto try_other_x = [&](Node other_x) {
    const auto try_x = [&](Node x) {
      work_ += 8;
      find_common_neighbour(graph_, link_.vertex(x), link_.vertex(other_x), [&](Vertex p, auto&& is_common) {
        if (q_of_[p] == no_vertex || !is_common()) return false;
        cubes_.push_back({{x, other_x}, {y, other_y}, p, q_of_[p]});
        return true;
      });
    };
    sets.for_each(try_x, far_[other_x], link_.row(y));
  };
  sets.for_each(try_other_x, sets_[far_partners]);
  for (const Vertex p : reached_) q_of_[p] = no_vertex;
  reached_.clear();
}

}  // namespace dhom::detail::barcodes
