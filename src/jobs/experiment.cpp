#include "jobs/experiment.hpp"

#include <algorithm>
#include <limits>

#include "cellular/pipeline.hpp"
#include "cubical/cubical.hpp"
#include "graph/families.hpp"
#include "support/random.hpp"

namespace dhom::detail {
namespace {

template <class Compute>
TimedAnswer timed(std::uint64_t repeats, Compute&& compute) {
  TimedAnswer answer{.cpu_seconds = std::numeric_limits<double>::infinity()};
  for (std::uint64_t repeat = 0; repeat < repeats; ++repeat) {
    const double start = meter::cpu_seconds();
    const Report report = compute();
    answer.cpu_seconds = std::min(answer.cpu_seconds, meter::cpu_seconds() - start);
    std::ranges::copy(report.betti, answer.betti.begin());
  }
  return answer;
}

Trial run_trial(const Experiment& experiment, std::uint64_t index) {
  Random random(experiment.seed, index);
  // p has four decimals, so the printed value makes the same graph again.
  Trial trial{.index = index,
              .vertices = 100 + random.below(101),
              .p = static_cast<double>(300 + random.below(401)) / 10000,
              .graph_seed = random.below(1'000'000)};
  const Graph graph = families::gnp(trial.vertices, trial.p, trial.graph_seed);
  trial.edges = graph.edge_count();

  Context context;
  Cluster alone(context);
  const PipelineOptions options{.field = experiment.field};
  trial.shapes = timed(experiment.repeats, [&] { return compute_homology(alone, graph, options); });
  trial.cubical =
      timed(experiment.repeats, [&] { return compute_cubical_homology(alone, graph, options.field, 2, options.seed); });
  return trial;
}

}  // namespace

std::vector<Trial> run_trials(Cluster& cluster, const Experiment& experiment) {
  std::vector<Trial> trials;
  for (std::uint64_t index = 0; index < experiment.graphs; ++index) {
    if (cluster.is_dealt(index)) trials.push_back(run_trial(experiment, index));
  }
  trials = cluster.gather(std::move(trials)).values;
  std::ranges::sort(trials, {}, &Trial::index);
  return trials;
}

}  // namespace dhom::detail
