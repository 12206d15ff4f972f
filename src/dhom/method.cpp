#include "dhom/method.hpp"

#include <array>
#include <numeric>

#include "cluster/host_array.hpp"
#include "cluster/threads.hpp"
#include "cubical/cubical.hpp"
#include "shapes/shape.hpp"
#include "support/checksum.hpp"
#include "third/third.hpp"

namespace dhom::detail {
namespace {

/// What one core takes, near enough to tell whether threads pay.
double rough_seconds(const Graph& graph, bool is_costly) {
  const auto edges = static_cast<double>(graph.edge_count());
  const double degree = 2 * edges / std::max(1.0, static_cast<double>(graph.vertex_count()));
  return edges * (3e-7 + 2e-8 * degree) * (is_costly ? 10 + degree * degree / 4 : 1);
}

void sum_over_threads(Cluster& workers, std::uint64_t& count) {
  const Sharers process = workers.process();
  if (process.size == 1) return;
  const std::vector<std::uint64_t> counts = workers.roll_call(count);
  count = std::accumulate(counts.begin() + process.leader, counts.begin() + process.leader + process.size,
                          std::uint64_t{0});
}

}  // namespace

std::string Method::model() const {
  if (cubical) return std::string(name_of(Model::singular));
  return std::string(name_of(pipeline.shapes ? pipeline.shapes->model : Model::cellular));
}

std::uint64_t Method::hash() const {
  return checksum_of(name() + model(), checksum_of(std::array{pipeline.field, max_degree}));
}

std::unique_ptr<SmallSolver> Method::small_solver() const {
  const bool is_default = !cubical && !pipeline.shapes && pipeline.schedule == Schedule::automatic;
  if (!is_default) return nullptr;
  return max_degree == 3 ? small_third_solver(pipeline.field) : SmallSolver::over(pipeline.field);
}

Report Method::apply(Cluster& cluster, const Graph& graph) const {
  return on_threads(cluster, rough_seconds(graph, cubical || max_degree > 2), [&](Cluster& workers) {
    Report report = cubical ? compute_cubical_homology(workers, graph, pipeline.field, max_degree, pipeline.seed)
                    : max_degree == 3 ? compute_third_homology(workers, graph, pipeline)
                                      : compute_homology(workers, graph, pipeline);
    sum_over_threads(workers, report.own_columns);
    sum_over_threads(workers, report.own_pivots);
    return report;
  });
}

void broadcast_graph(Cluster& cluster, Graph& graph) {
  if (cluster.is_alone()) return;
  const PhaseScope phase(cluster.context(), Phase::receive);
  auto lists = std::make_shared<std::pair<HostArray<std::uint64_t>, HostArray<Vertex>>>();
  lists->first = broadcast_to_hosts(cluster, graph.offsets());
  lists->second = broadcast_to_hosts(cluster, graph.targets());
  graph = Graph(lists->first.values(), lists->second.values(), lists);
}

}  // namespace dhom::detail
