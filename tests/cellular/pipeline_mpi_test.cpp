#include "cellular/pipeline.hpp"

#include <gtest/gtest.h>

#include <cstdlib>

#include "cellular/sampling.hpp"
#include "export/shapes/shape_file.hpp"
#include "graph/families.hpp"
#include "helpers/definition.hpp"
#include "helpers/sample_graphs.hpp"
#include "helpers/world.hpp"
#include "jobs/estimate.hpp"
#include "prepare/preparation.hpp"
#include "verify/verify.hpp"

namespace dhom::detail {
namespace {

using testing::sample_graph;
using testing::world;
using Betti = std::vector<std::uint64_t>;

constexpr std::array all_schedules = {Schedule::automatic, Schedule::exhaustive, Schedule::waves, Schedule::whole};

Betti betti(Cluster& cluster, const Graph& graph, Scalar field, Schedule schedule) {
  return compute_homology(cluster, graph, {.field = field, .schedule = schedule}).betti;
}

Scalar field_for(std::uint64_t seed) { return std::array<Scalar, 4>{2, 3, 2, 2147483647}.at(seed % 4); }

/// Each number of ranks tries graphs of its own, and fewer, since oversubscribed ranks are slow.
/// DHOM_MORE_SEEDS multiplies their number.
template <class Check>
void for_each_seed(std::uint64_t count, Check&& check) {
  const auto ranks = static_cast<std::uint64_t>(world().size());
  if (const char* factor = std::getenv("DHOM_MORE_SEEDS")) count *= std::stoull(factor);
  for (std::uint64_t seed = ranks * 100000; seed < ranks * 100000 + count / ranks / ranks; ++seed) {
    SCOPED_TRACE(seed);
    check(seed);
  }
}

TEST(Pipeline, KnowsTheNamedGraphs) {
  const std::vector<std::tuple<Graph, Betti, Betti>> over_f2_and_f3 = {
      {Graph(), {0, 0, 0}, {0, 0, 0}},
      {Graph::from_edges(3, {}), {3, 0, 0}, {3, 0, 0}},
      {families::complete(2), {1, 0, 0}, {1, 0, 0}},
      {families::complete(5), {1, 0, 0}, {1, 0, 0}},
      {families::cycle(4), {1, 0, 0}, {1, 0, 0}},
      {families::cycle(5), {1, 1, 0}, {1, 1, 0}},
      {families::hypercube(4), {1, 0, 0}, {1, 0, 0}},
      {families::greene_sphere(), {1, 0, 1}, {1, 0, 1}},
      {families::torus(std::array<std::uint64_t, 3>{5, 5, 5}), {1, 3, 3}, {1, 3, 3}},
      {testing::icosahedron(), {1, 0, 1}, {1, 0, 1}},
      {testing::grotzsch_graph(), {1, 1, 1}, {1, 0, 0}},
      {testing::klein_bottle(), {1, 2, 1}, {1, 1, 0}},
      {testing::moore_space_mod3(), {1, 0, 0}, {1, 1, 1}}};
  for (const auto& [graph, over_f2, over_f3] : over_f2_and_f3) {
    for (const Schedule schedule : all_schedules) {
      EXPECT_EQ(betti(world(), graph, 2, schedule), over_f2) << graph.vertex_count() << " vertices";
      EXPECT_EQ(betti(world(), graph, 3, schedule), over_f3) << graph.vertex_count() << " vertices";
    }
  }
}

TEST(Pipeline, AgreesWithTheSingularDefinition) {
  for_each_seed(2000, [](std::uint64_t seed) {
    const Graph graph = sample_graph(seed, static_cast<Vertex>(5 + seed % 10));
    const auto expected = testing::betti_by_definition(graph, field_for(seed));
    for (const Schedule schedule : {Schedule::exhaustive, Schedule::waves, Schedule::whole}) {
      EXPECT_EQ(betti(world(), graph, field_for(seed), schedule), Betti(expected.begin(), expected.end()));
    }
  });
}

TEST(Pipeline, SpanningSubsetsAgreeWithTheWholeMatrixUnderRelabelling) {
  Cluster alone(world().context());
  std::uint64_t drawn = 0;
  std::uint64_t compared = 0;
  for_each_seed(1000, [&](std::uint64_t seed) {
    ++drawn;
    const Graph graph = sample_graph(seed, static_cast<Vertex>(15 + seed % 71));
    const Prepared prepared = prepare(alone, graph, false);
    if (prepared.anchor_counts.total.squares > 10000) return;
    const double copies =
        estimate_matrix(alone, AnchoredGraph(prepared.graph), prepared.anchor_counts, Copies::all).columns;
    if (copies > 100000) return;
    ++compared;
    const Betti expected =
        betti(alone, graph, field_for(seed), copies < 10000 ? Schedule::whole : Schedule::exhaustive);
    EXPECT_EQ(betti(world(), testing::relabelled(graph, seed), field_for(seed), Schedule::exhaustive), expected);
    EXPECT_EQ(betti(world(), testing::relabelled(graph, ~seed), field_for(seed), Schedule::waves), expected);
  });
  EXPECT_GT(4 * compared, 3 * drawn) << "too many graphs were skipped as too large";
}

void expect_certified(const Graph& graph, const PipelineOptions& options) {
  const Report report = compute_homology(world(), graph, options);
  ASSERT_EQ(report.generators.has_value(), world().is_root());
  if (!report.generators) return;
  Cluster alone(world().context());
  const Labels labels;
  const verify::Subject subject{graph, labels, options.field, "sample"};
  for (const auto& [degree, bases] :
       {std::pair(1U, &report.generators->at(1)), std::pair(2U, &report.generators->at(2))}) {
    verify::Finding finding;
    EXPECT_NO_THROW(finding = verify::check_certificate(alone, subject, static_cast<int>(degree), *bases));
    EXPECT_EQ(finding.classes, std::min(report.betti[degree], options.generators.value_or(0)));
    EXPECT_TRUE(finding.is_dual);
  }
}

TEST(Pipeline, GeneratorsPassTheIndependentCheck) {
  for_each_seed(400, [](std::uint64_t seed) {
    expect_certified(sample_graph(seed, static_cast<Vertex>(10 + seed % 97)),
                     {.field = field_for(seed),
                      .schedule = seed % 3 == 0 ? Schedule::exhaustive : Schedule::waves,
                      .generators = seed % 5 == 0 ? 2 : 1000});
  });
  expect_certified(families::gnp(400, 0.06, 1), {.generators = 3});
}

TEST(Pipeline, TheSchedulesAgreeWhereTheMatrixFillsIn) {
  for (const auto& [vertices, p, field] : {std::tuple(400U, 0.06, 2U), std::tuple(300U, 0.075, 5U)}) {
    const Graph graph = families::gnp(vertices, p, static_cast<std::uint64_t>(world().size()));
    EXPECT_EQ(betti(world(), graph, field, Schedule::exhaustive), betti(world(), graph, field, Schedule::waves));
  }
}

TEST(Pipeline, ASmallDensePocketIsNotListedExhaustively) {
  std::vector<Edge> edges;
  for (Vertex pair = 0; pair < 14 * 14; ++pair) edges.push_back({pair / 14, 14 + pair % 14});
  const Graph mesh = families::torus(std::array<std::uint64_t, 3>{50, 50, 60});
  const Graph graph = families::disjoint_union(mesh, Graph::from_edges(28, edges));
  const auto schedule_of = [](const Graph& whole) { return estimate_run(world(), whole, {}).schedule; };
  EXPECT_EQ(schedule_of(mesh), "exhaustive");
  EXPECT_EQ(schedule_of(graph), "waves");
}

/// The hub sees a third of a sparse graph, so it dominates little, and leads the links of all those vertices.
TEST(Pipeline, AHubChangesNeitherTheCountsNorTheAgreement) {
  std::vector<Edge> edges = families::gnp(1500, 0.003, 1).edges();
  for (Vertex v = 0; v < 1500; v += 3) edges.push_back({v, 1500});
  const Graph graph = Graph::from_edges(1501, edges);
  const CellCounts hub_last = count_cells(graph);
  // Listed shapes have an enumerator of their own.
  const auto shapes =
      std::make_shared<const ShapeList>(read_universal_list(DHOM_SOURCE_DIR "/shapes/dim3-cellular.json", 3));
  const Betti expected = compute_homology(world(), graph, {.field = 3, .shapes = shapes}).betti;
  for (const Schedule schedule : all_schedules) {
    const Report report = compute_homology(world(), graph, {.field = 3, .schedule = schedule});
    EXPECT_EQ(report.triangles, hub_last.triangles);
    EXPECT_EQ(report.squares, hub_last.squares);
    EXPECT_EQ(report.betti, expected);
  }
}

/// By the Künneth formula, a factor with the homology of a point changes nothing. These make links of two and three
/// words.
TEST(Pipeline, AContractibleDenseFactorChangesNothing) {
  for (const std::uint64_t vertices : {130U, 230U}) {
    const Graph graph = families::box_product(families::gnp(vertices, 0.75, 1), testing::grotzsch_graph());
    EXPECT_EQ(betti(world(), graph, 2, Schedule::automatic), (Betti{1, 1, 1}));
  }
}

}  // namespace
}  // namespace dhom::detail
