#include "verify/exact/exact.hpp"

#include <gtest/gtest.h>

#include "cluster/threads.hpp"
#include "graph/cell_counts.hpp"
#include "graph/families.hpp"
#include "helpers/definition.hpp"
#include "helpers/sample_graphs.hpp"
#include "helpers/torsion_graphs.hpp"
#include "third/third.hpp"
#include "verify/exact/presented_module.hpp"

namespace dhom::detail {
namespace {

using Ranks = std::vector<std::uint64_t>;
using Factors = std::vector<std::vector<std::string>>;

class Exact : public ::testing::Test {
 protected:
  testing::IntegerHomology groups(const Graph& graph, Scalar field, unsigned max_degree, double effort = 1) {
    testing::IntegerHomology found;
    for (const verify::ExactGroup& group : verify::exact_homology(cluster, graph, nullptr, field, max_degree, effort)) {
      found.betti.push_back(group.rank);
      if (field == the_integers) found.torsion.push_back(group.torsion);
    }
    return found;
  }

  Context context;
  Cluster cluster{context};
};

TEST_F(Exact, AgreesWithTheSingularDefinition) {
  for (std::uint64_t seed = 0; seed < 78; ++seed) {
    const Graph graph = testing::sample_graph(seed, 13);
    const Scalar p = std::array<Scalar, 3>{2, 3, 2147483647}[seed % 3];
    const auto expected = testing::betti_by_definition(graph, p);
    EXPECT_EQ(groups(graph, p, 2).betti, Ranks(expected.begin(), expected.end())) << seed;
    EXPECT_EQ(groups(graph, p, 1).betti, (Ranks{expected[0], expected[1]})) << seed;
    const verify::PolygonCounts counts = verify::count_polygons(cluster, graph);
    EXPECT_EQ(counts.triangles, count_cells(graph).triangles);
    EXPECT_EQ(counts.squares, count_cells(graph).squares);
  }
}

TEST_F(Exact, FindsTheTorsionOfPresentationsInEachDegree) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Graph graph = testing::random_presentation_graph(seed);
    EXPECT_EQ(groups(graph, the_integers, 2).torsion, testing::plain_integer_homology(graph).torsion) << seed;
  }
  const Graph mixed = testing::wedge_sum(testing::cyclic_graph(2, 2), testing::cyclic_graph(6));
  EXPECT_EQ(groups(mixed, the_integers, 1).torsion, (Factors{{}, {"2", "12"}}));
  const Graph twice = testing::suspension(testing::suspension(testing::grotzsch_graph()));
  EXPECT_EQ(groups(twice, the_integers, 3).torsion, (Factors{{}, {}, {}, {"2"}}));
  EXPECT_EQ(groups(twice, 2, 3).betti, (Ranks{1, 0, 0, 1}));
  EXPECT_EQ(groups(twice, 3, 3).betti, (Ranks{1, 0, 0, 0}));
}

TEST_F(Exact, AgreesWithThePipelineInDegreeThree) {
  std::uint64_t classes = 0;
  for (std::uint64_t seed = 0; seed < 9; ++seed) {
    const Graph graph = families::gnp(40, 0.2, seed);
    const Scalar field = std::array<Scalar, 3>{2, 5, the_integers}[seed % 3];
    const Report report = compute_third_homology(cluster, graph, {.field = field});
    const testing::IntegerHomology found = groups(graph, field, 3);
    EXPECT_EQ(found.betti, report.betti) << seed;
    EXPECT_EQ(found.torsion, report.torsion) << seed;
    Answer counted = report.answer();
    derive_third_ranks(counted, verify::count_solids(cluster, graph, 1).value_or(0));
    EXPECT_EQ(counted.third, report.third);
    classes += report.betti[3];
  }
  EXPECT_GT(classes, 5U);
}

TEST_F(Exact, StopsAtTheSameDegreeOnAnyNumberOfWorkers) {
  const Graph graph = families::gnp(40, 0.2, 1);
  Ranks degrees;
  for (const double effort : {0.0, 2.5e-4, 1e-3, 1.0}) {
    const Ranks alone = groups(graph, 2, 3, effort).betti;
    degrees.push_back(alone.size());
    run_on_threads(context, 3, [&](Cluster& workers) {
      Ranks found;
      for (const auto& group : verify::exact_homology(workers, graph, nullptr, 2, 3, effort))
        found.push_back(group.rank);
      EXPECT_EQ(found, alone);
    });
  }
  EXPECT_EQ(degrees, (Ranks{1, 2, 3, 4}));
}

/// A diagonal matrix, hidden by random operations on its rows and columns.
std::vector<verify::Relation> disguised(const std::vector<std::int32_t>& diagonal, Random random) {
  const std::size_t size = diagonal.size();
  std::vector<std::vector<std::int32_t>> matrix(size, std::vector<std::int32_t>(size));
  for (std::size_t i = 0; i < size; ++i) matrix[i][i] = diagonal[i];
  for (std::size_t step = 0; step < 8 * size; ++step) {
    const std::size_t to = random.below(size);
    const std::size_t from = (to + 1 + random.below(size - 1)) % size;
    const std::int32_t sign = random.below(2) == 0 ? 1 : -1;
    for (std::size_t i = 0; i < size; ++i)
      step % 2 == 0 ? matrix[to][i] += sign * matrix[from][i] : matrix[i][to] += sign * matrix[i][from];
  }
  std::vector<verify::Relation> relations(size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::uint32_t j = 0; j < size; ++j) relations[i].push_back({j, matrix[i][j]});
    verify::collect_terms(relations[i]);
  }
  return relations;
}

TEST_F(Exact, RecoversADisguisedSmithForm) {
  std::vector<std::int32_t> diagonal{4, 6, 9, 0, 0};
  diagonal.resize(Integer::is_unbounded() ? 70 : 8, 1);
  for (const Scalar field : {the_integers, 2U, 3U, 2147483647U}) {
    verify::Budget budget(1e11);
    const auto quotient = verify::PresentedModule::over(field, 70, context, budget, 1 << 20);
    for (const verify::Relation& relation : disguised(diagonal, Random(field))) quotient->add(relation);
    const verify::RelationSpan span = quotient->finish();
    EXPECT_EQ(span.rank, diagonal.size() - (field == 2 || field == 3 ? 4 : 2));
    EXPECT_EQ(span.torsion, (field == the_integers ? Factors{{"6", "36"}} : Factors{{}})[0]);
  }
}

}  // namespace
}  // namespace dhom::detail
