#include "cubes/checks/cube_checks.hpp"

#include <gtest/gtest.h>

#include "cluster/threads.hpp"
#include "cubes/checks/rigid_image.hpp"
#include "graph/families.hpp"
#include "helpers/sample_graphs.hpp"

namespace dhom::detail::cubes {
namespace {

BitGraph in_bits(const Graph& graph) {
  BitGraph bits(graph.vertex_count());
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    for (const Vertex x : graph.neighbours(v)) bits[v] |= bit_of(x);
  }
  return bits;
}

/// Whether the image stays square-rigid.
bool map_onto(const Graph& source, const std::vector<unsigned>& word, RigidImage& map) {
  const BitGraph bits = in_bits(source);
  for (unsigned v = 0; v < word.size(); ++v) {
    if (!map.push(bits[v] & (bit_of(v) - 1), word[v])) return false;
  }
  return true;
}

TEST(CubeChecks, GraphsWithHomologyDoNotContractButCubesAndGridsDo) {
  for (const Graph& graph : {families::cycle(5), families::greene_sphere(), testing::grotzsch_graph(),
                             families::box_product(families::cycle(6), families::path(3))})
    EXPECT_FALSE(is_contractible(in_bits(graph)));
  for (const Graph& graph : {families::path(1), families::cycle(4), families::hypercube(5),
                             families::box_product(families::path(4), families::path(5))})
    EXPECT_TRUE(is_contractible(in_bits(graph)));
}

TEST(CubeChecks, AModelFoldsOnlyWhatIsWithinTwoSteps) {
  RigidImage wound;
  ASSERT_TRUE(map_onto(families::path(7), {0, 1, 2, 3, 4, 0, 1}, wound));
  EXPECT_EQ(model_of(wound), in_bits(families::path(7)));
  RigidImage retraced;
  ASSERT_TRUE(map_onto(families::path(7), {0, 1, 2, 2, 1, 0, 3}, retraced));
  EXPECT_EQ(model_of(retraced), (BitGraph{0b1010, 0b0101, 0b0010, 0b0001}));
}

TEST(CubeChecks, AnImageTakesNoTriangleAndNoK23) {
  RigidImage triangle;
  EXPECT_FALSE(map_onto(families::cycle(4), {0, 1, 2, 2}, triangle));
  RigidImage k23;
  EXPECT_FALSE(map_onto(families::path(7), {0, 1, 2, 3, 0, 4, 2}, k23));
  EXPECT_EQ(k23.size(), 6U);
  EXPECT_TRUE(k23.push(bit_of(5), 5));
}

TEST(CubeChecks, HoldInDegreeFourOnAnyNumberOfRanks) {
  for (const int ranks : {1, 3}) {
    Context context;
    run_on_threads(context, ranks, [](Cluster& cluster) {
      for (const auto& [check, cases] : {std::pair(&check_cancelling_faces, 1191U),
                                         std::pair(&check_doubled_faces, 679U), std::pair(&check_unmoved_cubes, 19U)}) {
        const CheckOutcome outcome = check(cluster, 4);
        EXPECT_EQ(outcome.cases, cases);
        EXPECT_EQ(outcome.failures, 0U);
      }
    });
  }
}

}  // namespace
}  // namespace dhom::detail::cubes
