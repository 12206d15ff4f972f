#include "topology/twins.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "cluster/threads.hpp"
#include "dhom/method.hpp"
#include "graph/families.hpp"

namespace dhom::detail {
namespace {

Graph twin_of(const Graph& graph, std::uint64_t number) {
  Context context;
  return twin_with_same_degrees(context, graph, twin_seed(1, number));
}

/// Each of `count` graphs must come, and about as often as the others.
void expect_uniform_twins(const Graph& graph, std::size_t count) {
  constexpr std::uint64_t each = 60;
  std::map<std::vector<Edge>, double> times;
  for (std::uint64_t number = 0; number < each * count; ++number) ++times[twin_of(graph, number).edges()];
  ASSERT_EQ(times.size(), count);
  double chi_squared = 0;
  for (const auto& [edges, seen] : times) chi_squared += (seen - each) * (seen - each) / each;
  const auto freedom = static_cast<double>(count - 1);
  EXPECT_LT(chi_squared, freedom + 4 * std::sqrt(2 * freedom));
}

TEST(Twins, AreUniformAmongTheGraphsWithTheirDegrees) {
  const Graph triangle = families::cycle(3);
  expect_uniform_twins(families::disjoint_union(triangle, triangle), 70);        // 60 hexagons, and 10 of these
  expect_uniform_twins(families::box_product(triangle, families::path(2)), 70);  // their complements
  expect_uniform_twins(families::cycle(8), 90);      // 4 × 4 matrices with two ones in each line
  expect_uniform_twins(families::hypercube(3), 24);  // with three
}

TEST(Twins, KeepDegreesAndSidesAndForgetTheEdges) {
  for (const Graph& graph : {families::torus(20, 20), families::torus(21, 21), families::gnp(60, 0.9, 1),
                             families::complete(5), families::path(2), Graph()}) {
    const Graph twin = twin_of(graph, 0);
    for (Vertex v = 0; v < graph.vertex_count(); ++v) EXPECT_EQ(twin.degree(v), graph.degree(v));
  }
  const Graph torus = families::torus(40, 40);
  std::uint64_t kept = 0;
  for (const auto [u, v] : twin_of(torus, 0).edges()) {
    EXPECT_NE((u / 40 + u) % 2, (v / 40 + v) % 2);
    kept += torus.adjacent(u, v) ? 1U : 0U;
  }
  EXPECT_LT(kept, 32U);  // chance gives 16 of the 3,200
}

TEST(Twins, GiveAUniformPOnRandomGraphs) {
  // Given its degrees, G(n, p) is uniform. A tie is broken at random, which makes the rank among the twins uniform.
  constexpr std::uint64_t graphs = 200;
  Context context;
  Cluster cluster(context);
  Random random(5);
  std::array<double, 5> in_fifth{};
  for (std::uint64_t seed = 0; seed < graphs; ++seed) {
    const Method method{.max_degree = 1, .pipeline = {.seed = seed}, .twin_count = 9};
    const Graph graph = families::gnp(40, 0.11, seed);
    const NullSummary null = method.compare_with_twins(cluster, graph, method.apply(cluster, graph).betti);
    const auto greater = static_cast<std::uint64_t>(std::lround(10 - 10 * null.p_below[1]));
    const auto tied = static_cast<std::uint64_t>(std::lround(10 * null.p[1])) - greater;
    ++in_fifth.at((greater + random.below(tied)) / 2);
  }
  double chi_squared = 0;
  for (const double seen : in_fifth) chi_squared += (seen - graphs / 5.0) * (seen - graphs / 5.0) / (graphs / 5.0);
  EXPECT_LT(chi_squared, 13.3);  // passed by chance once in a hundred times
}

TEST(Twins, DoNotDependOnTheWorkers) {
  const auto twins_on = [](Cluster& cluster) {
    return compare_with_twins(cluster, {0}, 7, 3, 0,
                              [](Cluster& alone, std::uint64_t seed) {
                                EXPECT_TRUE(alone.is_alone());
                                return Statistic{static_cast<double>(seed)};
                              })
        .twins;
  };
  Context context;
  Cluster one(context);
  const std::vector<Statistic> expected = twins_on(one);
  EXPECT_NE(expected[0], expected[1]);
  run_on_threads(context, 3, [&](Cluster& workers) { EXPECT_EQ(twins_on(workers), expected); });
}

}  // namespace
}  // namespace dhom::detail
