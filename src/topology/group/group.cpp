#include "topology/group/group.hpp"

#include <algorithm>
#include <numeric>

#include "graph/subgraph.hpp"
#include "prepare/domination.hpp"
#include "prepare/ordering.hpp"
#include "topology/group/edge_presentation.hpp"
#include "topology/group/simplify.hpp"

namespace dhom::detail::topology {
namespace {

/// Trees of shortest paths.
class PathTrees {
 public:
  explicit PathTrees(const Graph& graph) : graph_(graph), parents_(graph.vertex_count(), no_vertex) {}

  [[nodiscard]] bool has(Vertex v) const { return parents_[v] != no_vertex; }
  /// Returns the component of the root, which must be in no tree yet.
  std::vector<Vertex> grow(Vertex root) {
    std::vector<Vertex> found = {parents_[root] = root};
    for (std::size_t next = 0; next < found.size(); ++next) {
      for (const Vertex w : graph_.neighbours(found[next])) {
        if (has(w)) continue;
        parents_[w] = found[next];
        found.push_back(w);
      }
    }
    return found;
  }
  /// From the root to v, or the other way.
  void append_path(Vertex v, bool is_from_root, std::vector<Vertex>& walk) const {
    const auto start = std::ssize(walk);
    for (walk.push_back(v); parents_[v] != v;) walk.push_back(v = parents_[v]);
    if (is_from_root) std::reverse(walk.begin() + start, walk.end());
  }

 private:
  const Graph& graph_;
  std::vector<Vertex> parents_;
};

/// Cuts across triangles and squares, which keeps the ends and the homotopy class.
std::vector<Vertex> tightened(const Graph& graph, const std::vector<Vertex>& walk) {
  std::vector<Vertex> kept;
  for (const Vertex v : walk) {
    const auto is_near = [&](std::size_t back) {
      return kept.size() >= back && (kept[kept.size() - back] == v || graph.adjacent(kept[kept.size() - back], v));
    };
    while (is_near(2) || is_near(3)) kept.resize(kept.size() - (is_near(2) ? 1 : 2));
    if (kept.empty() || kept.back() != v) kept.push_back(v);
  }
  return kept;
}

/// Puts the generators and the relators of each component together. `owners` has each generator's component.
void sort_by_component(Presentation& group, const std::vector<std::size_t>& owners) {
  std::vector<std::size_t> order(owners.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return owners[a] < owners[b]; });
  const auto owner_of = [&](const GroupWord& word) { return owners[generator_of(word[0]) - 1]; };
  std::stable_sort(group.relators.begin(), group.relators.end(),
                   [&](const GroupWord& a, const GroupWord& b) { return owner_of(a) < owner_of(b); });
  std::vector<Letter> numbers(owners.size() + 1);
  std::vector<std::vector<Vertex>> loops;
  for (const std::size_t generator : order) {
    loops.push_back(std::move(group.loops[generator]));
    numbers[generator + 1] = static_cast<Letter>(loops.size());
    ++group.components[owners[generator]].generators;
  }
  group.loops = std::move(loops);
  for (GroupWord& word : group.relators) {
    ++group.components[owner_of(word)].relators;
    for (Letter& letter : word) letter = (letter < 0 ? -1 : 1) * numbers[generator_of(letter)];
  }
}

/// Vertex i of `core`, a deformation retract, is the graph's `original[i]`.
Presentation present(Context& context, const Graph& graph, const Subgraph& core, Vertex first_base) {
  EdgePresentation edges = edge_presentation(context, core.graph);
  Simplified simple = simplify(context, edges.generators.size(), std::move(edges.relators));
  Presentation group{.relators = std::move(simple.relators)};

  PathTrees in_graph(graph);
  PathTrees in_core(edges.trivial);
  const std::vector<Vertex> position = positions_in(core.original, graph.vertex_count());
  std::vector<std::size_t> component_of(core.graph.vertex_count());
  std::vector<Vertex> roots;  // the core's vertex that is nearest to each base
  for (std::uint64_t i = 0; i < graph.vertex_count(); ++i) {
    const auto base = static_cast<Vertex>(i == 0 ? first_base : i);
    if (in_graph.has(base)) continue;
    const std::vector<Vertex> vertices = in_graph.grow(base);
    roots.push_back(
        *std::find_if(vertices.begin(), vertices.end(), [&](Vertex v) { return position[v] != no_vertex; }));
    for (const Vertex v : in_core.grow(position[roots.back()])) component_of[v] = group.components.size();
    group.components.push_back({.base = base, .vertices = vertices.size()});
  }

  std::vector<std::size_t> owners;
  std::vector<Vertex> walk;
  for (const GroupWord& word : simple.generators) {
    if (owners.size() % 1024 == 0)
      context.advance("loops", static_cast<double>(owners.size()) / static_cast<double>(simple.generators.size()));
    owners.push_back(component_of[edges.generators[generator_of(word[0]) - 1].first]);
    walk.clear();
    in_graph.append_path(roots[owners.back()], true, walk);
    const std::size_t start = walk.size();
    for (const Letter letter : word) {
      const Edge edge = edges.generators[generator_of(letter) - 1];
      in_core.append_path(letter > 0 ? edge.first : edge.second, true, walk);
      in_core.append_path(letter > 0 ? edge.second : edge.first, false, walk);
    }
    for (Vertex& v : std::span(walk).subspan(start)) v = core.original[v];
    in_graph.append_path(roots[owners.back()], false, walk);
    group.loops.push_back(tightened(graph, walk));
  }
  sort_by_component(group, owners);
  return group;
}

Presentation present_all(Cluster& cluster, const Graph& graph, Vertex first_base) {
  const HostCore ordered = core_first(cluster, graph);
  const HostCore core = without_dominated(cluster, ordered.graph);
  if (!cluster.is_root()) return {};
  std::vector<Vertex> original(core.original.begin(), core.original.end());
  for (Vertex& v : original) v = ordered.original[v];
  const PhaseScope phase(cluster.context(), Phase::enumerate);
  return present(cluster.context(), graph, {core.graph, std::move(original)}, first_base);
}

}  // namespace

std::vector<Presentation> Presentation::split() const {
  std::vector<Presentation> parts;
  std::size_t loop = 0;
  std::size_t relator = 0;
  for (const GroupComponent& component : components) {
    Presentation& part = parts.emplace_back(Presentation{.components = {component}});
    const auto shift = static_cast<Letter>(loop);
    while (part.loops.size() < component.generators) part.loops.push_back(loops[loop++]);
    while (part.relators.size() < component.relators) {
      for (Letter& letter : part.relators.emplace_back(relators[relator++])) letter += letter < 0 ? shift : -shift;
    }
  }
  return parts;
}

Presentation fundamental_group(Cluster& cluster, const Graph& graph, std::optional<Vertex> base) {
  if (!base) return present_all(cluster, graph, 0);
  const Vertex chosen = *base;
  if (chosen >= graph.vertex_count())
    fail(ExitStatus::bad_input, "the base is {}, but the graph has {} vertices", chosen, graph.vertex_count());
  std::vector<Vertex> vertices = PathTrees(graph).grow(chosen);
  std::sort(vertices.begin(), vertices.end());
  const auto place = std::lower_bound(vertices.begin(), vertices.end(), chosen) - vertices.begin();
  const Subgraph component = induced(graph, std::move(vertices));
  Presentation group = present_all(cluster, component.graph, static_cast<Vertex>(place));
  for (GroupComponent& only : group.components) only.base = chosen;
  for (std::vector<Vertex>& loop : group.loops) {
    for (Vertex& v : loop) v = component.original[v];
  }
  return group;
}

}  // namespace dhom::detail::topology
