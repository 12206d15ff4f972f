#include "persistence/wedges/edge_step.hpp"

#include <algorithm>

#include "support/invariant.hpp"

namespace dhom::detail::barcodes {

struct EdgeStepKernel {
  static void extend(EdgeStep& step, std::span<const EdgeStep::Birth> births) { step.extend(births); }
  static void list(const EdgeStep& step, std::vector<Path>& paths) { step.list_outer_paths(paths); }
  static void store(EdgeStep& step) { step.store(); }
  static bool has_values(const EdgeStep& step, Vertex u, Vertex v) {
    return step.has_live_partner(u, v) || step.has_live_partner(v, u);
  }
  /// Without `has_link`, the new values come from the table.
  static void check(EdgeStep& step, std::uint32_t edge, std::array<Vertex, 2> ends, std::span<const Path> paths,
                    std::span<const EdgeCube> cubes, bool has_link, std::vector<Relation>& relations) {
    const auto new_value = [&](std::size_t side, EdgeLink::Node node) {
      return has_link ? step.values_[side][node] : step.table_.at(node, ends[side], ends[1 - side]);
    };
    step.check(edge, ends, paths, cubes, new_value, relations);
  }
};

namespace {

DHOM_SET_KERNEL std::exception_ptr cloned_extend(EdgeStep& step, std::span<const EdgeStep::Birth> births, bool stores) {
  return exception_of([&] {
    EdgeStepKernel::extend(step, births);
    if (stores) EdgeStepKernel::store(step);
  });
}

DHOM_SET_KERNEL std::exception_ptr cloned_list(const EdgeStep& step, std::vector<Path>& paths) {
  return exception_of([&] { EdgeStepKernel::list(step, paths); });
}

DHOM_SET_KERNEL bool cloned_has_values(const EdgeStep& step, Vertex u, Vertex v) {
  return EdgeStepKernel::has_values(step, u, v);
}

DHOM_SET_KERNEL std::exception_ptr cloned_check(EdgeStep& step, std::uint32_t edge, std::array<Vertex, 2> ends,
                                                std::span<const Path> paths, std::span<const EdgeCube> cubes,
                                                bool has_link, std::vector<Relation>& relations) {
  return exception_of([&] { EdgeStepKernel::check(step, edge, ends, paths, cubes, has_link, relations); });
}

/// For the kernels, in which a copy of a vector's growth at each use would cost seconds to compile.
template <class T>
[[gnu::noinline]] void make_room(std::vector<T>& values, std::size_t size) {
  values.resize(size);
}

[[gnu::noinline]] void keep_if_news(LivingClasses& classes, const Relation& relation,
                                    std::vector<Relation>& relations) {
  if (classes.is_news(relation.values)) relations.push_back(relation);
}

}  // namespace

EdgeStep::EdgeStep(const GrowingGraph& graph, LivingClasses& classes, WedgeTable& table, std::size_t hub_candidates,
                   bool fixes_roots)
    : graph_(graph),
      classes_(classes),
      table_(table),
      fixes_roots_(fixes_roots),
      link_(graph, hub_candidates),
      cube_search_(graph, link_, table.live()) {}

bool EdgeStep::has_live_partner(Vertex of, Vertex beside) const {
  const LivePairs& live = table_.live();
  if (!live.involves(of)) return false;
  if (graph_.has_rows()) return graph_.rows().algebra().any(live.row(of), graph_.rows()[beside]);
  return std::ranges::any_of(graph_.neighbours(beside), [&](Vertex w) { return live.contains(of, w); });
}

bool EdgeStep::is_near_live_vertex(Vertex v, Vertex other) const {
  const LivePairs& live = table_.live();
  return live.involves(other) || std::ranges::any_of(graph_.neighbours(v), [&](Vertex w) { return live.involves(w); });
}

void EdgeStep::run(std::uint32_t edge, Vertex u, Vertex v, std::span<const Birth> births,
                   std::vector<Relation>* relations) {
  work_ += 16;
  const bool has_values = !births.empty() || cloned_has_values(*this, u, v);
  const bool searches =
      relations != nullptr && (has_values || (is_near_live_vertex(u, v) && is_near_live_vertex(v, u)));
  if (!has_values && !searches) return;
  open(u, v, false);
  if (link_.roots().empty()) return;
  if (has_values) throw_if_any(cloned_extend(*this, births, true));
  if (searches) {
    paths_.clear();
    if (has_values) throw_if_any(cloned_list(*this, paths_));
    throw_if_any(cloned_check(*this, edge, {u, v}, paths_, find_cubes(true), true, *relations));
  }
  forget_values();
}

bool EdgeStep::draft(Vertex u, Vertex v, std::vector<Path>& paths, std::vector<EdgeCube>& cubes) {
  open(u, v, true);
  DHOM_INVARIANT(link_.roots().size() == 1);
  classes_.freeze();
  if (cloned_has_values(*this, u, v)) throw_if_any(cloned_extend(*this, {}, false));
  const bool has_values = classes_.thaw();
  if (!has_values) forget_values();
  throw_if_any(cloned_list(*this, paths));
  const std::span found = find_cubes(false);
  cubes.insert(cubes.end(), found.begin(), found.end());
  return has_values;
}

void EdgeStep::check_draft(std::uint32_t edge, Vertex u, Vertex v, std::span<const Path> paths,
                           std::span<const EdgeCube> cubes, std::vector<Relation>& relations) {
  if (!cloned_has_values(*this, u, v)) paths = {};
  throw_if_any(cloned_check(*this, edge, {u, v}, paths, cubes, false, relations));
}

void EdgeStep::open(Vertex u, Vertex v, bool shuns_recent) {
  link_.open(u, v, shuns_recent);
  work_ += graph_.neighbours(u).size() + graph_.neighbours(v).size();
  for (std::vector<Value>& values : values_) values.resize(std::max(values.size(), link_.node_limit()));
}

std::span<const EdgeCube> EdgeStep::find_cubes(bool knows_live_pairs) {
  const std::uint64_t work_before = cube_search_.work();
  const std::span cubes = cube_search_.run(knows_live_pairs);
  work_ += cube_search_.work() - work_before;
  return cubes;
}

void EdgeStep::forget_values() {
  for (std::size_t side = 0; side < 2; ++side) {
    for (const Node node : valued_[side]) values_[side][node] = 0;
    valued_[side].clear();
  }
}

void EdgeStep::extend_to(Node node, Node parent, std::size_t side) {
  const Vertex here = link_.vertex(node);
  const Vertex there = link_.vertex(parent);
  const Value value = classes_.sum(values_[1 - side][parent], table_.at(link_.end(side), here, there),
                                   table_.at(link_.end(1 - side), there, here));
  if (value == 0) return;
  values_[side][node] = classes_.negative(value);
  valued_[side].push_back(node);
}

void EdgeStep::extend_to_inner(std::size_t side) {
  const Node hub = link_.hub(1 - side);
  const Vertex end = link_.end(side);
  const auto is_child = [&](Node node) { return has(link_.inner(side), node) && (side == 1 || node != link_.hub(0)); };
  const bool is_live = table_.live().contains(end, link_.vertex(hub));
  if (!graph_.has_rows() || values_[1 - side][hub] != 0 || (is_live && !table_.near().covers(end, hub))) {
    const auto from_hub = [&](Node node) {
      if (is_child(node)) extend_to(node, hub, side);
    };
    return link_.algebra().for_each(from_hub, link_.inner(side));
  }
  // Of a value's three terms, two are left, and the table can list where each is not zero.
  table_.for_each_from(link_.end(1 - side), hub, [&](Node node, Value value) {
    if (!is_child(node)) return;
    values_[side][node] = classes_.negative(value);
    valued_[side].push_back(node);
  });
  if (!is_live) return;
  table_.near().for_each_centre(end, hub, [&](Node node) {
    if (!is_child(node)) return;
    Value& value = values_[side][node];
    if (value == 0) valued_[side].push_back(node);
    value = classes_.sum(value, classes_.negative(table_.at(end, node, hub)));
  });
  std::erase_if(valued_[side], [&](Node node) { return values_[side][node] == 0; });
}

void EdgeStep::extend(std::span<const Birth> births) {
  const auto born_at = [&](std::uint32_t component) {
    if (births.empty() || births.front().component != component) return Value{0};
    return classes_.create(std::exchange(births, births.subspan(1)).front().time);
  };
  for (std::size_t side = 2; side-- > 0;) extend_to_inner(side);
  std::uint32_t component = 0;
  for (const auto& [node, parent, side] : link_.outer_nodes()) {
    if (parent != no_member) {
      extend_to(node, parent, side);
      continue;
    }
    if (component++ == 0) shift(constant_of_first_component());
    const Path root = link_.roots()[component];
    const Value rest = fixes_roots_ ? table_.at(link_.end(1), root.y, root.x) : 0;
    values_[0][node] = classes_.negative(classes_.sum(born_at(component), rest));
    if (values_[0][node] != 0) valued_[0].push_back(node);
  }
  if (component == 0) shift(constant_of_first_component());
}

/// As it would be on side 1. Boyer and Moore's vote finds it if it has a majority among the values other than zero.
Value EdgeStep::most_common_value() const {
  const auto for_each_value = [&](auto&& visit) {
    for (const Node x : valued_[0]) visit(classes_.negative(values_[0][x]));
    for (const Node y : valued_[1]) visit(values_[1][y]);
  };
  const std::size_t zeros = link_.first_component_size() - valued_[0].size() - valued_[1].size();
  if (2 * zeros >= link_.first_component_size()) return 0;
  Value leader = 0;
  std::size_t votes = 0;
  for_each_value([&](Value value) {
    leader = votes == 0 ? value : leader;
    votes = value == leader ? votes + 1 : votes - 1;
  });
  votes = 0;
  for_each_value([&](Value value) { votes += value == leader ? 1 : 0; });
  return votes > zeros ? leader : 0;
}

Value EdgeStep::constant_of_first_component() {
  if (!fixes_roots_) return most_common_value();
  const Vertex u = link_.end(0);
  const Path root = link_.roots().size() > 1 ? link_.roots()[0] : graph_.early_path(u, link_.end(1));
  const auto is_root = [&](Node y) { return link_.vertex(y) == root.y; };
  return classes_.sum(table_.at(u, root.x, root.y), values_[1][link_.algebra().find(is_root, link_.nodes(1))]);
}

/// Takes a constant from side 1 of the first component, and adds it to side 0.
void EdgeStep::shift(Value constant) {
  if (constant == 0) return;
  const auto add = [&](Node node, std::size_t side) {
    Value& value = values_[side][node];
    value = classes_.sum(value, side == 0 ? constant : classes_.negative(constant));
    if (value != 0) valued_[side].push_back(node);
  };
  for (std::size_t side = 0; side < 2; ++side) {
    valued_[side].clear();
    link_.algebra().for_each([&](Node node) { add(node, side); }, link_.inner(side));
  }
  for (const auto& [node, parent, side] : link_.outer_nodes()) {
    if (parent == no_member) break;
    add(node, side);
  }
}

void EdgeStep::store() {
  for (std::size_t side = 0; side < 2; ++side) {
    const Vertex centre = link_.end(side);
    make_room(entries_, valued_[side].size());
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      const Node node = valued_[side][i];
      entries_[i] = {graph_.position(centre, link_.vertex(node)), values_[side][node]};
    }
    table_.add_row(centre, static_cast<std::uint32_t>(graph_.all_neighbours(centre).size()), link_.end(1 - side),
                   entries_);
    work_ += 4 * entries_.size();
  }
}

void EdgeStep::list_outer_paths(std::vector<Path>& paths) const {
  for (const EdgeLink::OuterNode& outer : link_.outer_nodes()) {
    if (outer.side != 0) continue;
    link_.algebra().for_each([&](Node y) { paths.push_back({outer.node, y}); }, link_.row(outer.node), link_.outer(1));
  }
}

/// Each face of a cube is split along its diagonal among u, y[0], y[1] and p.
template <class NewValue>
void EdgeStep::check(std::uint32_t edge, std::array<Vertex, 2> ends, std::span<const Path> paths,
                     std::span<const EdgeCube> cubes, const NewValue& new_value, std::vector<Relation>& relations) {
  const Vertex u = ends[0];
  const Vertex v = ends[1];
  work_ += paths.size() + 16 * cubes.size();
  for (const Path& path : paths) {
    const Value at_x = new_value(0, path.x);
    const Value at_y = new_value(1, path.y);
    const Value from_u = table_.at(u, link_.vertex(path.x), link_.vertex(path.y));
    const Value from_v = table_.at(v, link_.vertex(path.y), link_.vertex(path.x));
    if (!classes_.cancel(at_x, at_y, from_u, from_v))
      keep_if_news(classes_, {edge, {at_x, at_y, from_u, from_v}}, relations);
  }
  for (const EdgeCube& cube : cubes) {
    Relation relation{edge, {}};
    std::size_t count = 0;
    const auto add = [&](Value value, std::size_t turns) {
      if (value != 0) relation.values[count++] = turns == 0 ? value : classes_.negative(value);
    };
    for (std::size_t i = 0; i < 2; ++i) {
      const Vertex x = link_.vertex(cube.x[i]);
      const Vertex y = link_.vertex(cube.y[i]);
      add(new_value(1, cube.y[i]), i);
      add(table_.at(u, x, y), i);
      add(table_.at(y, x, cube.p), i);
      add(table_.at(cube.p, cube.q, y), i);
      add(table_.at(cube.p, x, u), i);
      add(table_.at(link_.vertex(cube.y[1]), i == 0 ? v : cube.q, link_.vertex(cube.y[0])), i);
    }
    if (count > 0) keep_if_news(classes_, relation, relations);
  }
}

}  // namespace dhom::detail::barcodes
