#include <gtest/gtest.h>

#include "cluster/threads.hpp"
#include "dhom/dhom.hpp"
#include "dhom/topology_on.hpp"
#include "graph/families.hpp"
#include "helpers/sample_graphs.hpp"
#include "support/tuning.hpp"
#include "topology/constructions/operations.hpp"
#include "topology/local/local.hpp"

namespace dhom::detail {
namespace {

using LocalBetti = std::vector<std::uint64_t>;

/// Returns the sum of b₂ over the vertices compared, which are those of most neighbours and every `step`-th.
std::uint64_t compare_links_with_cones(const Graph& graph, std::uint64_t field, Vertex step) {
  Context context;
  Cluster alone(context);
  const topology::Engine engine = engine_of({.field = field});
  const topology::LocalTable table = topology::local_homology(alone, graph, engine);
  Vertex most = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) most = std::max(most, graph.degree(v));
  std::uint64_t sum = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if (v % step != 0 && std::exchange(most, graph.degree(v) == most ? 0 : most) != graph.degree(v)) continue;
    EXPECT_EQ(LocalBetti(table.at(v).begin(), table.at(v).end()),
              topology::local_homology_by_cone(context, graph, v, engine).betti)
        << "at " << v;
    sum += table.at(v)[2];
  }
  return sum;
}

TEST(LocalHomology, LinksAgreeWithConesOnSampleGraphs) {
  std::uint64_t sum = 0;
  for (std::uint64_t seed = 0; seed < 4 * testing::sample_family_count; ++seed) {
    SCOPED_TRACE(seed);
    sum += compare_links_with_cones(testing::sample_graph(seed, 20 + 10 * (seed % 4)), 2 + seed % 2, 4);
  }
  EXPECT_GT(sum, 100U);
}

TEST(LocalHomology, LinksOfSeveralWordsAgreeWithCones) {
  std::uint64_t sum = 0;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    std::vector<Edge> edges = families::gnp(220, 0.012 + 0.003 * static_cast<double>(seed), seed).edges();
    for (Vertex v = 1; v < 70 + 7 * seed; ++v) edges.push_back({0, v});
    sum += compare_links_with_cones(Graph::from_edges(220, edges), 2 + seed % 2, 220);
  }
  EXPECT_GT(sum, 100U);
}

TEST(LocalHomology, AnApexSeesTheHomologyOfItsBaseOneDegreeUp) {
  const dhom::Graph cone = Access::graph_of(families::cone(testing::grotzsch_graph(), 2));
  EXPECT_EQ(local_homology(cone, {.max_degree = 3}).betti.back(), (LocalBetti{0, 0, 1, 1}));
  const LocalHomology integers = local_homology(cone, {.field = 0});
  EXPECT_EQ(integers.betti.back(), (LocalBetti{0, 0, 0}));
  EXPECT_EQ(integers.torsion.back(), (std::vector<std::vector<std::string>>{{}, {}, {"2"}}));
  EXPECT_EQ(local_homology(cone).betti.back(), (LocalBetti{0, 0, 1}));
  EXPECT_EQ(local_homology(cone, {.field = 3}).betti.back(), (LocalBetti{0, 0, 0}));
}

TEST(LocalHomology, ATorusIsAManifold) {
  for (const LocalBetti& betti : local_homology(constructions::torus({5, 5, 5}), {.max_degree = 3}).betti)
    EXPECT_EQ(betti, (LocalBetti{0, 0, 0, 1}));
}

TEST(LocalHomology, AHubBeyondTheBitRowsIsAnswered) {
  constexpr Vertex spokes = 17000;
  const std::vector<LocalBetti> betti =
      local_homology(Access::graph_of(families::greene_sphere(2 * spokes)), {.threads = 2}).betti;
  EXPECT_EQ(betti, std::vector<LocalBetti>(2 * spokes + 2, {0, 0, 1}));
}

TEST(LocalHomology, IsolatedVerticesLeavesAndCutVertices) {
  const dhom::Graph star(5, {{0, 1}, {0, 2}, {0, 3}});
  EXPECT_EQ(local_homology(star, {.max_degree = 1}).betti,
            (std::vector<LocalBetti>{{0, 2}, {0, 0}, {0, 0}, {0, 0}, {1, 0}}));
  EXPECT_EQ(local_homology(star, {.max_degree = 3}).betti[4], (LocalBetti{1, 0, 0, 0}));
  EXPECT_TRUE(local_homology(dhom::Graph()).betti.empty());
  EXPECT_THROW(local_homology(star, {.max_degree = 4}), std::invalid_argument);
}

TEST(LocalHomology, IsTheSameWhenWorkersHashTheirMarks) {
  const Graph graph = families::gnp(400, 0.04, 1);
  Tuning tuning;
  tuning.waves.most_vertices_for_arrays = 4;
  Context context;
  context.tuning = &tuning;
  Cluster alone(context);
  const topology::Engine engine = engine_of({});
  const std::vector<std::uint64_t> expected = topology::local_homology(alone, graph, engine).betti;
  run_on_threads(context, 3, [&](Cluster& workers) {
    EXPECT_EQ(topology::local_homology(workers, graph, engine).betti, expected);
  });
}

}  // namespace
}  // namespace dhom::detail
