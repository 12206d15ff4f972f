#include "cubes/rigid_core.hpp"

#include <numeric>
#include <string>

#include "cubes/squares.hpp"
#include "prepare/counting.hpp"
#include "prepare/domination.hpp"
#include "prepare/ordering.hpp"
#include "support/escape.hpp"

namespace dhom::detail::cubes {
namespace {

/// With up to this many earlier neighbours at every anchor, any order is quick enough.
constexpr std::size_t few_places = 64;

HostCore with_hubs_first(Cluster& cluster, const Graph& graph) {
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if (graph.degree(v) > few_places) return core_first(cluster, graph);
  }
  const auto same =
      host_array_of<Vertex>(cluster, graph.vertex_count(), [](std::size_t v) { return static_cast<Vertex>(v); });
  return {graph, same, same};
}

/// The one with the earliest anchor, on every rank.
std::optional<Obstruction> first_obstruction(Cluster& cluster, const Graph& graph) {
  const PhaseScope phase(cluster.context(), Phase::count);
  SquareFinder finder(graph, hashes_marks(cluster, graph));
  for (Vertex first = 0; first < graph.vertex_count();) {
    cluster.context().advance("looking for a triangle or a K2,3", static_cast<double>(first) / graph.vertex_count());
    const Vertex count = std::min(graph.vertex_count() - first, 256 + first / 4);
    const Share share = cluster.share_of(count);
    Vertex found = no_vertex;
    for (auto v = static_cast<Vertex>(first + share.first); v < first + share.last && found == no_vertex; ++v) {
      if (v % 256 == 0) cluster.context().poll();
      if (finder.search(v)) found = v;
    }
    cluster.min_each(std::span(&found, 1));
    if (found != no_vertex) return finder.search(found);
    first += count;
  }
  return std::nullopt;
}

[[noreturn]] void refuse(const Obstruction& found, const HostCore& core, const Labels* labels, unsigned max_degree) {
  std::vector<std::string> names;
  for (const Vertex v : found)
    names.push_back(labels != nullptr ? terminal_text((*labels)[core.original[v]]) : std::to_string(core.original[v]));
  const std::string culprit = found.size() == 3 ? fmt::format("the triangle ({}, {}, {})", names[0], names[1], names[2])
                                                : fmt::format("the K2,3 that joins ({}, {}) to ({}, {}, {})", names[0],
                                                              names[1], names[2], names[3], names[4]);
  fail(ExitStatus::bad_input,
       "degree {} needs a graph with no triangle and no K2,3 once its dominated vertices are gone, but this one keeps "
       "{}{}; --max-degree 3 takes any graph, and --method cubical reaches degree 4 on small ones",
       max_degree, culprit, labels != nullptr ? "" : ", with its vertices counted from 0");
}

/// In breadth-first order an anchor's cubes lead towards the root, so they are often a cone, and all matched. But a hub
/// may come late in it, and then the order stays as it is.
std::vector<Vertex> breadth_first_order(const Graph& graph, std::uint64_t& components) {
  std::vector<Vertex> order;
  std::vector<Vertex> position(graph.vertex_count(), no_vertex);
  const auto meet = [&](Vertex v) {
    position[v] = static_cast<Vertex>(order.size());
    order.push_back(v);
  };
  std::size_t most_places = 0;
  for (Vertex root = 0, next = 0; root < graph.vertex_count(); ++root) {
    if (position[root] != no_vertex) continue;
    ++components;
    for (meet(root); next < order.size(); ++next) {
      std::size_t places = 0;
      for (const Vertex x : graph.neighbours(order[next])) {
        if (position[x] == no_vertex) meet(x);
        places += position[x] < next ? 1U : 0U;
      }
      most_places = std::max(most_places, places);
    }
  }
  if (most_places > few_places) std::iota(order.begin(), order.end(), 0);
  return order;
}

RigidCore ordered_core(Cluster& cluster, const Graph& input) {
  const HostCore ordered = with_hubs_first(cluster, input);
  const HostCore kept = without_dominated(cluster, ordered.graph);
  const PhaseScope phase(cluster.context(), Phase::order);
  std::uint64_t components = 0;
  const HostCore walked = in_order_of_root(
      cluster, kept.graph, cluster.is_root() ? breadth_first_order(kept.graph, components) : std::vector<Vertex>());
  const auto original = [&](std::size_t v) { return ordered.original[kept.original[walked.original[v]]]; };
  const auto image = [&](std::size_t v) { return walked.retraction[kept.retraction[ordered.retraction[v]]]; };
  return {{walked.graph, host_array_of<Vertex>(cluster, walked.graph.vertex_count(), original),
           host_array_of<Vertex>(cluster, input.vertex_count(), image)},
          cluster.max(components)};
}

}  // namespace

RigidCore rigid_core(Cluster& cluster, const Graph& input, const Labels* labels, unsigned max_degree) {
  cluster.context().advance("preparing the graph", 0);
  RigidCore core = ordered_core(cluster, input);
  if (const std::optional<Obstruction> found = first_obstruction(cluster, core.graph)) {
    if (cluster.is_root()) refuse(*found, core, labels, max_degree);
    cluster.barrier();  // where the others hear of it
  }
  return core;
}

bool has_rigid_core(Cluster& cluster, const Graph& graph) {
  return !first_obstruction(cluster, without_dominated(cluster, with_hubs_first(cluster, graph).graph).graph);
}

}  // namespace dhom::detail::cubes
