#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "cellular/generators/chain_collector.hpp"
#include "cellular/pipeline.hpp"
#include "cluster/threads.hpp"
#include "graph/families.hpp"
#include "helpers/sample_graphs.hpp"
#include "support/tuning.hpp"
#include "verify/verify.hpp"

namespace dhom::detail {
namespace {

constexpr tuning::Generators no_effort = {
    .loop_steps_per_edge = 0,
    .loop_steps_at_least = 0,
    .shortened_per_edge = 0,
    .shortened_per_wedge = 0,
    .shortened_at_least = 0,
};

struct KeptChains final : ChainSink {
  void add(unsigned degree, ChainKind kind, const Chain& chain, const IntegerCodes& /*codes*/) override {
    (kind == ChainKind::cycle ? bases.at(degree).cycles : bases.at(degree).cocycles).push_back(chain);
  }
  void discard(unsigned degree) override { bases.at(degree) = {}; }
  Generators bases = Generators(3);
};

/// By degree, the cells of all cycles together. The generators must pass the independent check.
std::array<std::size_t, 3> cells_in_cycles(const Graph& graph, Scalar p, const tuning::Generators& effort,
                                           int ranks = 1) {
  Tuning tuning{.generators = effort};
  tuning.waves.most_vertices_for_arrays = 4;
  tuning.workers.per_host = 2;
  KeptChains sink;
  Context context;
  context.tuning = &tuning;
  Report report;
  run_on_threads(context, ranks, [&](Cluster& cluster) {
    Report own = compute_homology(cluster, graph,
                                  {.field = p, .schedule = Schedule::waves, .generators = 100000, .chain_sink = &sink});
    if (cluster.is_root()) report = std::move(own);
  });
  Cluster alone(context);
  const Labels labels;
  std::array<std::size_t, 3> cells{};
  for (const unsigned degree : {1U, 2U}) {
    const DualBases& bases = sink.bases.at(degree);
    const DualBases& reported = report.generators.value().at(degree);
    EXPECT_EQ(reported.cycles.size(), bases.cycles.size());
    EXPECT_TRUE(std::ranges::all_of(reported.cycles, &Chain::empty) &&
                std::ranges::all_of(reported.cocycles, &Chain::empty));
    const verify::Finding finding =
        verify::check_certificate(alone, {graph, labels, p, "sample"}, static_cast<int>(degree), bases);
    EXPECT_EQ(finding.classes, report.betti[degree]);
    EXPECT_TRUE(finding.is_dual);
    for (const Chain& cycle : bases.cycles) cells.at(degree) += cycle.size();
  }
  return cells;
}

/// A dense core, and vertices with three neighbours each, which close small spheres and loops over it.
Graph core_with_fringe(std::uint64_t seed) {
  std::vector<Edge> edges = families::gnp(120, 0.17, seed).edges();
  Random random(seed);
  for (Vertex v = 120; v < 500; ++v) {
    for (int i = 0; i < 3; ++i) edges.push_back({v, static_cast<Vertex>(random.below(v))});
  }
  return Graph::from_edges(500, edges);
}

TEST(Generators, ShorteningKeepsThemDualAndSavesCells) {
  for (const auto& [p, ranks] : {std::pair(2U, 1), std::pair(3U, 3), std::pair(101U, 1)}) {
    const Graph graph = core_with_fringe(p);
    const auto plain = cells_in_cycles(graph, p, no_effort, ranks);
    const auto shortened = cells_in_cycles(graph, p, {}, ranks);
    EXPECT_LT(shortened[1], plain[1]);
    EXPECT_LT(4 * shortened[2], 3 * plain[2]);
  }
}

TEST(Generators, SurfacesThatAreNoSpheresSurviveShortening) {
  const Graph torus = families::torus(std::array<std::uint64_t, 2>{6, 7});
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    EXPECT_EQ(cells_in_cycles(testing::relabelled(torus, seed), 3, {})[2], 6U * 7U);
    EXPECT_GT(cells_in_cycles(testing::relabelled(testing::klein_bottle(), seed), 2, {})[2], 0U);
    EXPECT_GT(cells_in_cycles(testing::relabelled(testing::moore_space_mod3(), seed), 3, {})[2], 0U);
  }
}

TEST(Generators, ThousandsOfClassesNeedNoEffortToBeRight) {
  EXPECT_GT(cells_in_cycles(families::gnp(300, 0.05, 1), 5, no_effort, 2)[2], 10000U);
}

}  // namespace
}  // namespace dhom::detail
