#include <gtest/gtest.h>

#include <numeric>

#include "cellular/pipeline.hpp"
#include "export/shapes/shape_file.hpp"
#include "graph/families.hpp"
#include "helpers/definition.hpp"
#include "helpers/sample_graphs.hpp"
#include "helpers/world.hpp"
#include "shapes/universality.hpp"

namespace dhom::detail {
namespace {

using List = std::shared_ptr<const ShapeList>;

List shipped(const std::string& model) {
  return std::make_shared<const ShapeList>(read_shape_file(DHOM_SOURCE_DIR "/shapes/dim3-" + model + ".json").list);
}

List shuffled(Model model, Scalar p, std::uint64_t seed) {
  ShapeList classes = classify_quotients(3, model, p).classes;
  shuffle_shapes(classes, seed);
  return std::make_shared<const ShapeList>(reduce_greedily(classes, p));
}

Report run(const Graph& graph, const List& list, Scalar p, bool is_whole = false) {
  return compute_homology(testing::world(), graph,
                          {.field = p, .schedule = is_whole ? Schedule::whole : Schedule::automatic, .shapes = list});
}

/// Collectives are slow where ranks share cores, so a run on several takes fewer graphs, and other ones.
std::vector<std::uint64_t> seeds(std::uint64_t count) {
  const auto ranks = static_cast<std::uint64_t>(testing::world().size());
  std::vector<std::uint64_t> list(ranks == 1 ? count : count / 10);
  std::iota(list.begin(), list.end(), 1000 * ranks);
  return list;
}

TEST(ListedShapes, AnyCellularListGivesTheDefaultAnswer) {
  std::uint64_t with_homology = 0;
  for (const Scalar p : {2U, 3U, 1000003U}) {
    const std::array lists{shipped("cellular"), shuffled(Model::cellular, p, p)};
    for (const std::uint64_t seed : seeds(40)) {
      const Graph graph = seed % 20 == 1 ? testing::icosahedron() : testing::sample_graph(seed + p, 16);
      const Report expected = run(graph, nullptr, p);
      const Report report = run(graph, lists[seed % 2], p, seed % 3 == 0);
      ASSERT_EQ(report.betti, expected.betti) << "seed " << seed << " over F_" << p;
      ASSERT_EQ(report.nullity_d2, expected.nullity_d2);
      ASSERT_EQ(report.rank_d3, expected.rank_d3);
      with_homology += expected.betti[2] > 0 ? 1U : 0U;
    }
  }
  EXPECT_GT(with_homology, 0U);
}

TEST(ListedShapes, TheSingularListGivesTheRanksOfTheDefinition) {
  const List list = shipped("singular");
  for (const std::uint64_t seed : seeds(40)) {
    const Scalar p = seed % 2 == 0 ? 2 : 3;
    const Graph graph = testing::sample_graph(seed, 12);
    const auto [cubes, ranks] = testing::ranks_by_definition(graph, p);
    const Report report = run(graph, list, p, seed % 3 == 0);
    ASSERT_EQ(report.model, "singular");
    ASSERT_EQ(report.betti[1], cubes[1] - ranks[1] - ranks[2]) << "seed " << seed;
    ASSERT_EQ(report.nullity_d2, cubes[2] - ranks[2]) << "seed " << seed;
    ASSERT_EQ(report.rank_d3, ranks[3]) << "seed " << seed;
  }
}

TEST(ListedShapes, AShuffledSingularListSeesTorsion) {
  using Betti = std::vector<std::uint64_t>;
  EXPECT_EQ(run(testing::grotzsch_graph(), shuffled(Model::singular, 2, 3), 2).betti, (Betti{1, 1, 1}));
  EXPECT_EQ(run(testing::grotzsch_graph(), shuffled(Model::singular, 3, 3), 3).betti, (Betti{1, 0, 0}));
}

TEST(ListedShapes, AnEdgeHasNineSingularCyclesAndAllAreBoundaries) {
  for (const bool is_whole : {false, true}) {
    const Report report = run(families::complete(2), shipped("singular"), 2, is_whole);
    EXPECT_EQ(report.nullity_d2, 9U);
    EXPECT_EQ(report.rank_d3, 9U);
  }
}

TEST(ListedShapes, GraphsWithNoEdgeWork) {
  for (const Vertex count : {0U, 3U}) {
    for (const char* model : {"cellular", "singular"})
      EXPECT_EQ(run(Graph::from_edges(count, {}), shipped(model), 2).betti, (std::vector<std::uint64_t>{count, 0, 0}));
  }
}

}  // namespace
}  // namespace dhom::detail
