#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "graph/families.hpp"
#include "third/derivation/carriers.hpp"
#include "third/reduction/critical_search.hpp"
#include "third/reduction/flow.hpp"

// What docs/theory/third-computation.md says of the rules, and its check D.
namespace dhom::detail::third {
namespace {

/// The place of a standard cube in the order of that page.
std::array<std::uint64_t, 9> place_in_order(const Stars& stars, const Cube& c) {
  const Vertex v = anchor_of(c);
  const std::uint64_t sum = std::accumulate(c.begin(), c.end(), std::uint64_t{0});
  if (is_spindle(c) && c[4] > c[0]) return {v, 1};
  if (c[7] == v) return {v, 4};
  if (c[4] == v) return {v, 3, c[1] != c[5] && c[2] != c[6], sum};
  const bool is_hollow = stars.first_near(v, c[1], c[2], c[4]) == no_vertex;
  return {v, 2, c[4], c[2], is_hollow, c[1], !is_spindle(c), c[7], sum};
}

/// The standard form of a random singular cube, by a walk that moves one corner at a time.
std::set<Cube> sampled_cubes(const Graph& graph, Random random) {
  std::set<Cube> cubes;
  Cube cube{};
  for (int step = 0; step < 6000; ++step) {
    if (step % 300 == 0) cube.fill(static_cast<Vertex>(random.below(graph.vertex_count())));
    const std::uint64_t corner = random.below(8);
    std::vector<Vertex> targets;
    for (Vertex w = 0; w < graph.vertex_count(); ++w) {
      const auto is_near = [&](unsigned axis) {
        return w == cube[corner ^ axis] || graph.adjacent(w, cube[corner ^ axis]);
      };
      if (is_near(1) && is_near(2) && is_near(4))
        targets.insert(targets.end(), std::ranges::count(cube, w) > 0 ? 1 : 8, w);
    }
    cube[corner] = targets[random.below(targets.size())];
    CubeSum standard;
    add_cube(cube, 1, standard);
    for (const CubeTerm& term : standard) cubes.insert(term.cube);
  }
  return cubes;
}

TEST(RuleOrder, EveryRuleLeadsToEarlierCubesAndTheScanListsEveryCubeWithNone) {
  std::array<int, 5> rewritten{};
  int unruled = 0;
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    const Graph graph = families::gnp(10 + seed, 0.55 - 0.013 * static_cast<double>(seed), seed);
    const Stars stars(graph);
    const Rules rules(stars, seed % 2 == 0 ? 0 : 1000);
    Unreduced left;
    const auto links = CriticalSearch::of(stars, rules);
    for (Vertex v = 0; v < graph.vertex_count(); ++v) links->add_anchor(v, left);
    std::set<Cube> listed(left.critical.begin(), left.critical.end());
    listed.insert(left.matched.begin(), left.matched.end());

    for (const Cube& cube : sampled_cubes(graph, Random(seed))) {
      CubeSum terms;
      const bool has_rule = rules.rewrite(cube, terms);
      ASSERT_TRUE(has_rule || listed.contains(cube)) << seed;
      ++(has_rule ? rewritten.at(place_in_order(stars, cube)[1]) : unruled);
      for (const CubeTerm& term : terms)
        ASSERT_LT(place_in_order(stars, term.cube), place_in_order(stars, cube)) << seed;
    }
  }
  for (const int count : {rewritten[1], rewritten[2], rewritten[3], rewritten[4], unruled}) EXPECT_GT(count, 50);
}

TEST(RuleOrder, RulesThatLeadInACircleAreAnError) {
  const Cube one = spindle(9, 0, 1, 2, 3);
  const Cube other = spindle(9, 0, 1, 2, 4);
  const std::vector<Cube> rows = {spindle(5, 0, 1, 2, 3)};
  const auto swap_them = [&](const Cube& cube, CubeSum& out) {
    out.push_back({cube == one ? other : one, 1});
    return true;
  };
  Flow flow(swap_them, 3, {}, rows);
  std::vector<Term> terms;
  EXPECT_THROW(flow.add(one, 1, terms), Error);
}

TEST(CheckD, HoldsForTheShippedListOverTheIntegersAndFailsWithoutItsFirstShape) {
  Context context;
  Cluster cluster(context);
  const std::vector<FourShape> list = basic_four_shapes();
  const four::CarrierCheck check = four::check_carriers(list, 0, cluster);
  EXPECT_FALSE(check.missing.has_value());
  EXPECT_GT(check.carriers, 40U);
  EXPECT_TRUE(four::check_carriers(std::span(list).subspan(1), 0, cluster).missing.has_value());
}

}  // namespace
}  // namespace dhom::detail::third
