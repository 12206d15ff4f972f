#include "verify/bars/replay.hpp"

#include <limits>
#include <map>

namespace dhom::detail::verify {

Replay::Replay(Vertex vertex_count, int max_degree, Scalar p, const std::vector<double>& births)
    : max_degree_(max_degree),
      p_(p),
      near_(vertex_count),
      components_(vertex_count),
      component_lifetimes_(vertex_count, {0, std::numeric_limits<double>::infinity()}),
      loops_(vertex_count, p),
      voids_(vertex_count, p),
      near_u_(vertex_count),
      near_v_(vertex_count),
      left_(vertex_count),
      right_(vertex_count),
      p_corners_(vertex_count),
      q_corners_(vertex_count) {
  for (Vertex v = 0; v < vertex_count; ++v) near_[v].flip(v);
  for (Vertex v = 0; v < births.size(); ++v) component_lifetimes_[v].birth = births[v];
}

void Replay::add_edge(Vertex u, Vertex v, double value, bool seeks_deaths) {
  u_ = u;
  v_ = v;
  now_ = value;
  if (const Edge names = {components_.find(u), components_.find(v)}; components_.unite(u, v)) {
    // A component is named by its least vertex, and goes on with the earlier birth.
    Lifetime& lasting = component_lifetimes_[std::min(names.first, names.second)];
    Lifetime& ending = component_lifetimes_[std::max(names.first, names.second)];
    if (ending.birth < lasting.birth) std::swap(ending.birth, lasting.birth);
    ending.death = value;
  } else if (max_degree_ > 0) {
    left_.assign(near_[u]);
    right_.assign(near_[v]);
    const std::vector<Edge> cells = bridges();
    const ClassSum edge = cells.empty() ? loops_.create(value) : along(cells[0]);
    loops_.set(u, u, v, edge);
    near_u_.assign(near_[u]);
    near_v_.assign(near_[v]);
    const bool meets_values = near_v_.meets(voids_.valued_ends(u)) || near_u_.meets(voids_.valued_ends(v));
    for (const Edge cell : cells) {
      ClassSum boundary = along(cell);
      loops_.accumulate(boundary, p_ - 1, u, u, v);
      const bool closes_void = !loops_.impose(boundary, value) && cell != cells[0] && max_degree_ > 1;
      if (closes_void) last_birth_of_void_ = value;
      if (closes_void || meets_values) extend_over(cell, closes_void ? voids_.create(value) : ClassSum{});
    }
    seeks_deaths = seeks_deaths || last_birth_of_void_ == value;
    if (seeks_deaths && meets_values) impose_diagonals();
    if (seeks_deaths && voids_.any_alive()) impose_cubes();
  }
  near_[u].flip(v);
  near_[v].flip(u);
}

std::vector<Edge> Replay::bridges() {
  std::vector<Edge> found;
  for (const Vertex index : left_.used_words()) {
    while (left_.word(index).bits != 0 && !right_.empty()) {
      const Vertex x = left_.word(index).first();
      left_.take(VertexWord::of(x));
      const std::vector<VertexWord>& words = near_[x].words();
      const auto met =
          std::find_if(words.begin(), words.end(), [&](VertexWord w) { return right_.within(w).bits != 0; });
      if (met == words.end()) continue;
      found.push_back({x, right_.within(*met).first()});
      remove_component(x);
    }
  }
  return found;
}

void Replay::remove_component(Vertex start) {
  pending_[0].assign(1, VertexWord::of(start));
  pending_[1].clear();
  // Once a side is used up there is no further component, so the rest of this one may stay.
  for (std::size_t side = 0; !(pending_[0].empty() && pending_[1].empty()) && !left_.empty() && !right_.empty();
       side = 1 - side) {
    if (pending_[side].empty()) continue;
    VertexWord& word = pending_[side].back();
    const Vertex vertex = word.first();
    word.bits &= word.bits - 1;
    if (word.bits == 0) pending_[side].pop_back();
    WorkingSet& opposite = side == 0 ? right_ : left_;
    for (const VertexWord near : near_[vertex].words()) {
      if (const VertexWord reached = opposite.take(near); reached.bits != 0) pending_[1 - side].push_back(reached);
    }
  }
}

/// f(u, x) + f(x, y) + f(y, v).
ClassSum Replay::along(Edge bridge) const {
  ClassSum sum;
  loops_.accumulate(sum, 1, u_, u_, bridge.first);
  loops_.accumulate(sum, 1, bridge.first, bridge.first, bridge.second);
  loops_.accumulate(sum, 1, bridge.second, bridge.second, v_);
  return sum;
}

/// The diagonals of u x y v agree when g(u, v, y) − g(x, u, v) is this: g(u, x, y) − g(x, y, v).
ClassSum Replay::mismatch(Vertex x, Vertex y) const {
  ClassSum sum;
  voids_.accumulate(sum, 1, u_, x, y);
  voids_.accumulate(sum, p_ - 1, x, y, v_);
  return sum;
}

/// Gives the new walks x u v and u v y of one component the values that a spanning tree forces. One constant is free.
void Replay::extend_over(Edge bridge, const ClassSum& born) {
  struct NewWalk {
    bool is_left;
    Vertex end;
    ClassSum value;
  };
  left_.assign(near_[u_]);
  right_.assign(near_[v_]);
  left_.take(VertexWord::of(bridge.first));
  std::vector<NewWalk> walks{{true, bridge.first, {}}};
  for (std::size_t i = 0; i < walks.size(); ++i) {
    const NewWalk from = walks[i];
    for (const VertexWord near : near_[from.end].words()) {
      (from.is_left ? right_ : left_).take(near).for_each([&](Vertex end) {
        ClassSum value = from.value;
        add_multiple(value, from.is_left ? mismatch(from.end, end) : mismatch(end, from.end), from.is_left ? 1 : p_ - 1,
                     p_);
        walks.push_back({!from.is_left, end, std::move(value)});
      });
    }
  }
  // The constant makes the commonest value zero, which keeps the supports small.
  std::map<ClassSum, std::size_t> counts;
  for (const NewWalk& walk : walks) ++counts[walk.value];
  const auto is_rarer = [](const auto& one, const auto& other) { return one.second < other.second; };
  ClassSum constant = born;
  add_multiple(constant, std::max_element(counts.begin(), counts.end(), is_rarer)->first, p_ - 1, p_);
  for (NewWalk& walk : walks) {
    add_multiple(walk.value, constant, 1, p_);
    // The walks u u v and u v v are both the edge, and the tree gives them one value.
    if (walk.is_left) voids_.set(walk.end, u_, v_, walk.value);
    if (!walk.is_left && walk.end != v_) voids_.set(u_, v_, walk.end, walk.value);
  }
}

void Replay::impose_diagonals() {
  left_.assign(voids_.valued_ends(u_));
  near_[u_].for_each([&](Vertex x) {
    const bool has_value = voids_.valued_ends(v_).contains(x);
    for (const VertexWord near : near_[x].words()) {
      near_v_.within(has_value ? near : left_.within(near)).for_each([&](Vertex y) {
        ClassSum relation = mismatch(x, y);
        voids_.accumulate(relation, p_ - 1, u_, v_, y);
        voids_.accumulate(relation, 1, x, u_, v_);
        voids_.impose(relation, now_);
      });
    }
  });
}

/// A face with a value has one across each of its diagonals. The near faces of the cube are u x y v, the far ones
/// x p q y, and the sides u x p x′ and v y q y′.
void Replay::find_corners(Vertex end, Vertex other_end, Corners& corners) const {
  for (WorkingSet* set : {&corners.reached, &corners.reached_twice, &corners.by_near_face, &corners.by_far_face})
    set->clear();
  corners.by_side_face.assign(voids_.valued_ends(end));
  near_[end].for_each([&](Vertex x) {
    for (const VertexWord near : near_[x].words()) {
      corners.reached_twice.add(corners.reached.within(near));
      corners.reached.add(near);
    }
    if (voids_.valued_ends(other_end).contains(x)) corners.by_near_face.add(near_[x]);
  });
  near_[other_end].for_each([&](Vertex y) { corners.by_far_face.add(voids_.valued_ends(y)); });
}

void Replay::impose_cubes() {
  find_corners(u_, v_, p_corners_);
  find_corners(v_, u_, q_corners_);
  for (const Vertex index : p_corners_.reached_twice.used_words()) {
    p_corners_.reached_twice.word(index).for_each([&](Vertex p) {
      const bool by_side = p_corners_.by_side_face.contains(p);
      const bool by_near = p_corners_.by_near_face.contains(p);
      const bool by_far = p_corners_.by_far_face.contains(p);
      for (const VertexWord near : near_[p].words()) {
        VertexWord wanted = q_corners_.reached_twice.within(near);
        if (!by_side) {
          wanted.bits = q_corners_.by_side_face.within(wanted).bits |
                        (by_near ? q_corners_.by_near_face.within(wanted).bits : 0) |
                        (by_far ? q_corners_.by_far_face.within(wanted).bits : 0);
        }
        wanted.for_each([&](Vertex q) { impose_cubes_to(p, q); });
      }
    });
  }
}

/// A cube is two ways to move the walk u x p q to u v y q, by way of u x y q. Two whose edges xy share an end differ
/// by shapes that are imposed already.
void Replay::impose_cubes_to(Vertex p, Vertex q) {
  if (!voids_.any_alive()) return;
  left_.assign_common(near_[p], near_u_);
  right_.assign_common(near_[q], near_v_);
  const auto add_move = [&](ClassSum& sum, Edge way, Scalar plus) {
    const Scalar minus = p_ - plus;
    const Vertex x = way.first;
    const Vertex y = way.second;
    voids_.accumulate(sum, plus, u_, x, p);
    voids_.accumulate(sum, plus, x, y, q);
    voids_.accumulate(sum, minus, x, p, q);
    voids_.accumulate(sum, plus, u_, v_, y);
    voids_.accumulate(sum, minus, u_, x, y);
    voids_.accumulate(sum, minus, v_, y, q);
  };
  const std::vector<Edge> ways = bridges();
  for (std::size_t i = 1; i < ways.size(); ++i) {
    ClassSum boundary;
    add_move(boundary, ways[0], 1);
    add_move(boundary, ways[i], p_ - 1);
    voids_.impose(boundary, now_);
  }
}

ClassSum Replay::class_of(const Chain& cycle, int degree) {
  ClassSum sum;
  for (const auto& [cell, coefficient] : cycle) {
    const auto [a, b, c, d] = padded<Polygon>(cell);
    if (degree == 0) add_multiple(sum, {{components_.find(a), 1}}, coefficient, p_);
    if (degree == 1) loops_.accumulate(sum, coefficient, a, a, b);
    if (degree < 2) continue;
    voids_.accumulate(sum, coefficient, a, b, c);
    voids_.accumulate(sum, p_ - coefficient, a, d == no_vertex ? c : d, c);
  }
  return sum;
}

std::vector<Lifetime> Replay::lifetimes(int degree) const {
  return degree == 0 ? component_lifetimes_ : (degree == 1 ? loops_ : voids_).lifetimes();
}

}  // namespace dhom::detail::verify
