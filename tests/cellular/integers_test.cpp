#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "cellular/pipeline.hpp"
#include "cellular/small_graph.hpp"
#include "cluster/threads.hpp"
#include "helpers/interrupted_run.hpp"
#include "helpers/sample_graphs.hpp"
#include "helpers/torsion_graphs.hpp"
#include "support/random.hpp"
#include "support/tuning.hpp"
#include "third/third.hpp"
#include "verify/verify.hpp"

namespace dhom::detail::testing {
namespace {

constexpr std::uint64_t all_generators = ~std::uint64_t{0};

/// Many eliminations, a search in place of the listing, few unit pivots, and a dense core wherever they run out.
Tuning eager_tuning() {
  Tuning tuning;
  tuning.integers.most_euclid_work = 0;
  tuning.waves.least_new_rows = 1;
  tuning.waves.least_wave_anchors = 4;
  tuning.waves.free_listing_steps = 0;
  tuning.waves.search_steps_per_wedge = 0;
  tuning.elimination.most_fill = -2;
  return tuning;
}

Report on_threads(const Graph& graph, const PipelineOptions& options, int ranks, const Tuning& tuning = {}) {
  Context context;
  context.tuning = &tuning;
  Report report;
  run_on_threads(context, ranks, [&](Cluster& cluster) {
    Report own = compute_homology(cluster, graph, options);
    if (cluster.is_root()) report = std::move(own);
  });
  return report;
}

/// The certificate shows that the groups map onto those of the report, so the generators are a basis.
void expect_generators(const Graph& graph, const Report& report) {
  Context context;
  Cluster alone(context);
  const Labels labels;
  ASSERT_TRUE(report.generators.has_value());
  for (const unsigned degree : {1U, 2U}) {
    const DualBases& bases = report.generators->at(degree);  // NOLINT(*-optional-access)
    const verify::Finding finding =
        verify::check_certificate(alone, {graph, labels, the_integers, "test"}, static_cast<int>(degree), bases);
    EXPECT_EQ(finding.classes, report.betti[degree]);
    EXPECT_EQ(finding.orders, report.torsion[degree]);
  }
}

void expect_groups(const Graph& graph, const IntegerHomology& expected, std::uint64_t seed) {
  for (const Schedule schedule : {Schedule::exhaustive, Schedule::waves}) {
    SCOPED_TRACE(name_of(schedule) + ", seed " + std::to_string(seed));
    const PipelineOptions options{
        .field = the_integers, .schedule = schedule, .generators = all_generators, .seed = seed};
    const Report report = on_threads(graph, options, seed % 3 == 0 ? 3 : 1, seed % 2 == 0 ? Tuning() : eager_tuning());
    EXPECT_EQ(report.betti, expected.betti);
    EXPECT_EQ(report.torsion, expected.torsion);
    expect_generators(graph, report);
  }
}

Graph cycle_of(Vertex length) {
  std::vector<Edge> edges;
  for (Vertex v = 0; v < length; ++v) edges.push_back({v, (v + 1) % length});
  return Graph::from_edges(length, edges);
}

/// Overlapping communities, in which most wedges are zero.
Graph clustered_graph(Vertex count, std::uint64_t seed) {
  Random random(seed);
  std::vector<Edge> edges = cycle_of(count).edges();
  for (Vertex community = 0; community < count / 8; ++community) {
    std::vector<Vertex> members(9);
    for (Vertex& v : members) v = static_cast<Vertex>((8 * community + random.below(40)) % count);
    for (const Vertex u : members) {
      for (const Vertex v : members) {
        if (u < v && random.below(3) != 0) edges.push_back({u, v});
      }
    }
  }
  return Graph::from_edges(count, edges);
}

void expect_universal_coefficients(const Graph& graph, const Report& report) {
  for (const Scalar p : {2U, 3U, 5U}) {
    std::vector<std::uint64_t> predicted = report.betti;
    for (std::size_t degree = 0; degree < predicted.size(); ++degree) {
      for (const std::string& factor : report.torsion[degree]) {
        if (residue(Integer::parse(factor).value_or(1), p) != 0) continue;
        ++predicted[degree];
        if (degree + 1 < predicted.size()) ++predicted[degree + 1];
      }
    }
    EXPECT_EQ(on_threads(graph, {.field = p}, 1).betti, predicted) << p;
  }
}

TEST(Integers, PresentationsTheirSuspensionsAndProductsAgreeWithAPlainSmithForm) {
  std::array<int, 3> with_torsion{};
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Graph graph = random_presentation_graph(seed);
    if (seed % 4 == 1) graph = suspension(graph);
    if (seed % 8 == 2) graph = box_product(cyclic_graph(2 + static_cast<int>(seed / 8)), cycle_of(5));
    if (seed == 7) graph = box_product(grotzsch_graph(), grotzsch_graph());
    graph = relabelled(graph, seed);
    const IntegerHomology expected = plain_integer_homology(graph);
    expect_groups(graph, expected, seed);
    for (std::size_t degree = 0; degree < 3; ++degree) with_torsion.at(degree) += !expected.torsion[degree].empty();
  }
  EXPECT_GE(with_torsion[1], 5);
  EXPECT_GE(with_torsion[2], 3);
}

TEST(Integers, SampleGraphsAgreeWithAPlainSmithFormOnEveryPath) {
  const auto solver = SmallSolver::over(the_integers);
  int solved = 0;
  for (std::uint64_t seed = 0; seed < 2 * sample_family_count; ++seed) {
    const Graph graph = sample_graph(seed, 12);
    const IntegerHomology expected = plain_integer_homology(graph);
    expect_groups(graph, expected, seed);
    EXPECT_EQ(on_threads(graph, {.field = the_integers, .schedule = Schedule::whole}, 1).torsion, expected.torsion);
    if (const std::optional<Answer> answer = solver->solve(graph)) {
      EXPECT_EQ(answer->betti, expected.betti);
      EXPECT_EQ(answer->torsion, expected.torsion);
      ++solved;
    }
  }
  EXPECT_GE(solved, 13);
  for (const Graph& graph : {grotzsch_graph(), klein_bottle(), moore_space_mod3()})
    EXPECT_FALSE(solver->solve(graph).has_value());
}

/// With a² = a³ = 1, the boundary of neither disc is a basis, and the 2-cycle is three of one less two of the other.
TEST(Integers, GeneratorsNeedNoSetOfCellsWhoseBoundariesAreABasis) {
  const Graph discs = presentation_graph(2, {{1, 1}, {1, 1, 1}, {2, 2, 2, 2}, {2, 2, 2, 2, 2, 2}});
  for (std::uint64_t seed = 0; seed < 4; ++seed)
    expect_groups(relabelled(wedge_sum(discs, icosahedron()), seed), {{1, 0, 3}, {{}, {"2"}, {}}}, seed);
}

TEST(Integers, AFewOfManyGeneratorsKeepTheirOrders) {
  const Graph lower = wedge_sum(wedge_sum(klein_bottle(), klein_bottle()), cyclic_graph(2, 2));
  const Graph graph = relabelled(wedge_sum(lower, suspension(lower)), 1);
  const Report report = on_threads(graph, {.field = the_integers, .generators = 1}, 2);
  Context context;
  Cluster alone(context);
  const Labels labels;
  for (const int degree : {1, 2}) {
    const DualBases bases = report.generators.value_or(Generators()).at(static_cast<std::size_t>(degree));
    const verify::Finding finding =
        verify::check_certificate(alone, {graph, labels, the_integers, "test"}, degree, bases);
    EXPECT_EQ(finding.classes, 1U);
    EXPECT_EQ(finding.orders, std::vector<std::string>{"2"});
  }
}

TEST(Integers, HighPowersAreNotCutShort) {
  const std::string large = Integer::is_unbounded() ? "1180591620717411303424" : "1099511627776";
  const Graph graph = cyclic_graph(2, Integer::is_unbounded() ? 70 : 40);
  expect_groups(relabelled(graph, 1), {{1, 0, 0}, {{}, {large}, {}}}, 3);
  expect_groups(relabelled(suspension(cyclic_graph(2, 20)), 2), {{1, 0, 0}, {{}, {}, {"1048576"}}}, 2);
}

TEST(Integers, TheWavesFindTorsionHiddenInAClusteredGraph) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const Graph network = clustered_graph(400, seed);
    const Report plain = on_threads(network, {.field = the_integers, .schedule = Schedule::exhaustive}, 1);
    ASSERT_FALSE(has_torsion(plain));
    const Graph hidden = wedge_sum(cyclic_graph(2, 2), suspension(presentation_graph(2, {{1, 1, 1}, {2, 2, 2, 2, 2}})));
    const Graph graph = relabelled(wedge_sum(network, hidden), seed);
    expect_groups(graph, {plain.betti, {{}, {"4"}, {"15"}}}, seed);
    expect_universal_coefficients(graph, on_threads(graph, {.field = the_integers}, 1));
  }
}

/// Every vertex of such a product lies in the thick of it, and no wedge is far from the torsion.
TEST(Integers, TorsionSurvivesAProductWithADenseGraph) {
  std::vector<Edge> paley;
  for (Vertex v = 0; v < 13; ++v) {
    for (const Vertex square : {1U, 3U, 4U}) paley.push_back({v, (v + square) % 13});
  }
  const Graph graph = box_product(box_product(cyclic_graph(3), cycle_of(5)), Graph::from_edges(13, paley));
  expect_groups(relabelled(graph, 5), {{1, 1, 0}, {{}, {"3"}, {"3"}}}, 1);
}

TEST(Integers, DegreeThreeHasTheTorsionOfADoubleSuspensionAndOfAProduct) {
  const auto expect_third = [](const Graph& graph, const IntegerHomology& expected, int ranks) {
    const Graph shuffled = relabelled(graph, 4);
    Context context;
    run_on_threads(context, ranks, [&](Cluster& cluster) {
      const Report report = compute_third_homology(cluster, shuffled, {.field = the_integers});
      EXPECT_EQ(report.betti, expected.betti);
      EXPECT_EQ(report.torsion, expected.torsion);
    });
  };
  expect_third(suspension(suspension(cyclic_graph(2, 2))), {{1, 0, 0, 0}, {{}, {}, {}, {"4"}}}, 1);
  expect_third(box_product(grotzsch_graph(), grotzsch_graph()), {{1, 0, 0, 0}, {{}, {"2", "2"}, {"2"}, {"2"}}}, 3);
  expect_third(box_product(suspension(cyclic_graph(3)), cycle_of(5)), {{1, 1, 0, 0}, {{}, {}, {"3"}, {"3"}}}, 1);
  expect_third(box_product(klein_bottle(), icosahedron()), {{1, 1, 1, 1}, {{}, {"2"}, {}, {"2"}}}, 2);
}

TEST(Integers, ARunThatIsSuspendedAgainAndAgainEndsWithTheSameGroups) {
  const Graph graph = relabelled(
      wedge_sum(clustered_graph(200, 1), box_product(presentation_graph(2, {{1, 1, 2, 2}}), cycle_of(5))), 1);
  for (const Schedule schedule : {Schedule::exhaustive, Schedule::waves}) {
    const PipelineOptions options{.field = the_integers, .schedule = schedule, .generators = all_generators};
    const Report expected = on_threads(graph, options, 1);
    ASSERT_EQ(expected.torsion[2], std::vector<std::string>{"2"});
    const InterruptedRun run = run_with_stops(graph, options, eager_tuning());
    EXPECT_EQ(run.report.answer(), expected.answer());
    expect_generators(graph, run.report);
    EXPECT_GT(run.stops, 3);
  }
}

}  // namespace
}  // namespace dhom::detail::testing
