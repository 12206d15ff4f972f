#include "dhom/method.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "cluster/host_array.hpp"
#include "cluster/threads.hpp"
#include "cubes/cubes.hpp"
#include "cubical/cubical.hpp"
#include "prepare/counting.hpp"
#include "prepare/ordering.hpp"
#include "shapes/shape.hpp"
#include "support/checksum.hpp"
#include "third/third.hpp"
#include "topology/twins.hpp"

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

/// On so small a graph, degree 2 costs less than to set up the pipeline.
class LowDegreeSolver final : public SmallSolver {
 public:
  LowDegreeSolver(Scalar field, unsigned max_degree) : solver_(SmallSolver::over(field)), max_degree_(max_degree) {}

  std::optional<Answer> solve(const Graph& graph) override {
    std::optional<Answer> answer = solver_->solve(graph);
    if (!answer) return answer;
    answer->betti.resize(max_degree_ + 1);
    if (answer->field == the_integers) answer->torsion.resize(max_degree_ + 1);
    answer->rank_d3 = 0;
    if (max_degree_ == 0) answer->nullity_d2 = 0;
    return answer;
  }

 private:
  std::unique_ptr<SmallSolver> solver_;
  unsigned max_degree_;
};

Report report_by(const Method& method, Cluster& workers, const Graph& graph) {
  PipelineOptions options = method.pipeline;
  options.max_degree = std::min(method.max_degree, 2U);
  if (method.cubical) return compute_cubical_homology(workers, graph, options.field, method.max_degree, options.seed);
  if (method.max_degree > 3 || (method.max_degree == 3 && prefers_cubes(workers, graph, options))) {
    Report report = compute_cube_homology(workers, graph, options, method.max_degree);
    if (report.third && report.third->is_reduced != 0) count_third_ranks(workers, graph, report);
    return report;
  }
  return method.max_degree == 3 ? compute_third_homology(workers, graph, options)
                                : compute_homology(workers, graph, options);
}

CellCounts polygon_counts(Cluster& cluster, const Graph& graph) {
  return on_threads(cluster, rough_seconds(graph, false) / 4,
                    [&](Cluster& workers) { return count_cells(workers, core_first(workers, graph).graph).total; });
}

}  // namespace

std::string Method::model() const {
  if (is_relative) return std::string(name_of(Model::cellular));
  if (cubical) return std::string(name_of(Model::singular));
  return std::string(name_of(pipeline.shapes ? pipeline.shapes->model : Model::cellular));
}

std::uint64_t Method::hash() const {
  return checksum_of(name() + model(), checksum_of(std::array{pipeline.field, max_degree}));
}

std::unique_ptr<SmallSolver> Method::small_solver() const {
  const bool is_default = !cubical && !pipeline.shapes && pipeline.schedule == Schedule::automatic;
  if (!is_default || max_degree > 3) return nullptr;
  if (max_degree < 2) return std::make_unique<LowDegreeSolver>(pipeline.field, max_degree);
  return max_degree == 3 ? small_third_solver(pipeline.field) : SmallSolver::over(pipeline.field);
}

Report Method::apply(Cluster& cluster, const Graph& graph) const {
  return on_threads(cluster, rough_seconds(graph, cubical || max_degree > 2), [&](Cluster& workers) {
    Report report = report_by(*this, workers, graph);
    sum_over_threads(workers, report.own_columns);
    sum_over_threads(workers, report.own_pivots);
    return report;
  });
}

Report Method::apply(Cluster& cluster, const Graph& graph, GraphPart part) const {
  cluster.broadcast(part.vertices);
  cluster.broadcast(part.edges);
  Graph cone = cluster.is_root() ? with_long_cone(graph, part) : Graph();
  broadcast_graph(cluster, cone);
  Method of_cone = *this;
  of_cone.pipeline.labels = nullptr;
  Report report = of_cone.apply(cluster, cone);
  --report.betti[0];

  const CellCounts all = polygon_counts(cluster, graph);
  const CellCounts inside = polygon_counts(cluster, part.graph());
  report.vertices = graph.vertex_count() - part.vertices.size();
  derive_ranks(report, graph.edge_count() - part.edges.size(),
               all.triangles + all.squares - inside.triangles - inside.squares);
  report.vertices = graph.vertex_count();
  report.edges = graph.edge_count();
  report.triangles = all.triangles;
  report.squares = all.squares;
  report.third.reset();
  report.model = name_of(Model::cellular);
  return report;
}

NullSummary Method::compare_with_twins(Cluster& cluster, const Graph& graph,
                                       const std::vector<std::uint64_t>& betti) const {
  const Method plain{cubical, max_degree, {.field = pipeline.field, .seed = pipeline.seed}};
  const auto measure = [&](Cluster& alone, std::uint64_t seed) {
    const Graph twin = twin_with_same_degrees(alone.context(), graph, seed);
    try {
      const std::unique_ptr<SmallSolver> solver = twin.vertex_count() <= 64 ? plain.small_solver() : nullptr;
      const std::optional<Answer> small = solver ? solver->solve(twin) : std::nullopt;
      const std::vector<std::uint64_t> found = small ? small->betti : plain.apply(alone, twin).betti;
      return Statistic(found.begin(), found.end());
    } catch (const Error& error) {
      if (error.status() != ExitStatus::too_large) throw;
      fail(error.status(), "a random twin of the graph: {}", error.what());
    }
  };
  const double seconds =
      rough_seconds(graph, cubical || max_degree > 2) + 1e-6 * static_cast<double>(graph.edge_count());
  return detail::compare_with_twins(cluster, Statistic(betti.begin(), betti.end()), twin_count, pipeline.seed, seconds,
                                    measure);
}

void broadcast_graph(Cluster& cluster, Graph& graph) {
  if (cluster.is_alone()) return;
  const PhaseScope phase(cluster.context(), Phase::receive);
  graph = graph_on_hosts(cluster, graph);
}

}  // namespace dhom::detail
