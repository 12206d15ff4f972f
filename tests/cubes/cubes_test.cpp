#include "cubes/cubes.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <map>
#include <set>

#include "cluster/memory_storage.hpp"
#include "cluster/threads.hpp"
#include "cubical/cubical.hpp"
#include "graph/families.hpp"
#include "graph/subgraph.hpp"
#include "helpers/sample_graphs.hpp"
#include "helpers/tiny_tuning.hpp"
#include "prepare/domination.hpp"
#include "support/tuning.hpp"
#include "third/third.hpp"
#include "verify/cubes/cube_certificate.hpp"

namespace dhom::detail {
namespace {

using Betti = std::vector<std::uint64_t>;
using Torsion = std::vector<std::vector<std::string>>;
using families::box_product;
using testing::grotzsch_graph;
using testing::relabelled;

Report by_cubes(const Graph& graph, const PipelineOptions& options, unsigned max_degree = 5, int ranks = 1) {
  Tuning tuning;
  tuning.waves.most_vertices_for_arrays = 4;  // so that several ranks hash their marks
  Context context;
  context.tuning = &tuning;
  Report report;
  run_on_threads(context, ranks, [&](Cluster& cluster) {
    Report own = compute_cube_homology(cluster, graph, options, max_degree);
    if (cluster.is_root()) report = std::move(own);
  });
  return report;
}

/// Qⁿ, with each of the first `glued` corners identified with its antipode.
Graph glued_cube(unsigned n, Vertex glued) {
  const Vertex last = (1U << n) - 1;
  const auto name = [&](Vertex v) { return last - v < glued ? last - v : v; };
  std::vector<Edge> edges;
  for (const Edge edge : families::hypercube(n).edges()) edges.push_back({name(edge.first), name(edge.second)});
  return Graph::from_edges(last + 1 - glued, edges);
}
Graph folded_cube(unsigned n) { return glued_cube(n, 1U << (n - 1)); }

/// The faces of a simplicial complex, each joined to its facets. A simplex is a mask of vertices.
Graph face_poset(const std::vector<unsigned>& simplices) {
  std::map<unsigned, Vertex> faces;
  for (const unsigned simplex : simplices) {
    for (unsigned face = simplex; face != 0; face = (face - 1) & simplex) faces.emplace(face, faces.size());
  }
  std::vector<Edge> edges;
  for (const auto& [face, number] : faces) {
    for (unsigned bit = 1; bit <= face; bit *= 2) {
      if ((face & bit) != 0 && face != bit) edges.push_back({number, faces.at(face ^ bit)});
    }
  }
  return Graph::from_edges(static_cast<Vertex>(faces.size()), edges);
}

std::vector<unsigned> skeleton(unsigned vertices, int dimension) {
  std::vector<unsigned> simplices;
  for (unsigned mask = 0; mask < 1U << vertices; ++mask) {
    if (std::popcount(mask) == dimension + 1) simplices.push_back(mask);
  }
  return simplices;
}

/// A cube or a folded cube, less a few vertices and edges.
Graph seeded_rigid_graph(std::uint64_t seed) {
  Random random(seed);
  const unsigned n = 5 + static_cast<unsigned>(random.below(3));
  const Graph whole = seed % 2 == 0 ? folded_cube(n) : families::hypercube(n - 1);
  std::set<std::uint64_t> gone;
  for (std::uint64_t left = random.below(5); left > 0; --left) gone.insert(random.below(whole.vertex_count()));
  const std::uint64_t rarity = 10 + random.below(200);
  std::vector<Edge> edges = whole.edges();
  std::erase_if(edges,
                [&](Edge e) { return gone.contains(e.first) || gone.contains(e.second) || !random.below(rarity); });
  return relabelled(Graph::from_edges(whole.vertex_count(), edges), seed);
}

/// Some vertices get a twin, which is dominated and brings triangles and K₂,₃s.
Graph with_twins(const Graph& graph, Vertex step) {
  std::vector<Edge> edges = graph.edges();
  Vertex count = graph.vertex_count();
  for (Vertex v = 0; v < graph.vertex_count(); v += step, ++count) {
    edges.push_back({v, count});
    for (const Vertex x : graph.neighbours(v)) edges.push_back({x, count});
  }
  return relabelled(Graph::from_edges(count, edges), step);
}

verify::Finding checked(const Graph& graph, Scalar field, int degree, const DualBases& bases) {
  Context context;
  Cluster cluster(context);
  const Labels labels;
  const verify::Subject subject{graph, labels, field, "result"};
  if (degree == 3) return verify::check_certificate(cluster, subject, degree, bases);
  return verify::check_cube_certificate(cluster, subject, degree, bases);
}

template <class Action>
std::string failure_of(ExitStatus status, Action action) {
  try {
    action();
  } catch (const Error& error) {
    EXPECT_EQ(error.status(), status);
    return error.what();
  }
  return "no failure";
}

TEST(Cubes, GreeneSphereHasTheHomologyOfASphereUpToDegreeFive) {
  const Report report = by_cubes(families::greene_sphere(), {.field = the_integers});
  EXPECT_EQ(report.betti, (Betti{1, 0, 1, 0, 0, 0}));
  EXPECT_EQ(report.torsion, Torsion(6));
}

TEST(Cubes, GraphsWithNoSquareHaveNothingAboveDegreeOne) {
  EXPECT_EQ(by_cubes(Graph(), {}).betti, Betti(6));
  EXPECT_EQ(by_cubes(families::complete(5), {}).betti, (Betti{1, 0, 0, 0, 0, 0}));
  const Graph two = families::disjoint_union(families::cycle(5), families::path(3));
  EXPECT_EQ(by_cubes(two, {.field = 3}, 4, 3).betti, (Betti{2, 1, 0, 0, 0}));
}

TEST(Cubes, FoldedCubesAreClassifyingSpacesOfAnInvolution) {
  for (const unsigned n : {5U, 6U, 7U, 8U}) {
    const Graph graph = relabelled(folded_cube(n), n);
    const Report report = by_cubes(graph, {.field = the_integers}, 5, 2);
    EXPECT_EQ(report.betti, (Betti{1, 0, 0, 0, 0, 0})) << n;
    EXPECT_EQ(report.torsion, (Torsion{{}, {"2"}, {}, {"2"}, {}, {"2"}})) << n;
    EXPECT_EQ(by_cubes(graph, {}).betti, Betti(6, 1)) << n;
    EXPECT_EQ(by_cubes(graph, {}, 4).betti, Betti(5, 1)) << n;
    EXPECT_EQ(by_cubes(graph, {.field = 3}).betti, (Betti{1, 0, 0, 0, 0, 0})) << n;
  }
}

TEST(Cubes, ACubeWithTwoCornersGluedIsACircle) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Report report = by_cubes(relabelled(glued_cube(5 + seed % 2, 1), seed), {.field = the_integers});
    EXPECT_EQ(report.betti, (Betti{1, 1, 0, 0, 0, 0}));
    EXPECT_EQ(report.torsion, Torsion(6));
  }
}

TEST(Cubes, FacePosetsHaveTheHomologyOfTheirComplexes) {
  EXPECT_EQ(by_cubes(face_poset(skeleton(6, 4)), {.field = 5}).betti, (Betti{1, 0, 0, 0, 1, 0}));
  EXPECT_EQ(by_cubes(face_poset(skeleton(7, 5)), {}).betti, (Betti{1, 0, 0, 0, 0, 1}));
  EXPECT_EQ(by_cubes(face_poset(skeleton(9, 5)), {.field = 3}).betti, (Betti{1, 0, 0, 0, 0, 28}));
  EXPECT_EQ(by_cubes(face_poset(skeleton(8, 6)), {}).betti, (Betti{1, 0, 0, 0, 0, 0}));
  // The projective plane on six vertices, suspended three times.
  std::vector<unsigned> simplices = {7, 13, 25, 49, 35, 22, 44, 26, 52, 42};
  for (unsigned pole = 6; pole < 12; pole += 2) {
    for (const unsigned simplex : std::exchange(simplices, {}))
      simplices.insert(simplices.end(), {simplex | 1U << pole, simplex | 2U << pole});
  }
  const Report report = by_cubes(face_poset(simplices), {.field = the_integers});
  EXPECT_EQ(report.betti, (Betti{1, 0, 0, 0, 0, 0}));
  EXPECT_EQ(report.torsion, (Torsion{{}, {}, {}, {}, {"2"}, {}}));
}

TEST(Cubes, BoxProductsFollowTheKunnethFormula) {
  const std::vector<Graph> factors = {families::cycle(5),     families::greene_sphere(), grotzsch_graph(),
                                      folded_cube(5),         glued_cube(5, 1),          face_poset(skeleton(5, 3)),
                                      seeded_rigid_graph(12), seeded_rigid_graph(7)};
  for (std::size_t i = 0; i < factors.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const PipelineOptions options{.field = (i + j) % 3 == 2 ? 3U : 2U};
      const Betti left = by_cubes(factors[i], options).betti;
      const Betti right = by_cubes(factors[j], options).betti;
      Betti expected(6);
      for (std::size_t a = 0; a < 6; ++a) {
        for (std::size_t b = 0; a + b < 6; ++b) expected[a + b] += left[a] * right[b];
      }
      EXPECT_EQ(by_cubes(relabelled(box_product(factors[i], factors[j]), i), options).betti, expected) << i << j;
    }
  }
}

TEST(Cubes, HubsChangeNothing) {
  // Two poles, joined to a long cycle in turn; and a hub that comes last.
  std::vector<Edge> edges;
  for (Vertex v = 0; v < 400; ++v) edges.insert(edges.end(), {{v, (v + 1) % 400}, {v, 400 + v % 2}});
  const Graph sphere = Graph::from_edges(402, edges);
  EXPECT_EQ(by_cubes(box_product(sphere, families::cycle(5)), {.field = 3}, 4).betti, (Betti{1, 1, 1, 1, 0}));
  edges.push_back({1, 4});
  EXPECT_NE(failure_of(ExitStatus::bad_input, [&] { by_cubes(Graph::from_edges(402, edges), {}); }).find("K2,3 that"),
            std::string::npos);
}

TEST(Cubes, DegreeThreeAgreesWithTheBasicShapesOnSeededGraphs) {
  int with_classes = 0;
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    const Graph graph = seeded_rigid_graph(seed);
    const PipelineOptions options{.field = std::array<Scalar, 3>{2, 3, the_integers}[seed % 3]};
    Context context;
    Cluster cluster(context);
    ASSERT_TRUE(prefers_cubes(cluster, graph, options));
    const Report report = by_cubes(graph, options, 3, 1 + seed % 4 / 3 * 2);
    EXPECT_TRUE(report.answer() == compute_third_homology(cluster, graph, options).answer()) << seed;
    with_classes += report.betti[3] > 0 ? 1 : 0;
  }
  EXPECT_GT(with_classes, 15);
}

TEST(Cubes, DegreeFourAgreesWithTheDefinition) {
  Context context;
  Cluster cluster(context);
  for (const Graph& graph : {families::hypercube(3), families::greene_sphere(), grotzsch_graph()})
    EXPECT_EQ(by_cubes(graph, {.field = 7}, 4).betti, compute_cubical_homology(cluster, graph, 7, 4, 1).betti);
}

TEST(Cubes, JustTheGraphsWhoseCoreHasATriangleOrAK23GoAnotherWay) {
  int rigid = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    Context context;
    Cluster cluster(context);
    const Graph graph = families::gnp(12, 0.25, seed);
    const Graph core = without_dominated(cluster, graph).graph;
    bool is_rigid = true;
    for (Vertex u = 0; u < core.vertex_count(); ++u) {
      for (Vertex v = 0; v < u; ++v) {
        const auto common = std::ranges::count_if(core.neighbours(u), [&](Vertex x) { return core.adjacent(x, v); });
        is_rigid = is_rigid && common <= (core.adjacent(u, v) ? 0 : 2);
      }
    }
    EXPECT_EQ(prefers_cubes(cluster, graph, {}), is_rigid) << seed;
    rigid += is_rigid ? 1 : 0;
  }
  EXPECT_GT(rigid, 40);
  EXPECT_LT(rigid, 360);
}

TEST(Cubes, ARefusalNamesTheCulpritByItsLabels) {
  const Labels labels{.names = {"leaf", "p", "q", "a", "b", "c"}};
  const std::vector<Edge> edges = {{0, 1}, {1, 3}, {1, 4}, {1, 5}, {2, 3}, {2, 4}, {2, 5}};
  for (const int ranks : {1, 3}) {
    const std::string message = failure_of(
        ExitStatus::bad_input, [&] { by_cubes(Graph::from_edges(6, edges), {.labels = &labels}, 4, ranks); });
    EXPECT_NE(message.find("the K2,3 that joins (q, p) to (a, b, c)"), std::string::npos) << message;
    EXPECT_NE(message.find("--method cubical"), std::string::npos);
  }
  EXPECT_NE(failure_of(ExitStatus::bad_input, [] { by_cubes(testing::icosahedron(), {}); }).find("the triangle ("),
            std::string::npos);
}

TEST(Cubes, GeneratorsAreCertificatesInTheInputGraph) {
  const Graph planes = box_product(grotzsch_graph(), box_product(grotzsch_graph(), families::cycle(5)));
  const Graph spheres = box_product(families::greene_sphere(), face_poset(skeleton(5, 3)));
  for (const Graph& graph : {with_twins(folded_cube(5), 5), folded_cube(6), with_twins(spheres, 70), planes,
                             box_product(folded_cube(5), families::cycle(5)), face_poset(skeleton(7, 4))}) {
    for (const Scalar field : {Scalar{2}, Scalar{5}, the_integers}) {
      const Report report = by_cubes(graph, {.field = field, .generators = 100}, 5, field == 5 ? 2 : 1);
      ASSERT_EQ(report.generators.value().size(), 6U);
      const bool checks_degree_three = graph.vertex_count() <= 32;
      for (std::size_t degree = checks_degree_three ? 3 : 4; degree <= 5; ++degree) {
        const verify::Finding finding = checked(graph, field, static_cast<int>(degree), (*report.generators)[degree]);
        EXPECT_EQ(finding.classes, report.betti[degree]);
        EXPECT_TRUE(finding.is_dual);
        EXPECT_EQ(finding.orders, field == the_integers ? report.torsion[degree] : std::vector<std::string>());
      }
    }
  }
}

TEST(Cubes, FalseCertificatesAreRefuted) {
  const Graph graph = box_product(face_poset(skeleton(6, 4)), families::path(2));
  const DualBases sound = by_cubes(graph, {.field = 3, .generators = 1}, 4).generators.value()[4];
  const auto verdict = [&](const Graph& subject, const DualBases& bases, Scalar field = 3, int degree = 4) {
    return failure_of(ExitStatus::refuted, [&] { checked(subject, field, degree, bases); });
  };
  const auto without_first = [](const Chain& chain) {
    Chain rest;
    for (std::size_t i = 1; i < chain.size(); ++i) rest.add(chain[i].cell, chain[i].coefficient);
    return rest;
  };
  EXPECT_EQ(verdict(graph, sound), "no failure");
  EXPECT_NE(verdict(graph, {{without_first(sound.cycles[0])}, sound.cocycles}).find("is not a cycle"),
            std::string::npos);
  Chain lone;
  lone.add(sound.cycles[0][0].cell, 1);
  EXPECT_NE(verdict(graph, {sound.cycles, {lone}}).find("is not a cocycle"), std::string::npos);
  EXPECT_NE(verdict(graph, {sound.cycles, {Chain()}}).find("not invertible"), std::string::npos);
  EXPECT_NE(verdict(relabelled(graph, 1), sound).find("no immersed cube"), std::string::npos);
  EXPECT_NE(verdict(families::disjoint_union(graph, testing::icosahedron()), sound).find("triangle"),
            std::string::npos);

  // The Clebsch graph's 5-cube has no boundary, but it is its own negative.
  const DualBases over_two = by_cubes(folded_cube(5), {.generators = 1}).generators.value()[5];
  EXPECT_NE(verdict(folded_cube(5), over_two, 3, 5).find("twice the cube"), std::string::npos);
}

TEST(Cubes, ARunThatIsStoppedAgainAndAgainResumesOnAnyNumberOfRanks) {
  const Graph graph = box_product(grotzsch_graph(), folded_cube(5));
  for (const Scalar field : {Scalar{2}, the_integers}) {
    const Tuning tuning = testing::tiny_tuning(1);
    MemoryBlocks blocks;
    MemoryStates states;
    const PipelineOptions options{.field = field,
                                  .workspace = {.blocks = &blocks, .states = &states, .checkpoint_every_seconds = 0}};
    Report report;
    int stops = 0;
    for (; report.betti.empty(); ++stops) {
      Context context;
      context.tuning = &tuning;
      context.wants_suspension = [left = stops]() mutable { return left-- <= 0; };
      failure_of(ExitStatus::suspended, [&] {
        run_on_threads(context, 1 + stops % 3, [&](Cluster& cluster) {
          Report own = compute_cube_homology(cluster, graph, options, 5);
          if (cluster.is_root()) report = std::move(own);
        });
      });
    }
    EXPECT_GT(stops, 5);
    EXPECT_GT(report.resumed_seconds, 0);
    EXPECT_TRUE(report.answer() == by_cubes(graph, {.field = field}).answer());
  }
}

TEST(Cubes, ARunThatCannotFitIsRefusedBeforeItListsAnything) {
  Context context;
  Cluster cluster(context);
  const Graph graph = families::hypercube(15);
  EXPECT_GT(estimate_cube_homology(cluster, graph, {}, 5).columns, 4e6);
  context.memory.set_limit_on_growth(100 << 20, "the test");
  EXPECT_NE(failure_of(ExitStatus::too_large, [&] { compute_cube_homology(cluster, graph, {}, 5); }).find("cubes"),
            std::string::npos);
}

}  // namespace
}  // namespace dhom::detail
