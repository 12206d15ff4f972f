#include <gtest/gtest.h>

#include "dhom/access.hpp"
#include "dhom/dhom.hpp"
#include "graph/families.hpp"

namespace dhom {
namespace {

using Betti = std::vector<std::uint64_t>;

Graph torus_of_side(std::uint64_t side) { return detail::Access::graph_of(detail::families::torus(side, side)); }
Graph random_graph() { return detail::Access::graph_of(detail::families::gnp(1500, 0.025, 1)); }

TEST(Library, DropsLoopsRepeatsAndDirections) {
  const Graph graph(4, {{1, 0}, {0, 1}, {2, 2}, {2, 1}});
  EXPECT_EQ(graph.edges(), (std::vector<Edge>{{0, 1}, {1, 2}}));
  EXPECT_EQ(homology(graph).betti, (Betti{2, 0, 0}));
  EXPECT_EQ(homology(Graph()).betti, (Betti{0, 0, 0}));
}

TEST(Library, GivesTheDegreesThatWereAskedForByEitherMethodOnSmallAndLargeGraphs) {
  for (const std::uint64_t side : {5U, 9U}) {
    for (const Method method : {Method::shapes, Method::cubical}) {
      EXPECT_EQ(homology(torus_of_side(side), {.field = 3, .method = method}).betti, (Betti{1, 2, 1}));
      EXPECT_EQ(homology(torus_of_side(side), {.max_degree = 1, .method = method}).betti, (Betti{1, 2}));
    }
  }
}

TEST(Library, GivesTheTorusAllItsSquaresAsAGenerator) {
  const Homology found = homology(torus_of_side(5), {.generators = true});
  ASSERT_EQ(found.generators.size(), 3U);
  EXPECT_EQ(found.generators[1].size(), 2U);
  ASSERT_EQ(found.generators[2].size(), 1U);
  EXPECT_EQ(found.generators[2][0].cycle.size(), 25U);
  EXPECT_EQ(found.generators[2][0].cycle[0].cell.size(), 4U);
}

TEST(Library, AnswersEveryDegreeUpToFive) {
  for (unsigned last = 0; last <= 5; ++last) {
    Betti expected{1, 2, 1, 0, 0, 0};
    expected.resize(last + 1);
    for (const bool generators : {false, true}) {
      const Homology found = homology(torus_of_side(5), {.max_degree = last, .field = 0, .generators = generators});
      EXPECT_EQ(found.betti, expected);
      EXPECT_EQ(found.torsion.size(), last + 1);
      EXPECT_EQ(found.generators.size(), generators ? last + 1 : 0);
    }
  }
}

TEST(Library, AnswersAPairAndRefusesWhatIsNoSubgraph) {
  const Graph square(4, {{0, 1}, {1, 2}, {2, 3}, {3, 0}});
  EXPECT_EQ(homology(square, {.relative = Subgraph{{0, 2}}}).betti, (Betti{0, 1, 0}));
  EXPECT_EQ(homology(square, {.relative = Subgraph{}}).betti, (Betti{1, 0, 0}));
  EXPECT_THROW(homology(square, {.relative = Subgraph{{4}}}), std::invalid_argument);
  EXPECT_THROW(homology(square, {.relative = Subgraph{.edges = {{0, 2}}}}), std::invalid_argument);
}

TEST(Library, FindsTheTorusUnlikeItsTwins) {
  const NullModel null = homology(torus_of_side(9), {.null = 19}).null.value_or(NullModel{});
  ASSERT_EQ(null.count, 19U);
  EXPECT_EQ(null.p_below[1], 0.05);
  EXPECT_EQ(null.p[1], 1);
}

TEST(Library, RefusesBadArguments) {
  EXPECT_THROW(Graph(2, {{0, 2}}), std::invalid_argument);
  for (const std::uint64_t field : {1UL, 4UL, (1UL << 32) + 2})
    EXPECT_THROW(homology(torus_of_side(5), {.field = field}), std::invalid_argument);
  EXPECT_THROW(homology(torus_of_side(5), {.max_degree = 6}), std::invalid_argument);
  EXPECT_THROW(homology(torus_of_side(5), {.generators = true, .method = Method::cubical}), std::invalid_argument);
}

TEST(Library, StopsWhenCancelledAndPassesOnTheCallersOwnExceptions) {
  int reports = 0;
  const Control cancelling{.progress = [&](std::string_view /*task*/, double /*share*/) { ++reports; },
                           .is_cancelled = [&] { return reports == 2; }};
  EXPECT_THROW(homology(random_graph(), {.control = cancelling}), Cancelled);
  EXPECT_EQ(reports, 2);
  const Control throwing{.progress = [](std::string_view /*task*/, double /*share*/) { throw std::domain_error(""); }};
  EXPECT_THROW(homology(random_graph(), {.control = throwing}), std::domain_error);
}

TEST(Library, KeepsToItsMemoryLimit) {
  EXPECT_THROW(homology(random_graph(), {.control = {.memory_limit = 6 << 20}}), TooLarge);
  EXPECT_EQ(homology(torus_of_side(9), {.control = {.memory_limit = 64 << 20}}).betti, (Betti{1, 2, 1}));
}

}  // namespace
}  // namespace dhom
