#include <utility>

#include "cellular/small_graph.hpp"
#include "dhom/homology_on.hpp"
#include "dhom/method.hpp"
#include "dhom/remedies.hpp"
#include "support/version.hpp"

namespace dhom {
namespace detail {
namespace {

Method method_of(const Options& options) {
  Method method{.cubical = options.method == dhom::Method::cubical, .max_degree = options.max_degree};
  method.pipeline.field = checked_ring(options.field);
  method.pipeline.seed = options.seed;
  if (options.generators) method.pipeline.generators = every_generator;
  method.is_relative = options.relative.has_value();
  method.twin_count = options.null;
  method.check(Caller::library);
  return method;
}

GraphPart checked_part(const Graph& graph, const dhom::Subgraph& subgraph) {
  std::vector<Edge> edges;
  edges.reserve(subgraph.edges.size());
  for (const auto& [u, v] : subgraph.edges) edges.push_back({u, v});
  GraphPart part = GraphPart::of(subgraph.vertices, edges);
  if (!part.vertices.empty() && part.vertices.back() >= graph.vertex_count())
    fail(ExitStatus::bad_input, "relative is not a subgraph: the graph has no vertex {}", part.vertices.back());
  for (const auto [u, v] : part.edges) {
    if (!graph.adjacent(u, v))
      fail(ExitStatus::bad_input, "relative is not a subgraph: the graph has no edge between {} and {}", u, v);
  }
  return part;
}

dhom::Homology absolute_homology(Cluster& cluster, const Graph& graph, const Method& method, KeptSolver* kept) {
  if (graph.vertex_count() <= 64 && !method.pipeline.generators) {
    KeptSolver own = kept != nullptr ? std::exchange(*kept, {}) : KeptSolver();  // one that throws is not kept
    if (!own.solver || own.method_hash != method.hash()) own = {method.hash(), method.small_solver()};
    const std::optional<Answer> answer = own.solver ? own.solver->solve(graph) : std::nullopt;
    if (kept != nullptr) *kept = std::move(own);
    if (answer) return public_homology(*answer);
  }
  Report report = method.apply(cluster, graph);
  dhom::Homology result = public_homology(report);
  for (unsigned degree = 0; report.generators && degree <= method.max_degree; ++degree)
    result.generators.push_back(public_generators(report.generators->at(degree)));
  return result;
}

}  // namespace

dhom::Homology public_homology(const Answer& answer) {
  return {.betti = answer.betti,
          .field = answer.field,
          .triangles = answer.triangles,
          .squares = answer.squares,
          .torsion = answer.torsion};
}

std::vector<Generator> public_generators(DualBases& bases) {
  std::vector<Generator> generators;
  const IntegerCodes* const codes = bases.orders.empty() ? nullptr : &bases.codes;
  for (std::size_t i = 0; i < bases.cycles.size(); ++i) {
    generators.push_back({public_chain(std::exchange(bases.cycles[i], {}), codes),
                          public_chain(std::exchange(bases.cocycles[i], {}), codes),
                          codes != nullptr ? bases.orders[i].text() : ""});
  }
  return generators;
}

dhom::NullModel public_null(NullSummary summary) {
  return {summary.twins.size(), summary.mean, summary.deviation, summary.p, summary.p_below, std::move(summary.twins)};
}

dhom::Homology homology_on(Cluster& cluster, const Graph& graph, const Options& options, KeptSolver* kept) {
  Method method = method_of(options);
  const Labels labels{.names = options.labels};
  if (cluster.is_root() && !labels.names.empty() && labels.names.size() != graph.vertex_count())
    fail(ExitStatus::bad_input, "there are {} labels for {} vertices", labels.names.size(), graph.vertex_count());
  method.pipeline.labels = &labels;
  try {
    if (options.relative) {
      GraphPart part = cluster.is_root() ? checked_part(graph, *options.relative) : GraphPart();
      return public_homology(method.apply(cluster, graph, std::move(part)));
    }
    dhom::Homology result = absolute_homology(cluster, graph, method, kept);
    if (method.twin_count > 0) result.null = public_null(method.compare_with_twins(cluster, graph, result.betti));
    return result;
  } catch (const Error& error) {
    throw with_remedies(error, method, Caller::library, cluster);
  } catch (const MemoryRefused& refused) {
    throw with_remedies(refused.error(), method, Caller::library, cluster);
  }
}

}  // namespace detail

Homology homology(const Graph& graph, const Options& options) {
  Homology result;
  detail::run_controlled(
      options.control, nullptr,
      [&](detail::Cluster& cluster) {
        result = detail::homology_on(cluster, detail::Access::lists_of(graph), options);
      },
      options.threads);
  return result;
}

const char* version() { return detail::version(); }

}  // namespace dhom
