#include "topology/cone.hpp"

#include <gtest/gtest.h>

#include <bit>

#include "dhom/method.hpp"
#include "graph/families.hpp"
#include "helpers/sample_graphs.hpp"
#include "helpers/torsion_graphs.hpp"
#include "verify/exact/exact.hpp"
#include "verify/patterns.hpp"

namespace dhom::detail {
namespace {

using Numbers = std::vector<std::uint64_t>;

/// The finite check of docs/theory/pairs.md, for one way to call some vertices `outer`.
void expect_prism_if_cut_is_matching(const verify::Pattern& pattern, unsigned outer, std::uint64_t& cuts) {
  const auto across = [&](unsigned v) { return pattern.neighbours[v] & (((outer >> v) & 1U) != 0 ? ~outer : outer); };
  for (unsigned v = 0; v < pattern.vertex_count; ++v) {
    if (std::popcount(across(v)) > 1) return;
  }
  ++cuts;
  for (unsigned u = 0; u < pattern.vertex_count; ++u) {
    if (((outer >> u) & 1U) != 0) continue;
    ASSERT_NE(across(u), 0U) << pattern.name;
    const unsigned beside_copy = pattern.neighbours[static_cast<std::size_t>(std::countr_zero(across(u)))];
    for (unsigned v = 0; v < pattern.vertex_count; ++v)
      EXPECT_TRUE((((pattern.neighbours[u] & ~outer) >> v) & 1U) == 0 || (beside_copy & across(v)) != 0)
          << pattern.name;
  }
}

TEST(Pairs, EveryMatchingCutOfACellOrAFourShapeHasParallelSides) {
  Numbers cuts(4);
  for (unsigned degree = 0; degree <= 3; ++degree) {
    for (const verify::Pattern& pattern : verify::Patterns(degree).list) {
      for (unsigned outer = 1; outer + 1 < 1U << pattern.vertex_count; ++outer)
        expect_prism_if_cut_is_matching(pattern, outer, cuts[degree]);
    }
  }
  EXPECT_EQ(cuts, (Numbers{2, 4, 8, 18}));
}

Report pair_homology(const Graph& graph, const GraphPart& part, Scalar field) {
  Context context;
  Cluster cluster(context);
  return Method{.max_degree = 3, .pipeline = {.field = field}, .is_relative = true}.apply(cluster, graph, part);
}

Report homology_of(const Graph& graph, Scalar field) { return pair_homology(graph, {}, field); }

GraphPart whole_of(const Graph& graph) { return GraphPart::of({}, graph.edges()); }

/// Some vertices go, and for an odd seed some edges too.
GraphPart random_part(const Graph& graph, std::uint64_t seed) {
  Random random(seed);
  const std::uint64_t one_in = 2 + random.below(12);
  std::vector<Vertex> vertices;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if (random.below(one_in) != 0) vertices.push_back(v);
  }
  std::vector<Edge> edges = graph.edges();
  std::erase_if(edges, [&](Edge edge) {
    return !std::ranges::binary_search(vertices, edge.first) || !std::ranges::binary_search(vertices, edge.second) ||
           (seed % 2 == 1 && random.below(one_in) == 0);
  });
  return GraphPart::of(vertices, edges);
}

TEST(Pairs, TheConeGivesTheQuotientComplexAndTheSequenceCanBeExact) {
  std::uint64_t with_third = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = seed % 5 == 0   ? families::torus(Numbers{5, 5, 5})
                        : seed % 5 == 1 ? families::gnp(16, 0.35, seed)
                                        : testing::sample_graph(seed, 13);
    const GraphPart part = random_part(graph, seed);
    const Scalar field = std::array<Scalar, 3>{the_integers, 2, 3}[seed % 3];
    const Report pair = pair_homology(graph, part, field);
    with_third += pair.betti[3] > 0 ? 1U : 0U;

    Context context;
    Cluster cluster(context);
    const verify::Part plain{part.vertices, Graph::from_edges(graph.vertex_count(), part.edges)};
    const std::vector<verify::ExactGroup> groups = verify::exact_homology(cluster, graph, &plain, field, 3, 1);
    ASSERT_EQ(groups.size(), 4U);
    for (std::size_t degree = 0; degree <= 3; ++degree) {
      EXPECT_EQ(pair.betti[degree], groups[degree].rank);
      EXPECT_TRUE(field != the_integers || pair.torsion[degree] == groups[degree].torsion);
    }

    // From H₀(G, A) → 0 backwards, each group's dimension less the rank out of it is the rank into it.
    const Numbers of_graph = homology_of(graph, field).betti;
    const Numbers of_part = homology_of(part.graph(), field).betti;
    std::uint64_t rank = 0;
    for (std::size_t degree = 0; degree <= 3; ++degree) {
      for (const std::uint64_t dimension : {pair.betti[degree], of_graph[degree], of_part[degree]}) {
        ASSERT_LE(rank, dimension);
        rank = dimension - rank;
      }
    }
  }
  EXPECT_GE(with_third, 6U);
}

TEST(Pairs, InAContractibleGraphTheConnectingMapIsAnIsomorphism) {
  for (const Graph& part : {families::cycle(5), families::greene_sphere(), testing::grotzsch_graph(),
                            testing::klein_bottle(), testing::suspension(testing::grotzsch_graph())}) {
    std::vector<Edge> edges = part.edges();
    for (Vertex v = 0; v < part.vertex_count(); ++v) edges.push_back({v, part.vertex_count()});
    const Report pair = pair_homology(Graph::from_edges(part.vertex_count() + 1, edges), whole_of(part), the_integers);
    const Report own = homology_of(part, the_integers);
    EXPECT_EQ(pair.betti, (Numbers{0, 0, own.betti[1], own.betti[2]}));
    EXPECT_EQ(pair.torsion, (std::vector<std::vector<std::string>>{{}, {}, own.torsion[1], own.torsion[2]}));
  }
}

TEST(Pairs, ARetractSplitsTheSequence) {
  // The first 25 vertices are a torus, onto which the whole projects.
  const Graph graph = families::torus(Numbers{5, 5, 5});
  EXPECT_EQ(pair_homology(graph, whole_of(families::torus(5, 5)), 3).betti, (Numbers{0, 3 - 2, 3 - 1, 1}));
}

}  // namespace
}  // namespace dhom::detail
