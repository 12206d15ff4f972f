#include "prepare/preparation.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "cluster/ranges.hpp"
#include "graph/families.hpp"
#include "graph/subgraph.hpp"
#include "helpers/sample_graphs.hpp"
#include "helpers/world.hpp"
#include "support/union_find.hpp"

namespace dhom::detail {
namespace {

using testing::world;

std::ptrdiff_t count_components(const Graph& graph) {
  std::ptrdiff_t count = graph.vertex_count();
  UnionFind components(graph.vertex_count());
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    for (const Vertex x : graph.neighbours(v)) count -= components.unite(v, x) ? 1 : 0;
  }
  return count;
}

bool folds_onto(const Graph& graph, Vertex v, Vertex w) {
  return std::ranges::all_of(graph.neighbours(v), [&](Vertex x) { return x == w || graph.adjacent(w, x); });
}

void expect_retract(const Graph& graph, const Prepared& core) {
  for (Vertex v = 0; v < core.graph.vertex_count(); ++v) ASSERT_EQ(core.retraction[core.original[v]], v);
  for (const auto [u, v] : core.graph.edges()) ASSERT_TRUE(graph.adjacent(core.original[u], core.original[v]));
  for (const auto [u, v] : graph.edges()) {
    ASSERT_TRUE(core.retraction[u] == core.retraction[v] ||
                core.graph.adjacent(core.retraction[u], core.retraction[v]));
  }
}

TEST(Preparation, LeavesNoDominatedVertexAndRetractsOntoTheRest) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = testing::sample_graph(seed, 60);
    const Prepared core = prepare(world(), graph, true);
    expect_retract(graph, core);
    for (Vertex v = 0; v < core.graph.vertex_count(); ++v) {
      for (const Vertex w : core.graph.neighbours(v)) ASSERT_FALSE(folds_onto(core.graph, v, w));
    }
  }
}

TEST(Preparation, LeavesNoFoldAndKeepsEveryComponent) {
  std::uint64_t folds = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = testing::sample_graph(seed, 60);
    Prepared core = prepare(world(), graph, true);
    folds += core.graph.vertex_count();
    fold(world(), core);
    folds -= core.graph.vertex_count();
    expect_retract(graph, core);
    EXPECT_EQ(count_components(core.graph), count_components(graph));
    for (Vertex v = 0; v < core.graph.vertex_count(); ++v) {
      for (Vertex w = 0; w < core.graph.vertex_count() && core.graph.degree(v) > 0; ++w)
        ASSERT_TRUE(w == v || !folds_onto(core.graph, v, w));
    }
  }
  EXPECT_GT(folds, 200);
}

TEST(Preparation, FindsTheDominatedVerticesOfANearlyCompleteGraph) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    const Graph graph = families::gnp(150, 0.97 + 0.004 * static_cast<double>(seed), seed);
    const Prepared core = prepare(world(), graph, true);
    expect_retract(graph, core);
    for (Vertex v = 0; v < core.graph.vertex_count(); ++v) {
      for (const Vertex w : core.graph.neighbours(v)) ASSERT_FALSE(folds_onto(core.graph, v, w));
    }
  }
}

TEST(Preparation, CountsTheCellsOfCompleteGraphsAndCubes) {
  const CellCounts complete = prepare(world(), families::complete(400), true).anchor_counts.total;
  EXPECT_EQ(complete.triangles, 400 * 399 * 398 / 6);
  EXPECT_EQ(complete.squares, 400ULL * 399 * 398 * 397 / 8);
  const CellCounts cube = prepare(world(), families::hypercube(10), true).anchor_counts.total;
  EXPECT_EQ(cube.triangles, 0);
  EXPECT_EQ(cube.squares, 45 << 8);
}

/// Saved row ids rest on this.
TEST(Preparation, DoesNotDependOnTheNumberOfRanks) {
  Cluster alone(world().context());
  for (const Graph& graph :
       {families::gnp(5000, 0.0006, 1), families::box_product(families::path(40), testing::sample_graph(3, 100))}) {
    Prepared shared = prepare(world(), graph, true);
    Prepared single = prepare(alone, graph, true);
    EXPECT_TRUE(shared.graph == single.graph);
    EXPECT_TRUE(std::ranges::equal(shared.original, single.original));
    EXPECT_TRUE(std::ranges::equal(shared.anchor_counts.cells, single.anchor_counts.cells));
    fold(world(), shared);
    fold(alone, single);
    EXPECT_TRUE(std::ranges::equal(shared.retraction, single.retraction));
  }
}

TEST(AnchorRanges, TileTheSpansAndEvenOutTheWork) {
  const std::vector<AnchorRange> spans = {{0, 7}, {100, 3000}};
  const auto work_at = [](std::uint32_t anchor) { return std::uint64_t{anchor} * anchor; };
  const std::vector<AnchorRange> own = hand_out_ranges(world(), spans, work_at, 8, ~std::uint64_t{0});
  std::vector<std::uint32_t> visits(3000);
  std::uint64_t work = 0;
  for (const AnchorRange range : own) {
    for (std::uint32_t anchor = range.first; anchor < range.last; work += work_at(anchor++)) ++visits[anchor];
  }
  world().sum_each(visits);
  for (std::uint32_t anchor = 0; anchor < visits.size(); ++anchor)
    ASSERT_EQ(visits[anchor], anchor < 7 || anchor >= 100 ? 1 : 0);
  const std::uint64_t mean = world().sum(work) / static_cast<std::uint64_t>(world().size());
  EXPECT_LT(work, mean + mean / 7);
}

}  // namespace
}  // namespace dhom::detail
