#include <gtest/gtest.h>

#include "cellular/pipeline.hpp"
#include "cluster/threads.hpp"
#include "graph/families.hpp"
#include "helpers/sample_graphs.hpp"
#include "helpers/tiny_tuning.hpp"
#include "helpers/torsion_graphs.hpp"

namespace dhom::detail {
namespace {

Report report_of(const Graph& graph, const PipelineOptions& options, const Tuning& tuning = default_tuning,
                 int ranks = 1) {
  Context context;
  context.tuning = &tuning;
  Report report;
  run_on_threads(context, ranks, [&](Cluster& cluster) {
    Report own = compute_homology(cluster, graph, options);
    if (cluster.is_root()) report = std::move(own);
  });
  return report;
}

TEST(LowDegrees, AreTheStartOfTheFullAnswer) {
  for (std::uint64_t seed = 0; seed < 240; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = seed % 8 == 0 ? testing::random_presentation_graph(seed) : testing::sample_graph(seed, 60);
    const Scalar field = std::array<Scalar, 3>{2, 3, the_integers}.at(seed % 3);
    Report full = report_of(graph, {.field = field, .schedule = Schedule::exhaustive});
    for (const unsigned degree : {1U, 0U}) {
      const std::optional<std::uint64_t> generators = seed % 5 < 2 ? std::optional(~std::uint64_t{0}) : std::nullopt;
      const Report low = report_of(graph, {.field = field, .generators = generators, .max_degree = degree},
                                   testing::tiny_tuning(seed), 1 + static_cast<int>(seed / 3 % 3));
      full.betti.resize(degree + 1);
      if (field == the_integers) full.torsion.resize(degree + 1);
      (degree == 1 ? full.rank_d3 : full.nullity_d2) = 0;
      EXPECT_EQ(low.answer(), full.answer());
      for (const ShapeCount& count : low.columns_by_shape) EXPECT_EQ(count.columns, 0U);
      if (generators && degree == 1) {
        const std::size_t torsion = field == the_integers ? full.torsion[1].size() : 0;
        EXPECT_EQ(low.generators.value_or(Generators()).at(1).cycles.size(), full.betti[1] + torsion);
      }
    }
  }
}

TEST(Schedule, IsWavesWhereTwoHubsHaveManyCommonNeighbours) {
  std::vector<Edge> edges;
  for (Vertex v = 2; v < 1000; ++v) edges.insert(edges.end(), {{0, v}, {1, v}});
  const Report report = report_of(Graph::from_edges(1000, edges), {});
  EXPECT_EQ(report.schedule, "waves");
  EXPECT_EQ(report.betti, (std::vector<std::uint64_t>{1, 0, 0}));
}

}  // namespace
}  // namespace dhom::detail
