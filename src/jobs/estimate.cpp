#include "jobs/estimate.hpp"

#include <algorithm>
#include <cmath>

#include "cellular/costs.hpp"
#include "cellular/plan.hpp"
#include "cluster/threads.hpp"
#include "cubes/cubes.hpp"
#include "prepare/preparation.hpp"
#include "third/third.hpp"

namespace dhom::detail {
namespace {

constexpr double megabyte = 1 << 20;
/// The program with its libraries, and the part of that which one rank alone does without.
constexpr double program_bytes = 30 * megabyte;
constexpr std::uint64_t mpi_bytes = 10 << 20;
/// What `program_bytes` allows for the libraries as they are loaded. Some builds have heavier ones.
constexpr std::uint64_t usual_loaded_bytes = 8 << 20;

/// Measured on the critical path: the shares of the work that more ranks do not shorten.
constexpr double waves_serial_share = 0.02;
constexpr double exhaustive_serial_share = 0.04;
constexpr double dense_serial_share = 0.012;
constexpr double third_serial_share = 0.015;
/// What each doubling of the ranks adds to the collectives.
constexpr double seconds_per_doubling = 0.012;
/// A rank should have at least this much work, the cost of starting it.
constexpr double least_seconds_per_rank = 0.25;

std::uint64_t heavier_libraries(Cluster& cluster) {
  return cluster.max(std::max(cluster.context().loaded_bytes, usual_loaded_bytes)) - usual_loaded_bytes;
}

Cost cubes_cost(Cluster& cluster, const Graph& graph, const Method& method) {
  const CubeEstimate cubes = estimate_cube_homology(cluster, graph, method.pipeline, method.max_degree);
  Cost cost{1.5 * cubes.replicated_bytes, 1.5 * cubes.divided_bytes, cubes.seconds};
  if (method.pipeline.generators) cost.unknown = "the chains of the generators may be of any length";
  return cost;
}

Cost third_cost(Cluster& cluster, const Graph& graph, const Method& method) {
  const ThirdEstimate third = estimate_third_homology(cluster, graph, method.pipeline.generators.has_value());
  // Whatever the graph, there are the tables of the 4-shapes and of the search.
  return {
      .replicated_bytes = 10 * megabyte + third.replicated_bytes,
      .divided_bytes = third.divided_bytes,
      .seconds = 0.05 + third.seconds / 4,
      .unknown = "the search for columns of degree 4 costs by the thickness of the classes, which only the run shows"};
}

/// Fills in what is counted, and returns the rest.
Cost cost_of(Cluster& cluster, const Graph& graph, const Method& method, Estimate& result) {
  PipelineOptions options = method.pipeline;
  options.max_degree = std::min(method.max_degree, 2U);
  const double start = meter::cpu_seconds();
  Prepared core = prepare(cluster, graph, true);
  const auto microseconds = static_cast<std::uint64_t>(1e6 * (meter::cpu_seconds() - start));
  const auto edges = static_cast<double>(graph.edge_count());
  Cost cost{program_bytes + 40 * edges + 50.0 * graph.vertex_count(), 0, 0.01 + 1e-7 * edges, 0.02};
  const double preparing = static_cast<double>(cluster.sum(microseconds)) / 1e6;
  cost.seconds += preparing / 2;
  cost.spare_seconds += preparing / 2;

  if (method.max_degree > 3 || (method.max_degree == 3 && prefers_cubes(cluster, graph, options))) {
    result.schedule = "cubes";
    cost += cubes_cost(cluster, graph, method);
  } else {
    if (method.max_degree == 3) cost += third_cost(cluster, graph, method);
    options.schedule = options.max_degree < 2 ? Schedule::waves : choose_schedule(cluster, core, options);
    if (options.schedule == Schedule::waves) fold(cluster, core);
    result.schedule = name_of(options.schedule);
    cost += pipeline_cost(cluster, AnchoredGraph(cluster, core.graph), core.anchor_counts, options);
  }
  cost.replicated_bytes += 50.0 * core.graph.vertex_count();
  result.triangles = core.anchor_counts.total.triangles;
  result.squares = core.anchor_counts.total.squares;
  result.counting_seconds = core.counting_seconds;
  result.core_vertices = core.graph.vertex_count();
  result.core_edges = core.graph.edge_count();
  return cost;
}

}  // namespace

std::uint64_t Estimate::bytes_per_rank(std::uint64_t ranks) const {
  return replicated_bytes + divided_bytes / ranks - (ranks == 1 ? mpi_bytes : 0);
}

std::uint64_t Estimate::ranks_to_fit(std::uint64_t limit) const {
  if (bytes_per_rank(1) <= limit) return 1;
  return limit > replicated_bytes ? divided_bytes / (limit - replicated_bytes) + 1 : 0;
}

std::uint64_t idle_bytes(Cluster& cluster) {
  return static_cast<std::uint64_t>(program_bytes) - mpi_bytes + heavier_libraries(cluster);
}

std::uint64_t useful_ranks(double seconds, double serial_share) {
  const auto is_half_busy = [&](double ranks) {
    return seconds * (serial_share + (1 - serial_share) / ranks) + seconds_per_doubling * std::log2(ranks) <=
           2 * seconds / ranks;
  };
  std::uint64_t ranks = 1;
  while (ranks < 4096 && seconds >= 2 * static_cast<double>(ranks) * least_seconds_per_rank &&
         is_half_busy(2 * static_cast<double>(ranks)))
    ranks *= 2;
  return ranks;
}

Estimate estimate_run(Cluster& cluster, const Graph& graph, const Method& method) {
  const std::uint64_t library_bytes = heavier_libraries(cluster);
  return on_threads(cluster, 5e-7 * static_cast<double>(graph.edge_count()), [&](Cluster& workers) {
    Estimate result;
    const Cost cost = cost_of(workers, graph, method, result);
    result.library_bytes = library_bytes;
    result.replicated_bytes = static_cast<std::uint64_t>(std::min(cost.replicated_bytes, 9e18)) + library_bytes;
    result.divided_bytes = static_cast<std::uint64_t>(std::min(cost.divided_bytes, 9e18));
    result.unknown = cost.unknown;
    result.least_seconds = cost.seconds / 4;
    result.most_seconds = (cost.seconds + cost.spare_seconds) * 4;
    const double dense = cost.core_seconds / cost.seconds;
    const double sparse_serial_share =
        result.schedule == name_of(Schedule::waves) ? waves_serial_share : exhaustive_serial_share;
    const double serial_share =
        method.max_degree == 3 && result.schedule != "cubes" ? third_serial_share : sparse_serial_share;
    result.useful_ranks = useful_ranks(cost.seconds, dense * dense_serial_share + (1 - dense) * serial_share);
    return result;
  });
}

}  // namespace dhom::detail
