// Graphs and their homology.
#include <algorithm>
#include <atomic>
#include <future>
#include <numeric>

#include "dhom/homology_on.hpp"
#include "dhom/method.hpp"
#include "python/watch.hpp"

namespace dhom::detail::python {
namespace {

using EdgeEnds = std::span<const std::int64_t>;

template <class VertexOf>
Graph graph_of_ends(Vertex vertex_count, EdgeEnds ends, const VertexOf& vertex_of) {
  std::vector<Edge> edges(ends.size() / 2);
  for (std::size_t i = 0; i < edges.size(); ++i) edges[i] = {vertex_of(ends[2 * i]), vertex_of(ends[2 * i + 1])};
  return Graph::from_edges(vertex_count, edges);
}

Graph graph_of_indices(std::uint64_t vertex_count, const py::buffer& array) {
  const py::buffer_info view = array.request();
  const EdgeEnds ends = items_of<const std::int64_t>(view);
  const WithoutGil released;
  return graph_of_ends(checked_count(vertex_count), ends, [&](std::int64_t end) {
    if (static_cast<std::uint64_t>(end) >= vertex_count)
      fail(ExitStatus::bad_input, "an edge ends at {}, which is no index from 0 for {} vertices", end, vertex_count);
    return static_cast<Vertex>(end);
  });
}

/// The vertices are the ids that occur, in ascending order.
Graph number_ids(EdgeEnds ends, std::vector<std::int64_t>& labels) {
  if (ends.empty()) return {};
  const auto range = std::ranges::minmax(ends);
  const auto place_of = [&](std::int64_t id) {
    return static_cast<std::uint64_t>(id) - static_cast<std::uint64_t>(range.min);
  };
  if (place_of(range.max) / 8 > ends.size()) {
    labels.assign(ends.begin(), ends.end());
    std::ranges::sort(labels);
    labels.erase(std::unique(labels.begin(), labels.end()), labels.end());
    return graph_of_ends(checked_count(labels.size()), ends, [&](std::int64_t id) {
      return static_cast<Vertex>(std::ranges::lower_bound(labels, id) - labels.begin());
    });
  }
  std::vector<Vertex> vertex_at(place_of(range.max) + 1, no_vertex);
  for (const std::int64_t id : ends) vertex_at[place_of(id)] = 0;
  for (std::size_t place = 0; place < vertex_at.size(); ++place) {
    if (vertex_at[place] == no_vertex) continue;
    vertex_at[place] = static_cast<Vertex>(labels.size());
    labels.push_back(range.min + static_cast<std::int64_t>(place));
  }
  return graph_of_ends(checked_count(labels.size()), ends, [&](std::int64_t id) { return vertex_at[place_of(id)]; });
}

py::tuple graph_of_ids(const py::buffer& array) {
  // A copy, since another thread may change the array between the passes.
  const std::vector<std::int64_t> ends = copy_of<std::int64_t>(array);
  std::vector<std::int64_t> labels;
  Graph graph;
  {
    const WithoutGil released;
    graph = number_ids(ends, labels);
  }
  return py::make_tuple(std::move(graph), bytes_of(labels));
}

Options relative_to(Options options, const py::buffer& vertices, const py::buffer& array) {
  dhom::Subgraph& subgraph = options.relative.emplace(dhom::Subgraph{copy_of<Vertex>(vertices)});
  const std::vector<Vertex> ends = copy_of<Vertex>(array);
  for (std::size_t at = 0; at + 1 < ends.size(); at += 2) subgraph.edges.emplace_back(ends[at], ends[at + 1]);
  return options;
}

Homology homology_with_kept_solver(Cluster& cluster, const Graph& graph, const Options& options) {
  thread_local KeptSolver kept;
  return homology_on(cluster, graph, options, &kept);
}

/// Without a watch, the call must be short.
py::tuple homology_of_graph(const Graph& graph, const Options& options, const Watch* watch) {
  if (watch != nullptr) {
    return tuple_of_homology(
        watched(*watch, [graph, options, only_root_has_it = watch->communicator](Cluster& cluster) {
          Graph own = graph;
          if (only_root_has_it) broadcast_graph(cluster, own);
          return homology_on(cluster, own, options);
        }));
  }
  Homology found;
  {
    const WithoutGil released;
    run_controlled({}, nullptr, [&](Cluster& alone) { found = homology_with_kept_solver(alone, graph, options); });
  }
  return tuple_of_homology(found);
}

/// Each thread takes the largest graph that is left. The calling thread only reports and polls.
std::vector<Homology> solve_side_by_side(Context& context, const std::vector<Graph>& graphs, const Options& options,
                                         std::size_t threads) {
  std::vector<std::size_t> order(graphs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, std::greater(), [&](std::size_t i) { return graphs[i].edge_count(); });
  std::vector<Homology> found(graphs.size());
  std::atomic<std::size_t> taken = 0;
  std::atomic<std::size_t> solved = 0;
  std::atomic<bool> stops = false;
  const auto solve = [&](Cluster& alone) {
    for (std::size_t at = taken++; at < order.size() && !stops; at = taken++, ++solved)
      found[order[at]] = homology_with_kept_solver(alone, graphs[order[at]], options);
  };
  const auto work = [&] {
    try {
      run_controlled({.is_cancelled = [&] { return stops.load(); }}, nullptr, solve);
    } catch (...) {
      if (!stops.exchange(true)) throw;
    }
  };
  std::vector<std::future<void>> workers;
  try {
    while (workers.size() < std::min(threads, graphs.size())) workers.push_back(std::async(std::launch::async, work));
    for (std::future<void>& worker : workers) {
      while (worker.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready)
        context.advance("graphs", static_cast<double>(solved) / static_cast<double>(graphs.size()));
      worker.get();
    }
  } catch (...) {
    stops = true;
    throw;
  }
  return found;
}

py::list homology_of_graphs(std::vector<Graph> graphs, const Options& options, std::size_t threads,
                            const Watch& watch) {
  const auto solve = [graphs = std::move(graphs), options, threads](Cluster& cluster) {
    return solve_side_by_side(cluster.context(), graphs, options, threads);
  };
  py::list results;
  for (const Homology& found : watched(watch, solve)) {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    results.append(tuple_of_homology(found));
  }
  return results;
}

}  // namespace

py::tuple tuple_of_homology(const Homology& found) {
  py::list degrees;
  for (const std::vector<Generator>& generators : found.generators) {
    py::list basis;
    for (const Generator& one : generators)
      basis.append(py::make_tuple(terms_of(one.cycle), terms_of(one.cocycle), one.order));
    degrees.append(basis);
  }
  py::object null = py::none();
  if (const std::optional<NullModel>& model = found.null)
    null = py::make_tuple(model->count, model->mean, model->deviation, model->p, model->p_below, model->twins);
  return py::make_tuple(found.betti, found.triangles, found.squares, found.torsion, degrees, null);
}

void bind_graphs(py::module_& module) {
  py::class_<Graph>(module, "Graph")
      .def(py::init(&graph_of_indices))
      .def("sizes", [](const Graph& graph) { return std::pair(graph.vertex_count(), graph.edge_count()); })
      .def("edges", [](const Graph& graph) { return bytes_of(graph.edges()); });
  module.def("graph_of_ids", graph_of_ids);
  py::class_<Options>(module, "Options")
      .def(py::init([](unsigned max_degree, std::uint64_t field, bool generators, bool is_cubical, std::uint64_t seed,
                       std::uint64_t null) {
        return Options{.max_degree = max_degree,
                       .field = field,
                       .generators = generators,
                       .method = is_cubical ? dhom::Method::cubical : dhom::Method::shapes,
                       .seed = seed,
                       .null = null};
      }))
      .def("relative_to", relative_to)
      .def("with_labels", [](Options options, std::vector<std::string> labels) {
        options.labels = std::move(labels);
        return options;
      });
  module.def("homology", homology_of_graph);
  module.def("homology_many", homology_of_graphs);
}

}  // namespace dhom::detail::python
