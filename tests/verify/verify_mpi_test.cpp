#include "verify/verify.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "export/shapes/shape_file.hpp"
#include "graph/families.hpp"
#include "helpers/sample_graphs.hpp"
#include "helpers/world.hpp"
#include "shapes/embedder.hpp"
#include "verify/cocycles.hpp"

namespace dhom::detail {
namespace {

using Form = std::map<Face, std::int64_t>;

/// The message of the refutation, or nothing.
template <class Check>
std::string refutation(Check&& check) {
  try {
    check();
    testing::world().barrier();
    return "";
  } catch (const Error& error) {
    EXPECT_EQ(error.status(), ExitStatus::refuted);
    return testing::world().agree_on(error).what();
  }
}

std::vector<Boundary> boundaries_of(const Shape& shape, const Graph& graph, Scalar p) {
  std::vector<Boundary> boundaries;
  const EmbeddingPlan plan(shape, Model::cellular, p);
  Embedder embedder(graph);
  for (Vertex anchor = 0; anchor < graph.vertex_count(); ++anchor) {
    embedder.for_each_copy(plan, anchor,
                           [&](auto map) { boundaries.push_back(image_of(shape.boundary, map, Model::cellular, p)); });
  }
  return boundaries;
}

Scalar value_on(const Boundary& boundary, Form& form, const PrimeField& field) {
  std::int64_t sum = 0;
  for (const auto& [face, coefficient] : boundary) sum += coefficient * form[face];
  return field.from_integer(sum);
}

/// A random cochain on the faces of `all` that vanishes on `killed`.
Form random_form(const std::vector<Boundary>& all, const std::vector<Boundary>& killed, const PrimeField& field,
                 Random& random) {
  const Scalar p = field.characteristic();
  std::map<Face, Boundary> pivots;
  for (Boundary rest : killed) {
    while (!rest.empty() && pivots.contains(rest.back().face)) {
      const Boundary& pivot = pivots[rest.back().face];
      const std::int64_t factor = rest.back().coefficient * field.invert(static_cast<Scalar>(pivot.back().coefficient));
      for (const FaceTerm& term : pivot) rest.push_back({term.face, -factor * term.coefficient});
      rest = reduced(rest, p);
    }
    if (!rest.empty()) pivots[rest.back().face] = rest;
  }
  Form form;
  for (const Boundary& boundary : all) {
    for (const FaceTerm& term : boundary)
      form[term.face] = pivots.contains(term.face) ? 0 : std::int64_t(random.below(p));
  }
  for (const auto& [face, pivot] : pivots) {
    form[face] = field.multiply(field.negate(value_on(pivot, form, field)),
                                field.invert(static_cast<Scalar>(pivot.back().coefficient)));
  }
  return form;
}

/// Each cell in a random rotation and direction.
Chain chain_of(const Form& form, Scalar p, Random& random) {
  Chain chain;
  for (const auto& [face, coefficient] : form) {
    if (coefficient == 0) continue;
    Polygon cell = face;
    const std::span cycle(cell.data(), vertices_of(face).size());
    if (cycle.size() > 2)
      std::rotate(cycle.begin(), cycle.begin() + std::ptrdiff_t(random.below(cycle.size())), cycle.end());
    const bool is_reversed = random.below(2) != 0;
    if (is_reversed) std::ranges::reverse(cycle);
    chain.add(cell, static_cast<Scalar>(is_reversed ? p - coefficient : coefficient));
  }
  return chain;
}

/// Cochains that vanish on all shapes but one are the nearest misses.
void expect_the_verdict_of_full_enumeration(int degree, const std::string& file) {
  const ShapeList list = read_shape_file(DHOM_SOURCE_DIR "/shapes/" + file).list;
  std::vector<int> refuted(list.shapes.size() + 1);
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    Random random(seed);
    const Scalar p = std::array{2U, 3U, 101U}[random.below(3)];
    const PrimeField field(p);
    const std::size_t spared = seed % refuted.size();
    const Shape& own = list.shapes[spared % list.shapes.size()];
    const Graph graph = seed < 3 * refuted.size()
                            ? testing::relabelled(Graph::from_edges(own.vertex_count, own.edges), seed)
                            : testing::sample_graph(seed, 13);
    std::vector<Boundary> all;
    std::vector<Boundary> killed;
    for (std::size_t i = 0; i < list.shapes.size(); ++i) {
      for (const Boundary& boundary : boundaries_of(list.shapes[i], graph, p)) {
        all.push_back(boundary);
        if (i != spared) killed.push_back(boundary);
      }
    }
    Form form = random_form(all, killed, field, random);
    const bool is_cocycle = std::ranges::all_of(all, [&](const Boundary& b) { return value_on(b, form, field) == 0; });
    const std::vector<Chain> chains{chain_of(random_form(all, all, field, random), p, random),
                                    chain_of(form, p, random)};
    verify::Cochains cochains(chains, p, static_cast<unsigned>(degree));
    const std::string message = refutation([&] {
      check_cocycles(testing::world(), {graph, {}, p, "f"}, degree, cochains);
    });
    EXPECT_EQ(message.substr(0, 12), is_cocycle ? "" : "f: cocycle 1") << "seed " << seed;
    refuted[spared] += is_cocycle ? 0 : 1;
  }
  for (std::size_t i = 0; i < list.shapes.size(); ++i) EXPECT_GT(refuted[i], 0) << list.shapes[i].name;
}

TEST(Verify, JudgesCochainsOfDegreeOneAsFullEnumerationDoes) {
  expect_the_verdict_of_full_enumeration(1, "dim2-cellular.json");
}

TEST(Verify, JudgesCochainsOfDegreeTwoAsFullEnumerationDoes) {
  expect_the_verdict_of_full_enumeration(2, "dim3-cellular.json");
}

/// Two pentagons over F₅, each with a cocycle on one of its edges.
class TwoRings : public ::testing::Test {
 protected:
  static PolygonTerm edge(Vertex u, Vertex v, Scalar coefficient = 1) {
    return {{u, v, no_vertex, no_vertex}, coefficient};
  }
  static Chain ring(Vertex first) {
    Chain chain;
    for (Vertex i = 0; i < 5; ++i) chain.add({first + i, first + (i + 1) % 5}, 1);
    return chain;
  }
  std::string check() {
    return refutation([&] { finding = verify::check_certificate(testing::world(), {graph, {}, 5, "f"}, 1, bases); });
  }

  Graph graph = families::disjoint_union(families::cycle(5), families::cycle(5));
  DualBases bases{{ring(0), ring(5)}, {{edge(0, 1)}, {edge(6, 5, 4)}}};
  verify::Finding finding;
};

TEST_F(TwoRings, HaveTwoClassesAndTwoComponents) {
  EXPECT_EQ(check(), "");
  EXPECT_EQ(finding.classes, 2U);
  EXPECT_TRUE(finding.is_dual);
  EXPECT_EQ(verify::count_components(graph), 2U);
}

TEST_F(TwoRings, AnyInvertiblePairingWillDo) {
  bases.cocycles = {{edge(0, 1, 2), edge(5, 6, 1)}, {edge(0, 1, 3), edge(5, 6, 1)}};
  EXPECT_EQ(check(), "");
  EXPECT_FALSE(finding.is_dual);
}

TEST_F(TwoRings, APairingThatIsSingularOnlyModuloPIsRefuted) {
  bases.cocycles = {{edge(0, 1, 2), edge(5, 6, 1)}, {edge(0, 1, 3), edge(5, 6, 4)}};
  EXPECT_NE(check().find("not invertible"), std::string::npos);
}

TEST_F(TwoRings, ACocycleOffTheGraphIsRefuted) {
  bases.cocycles[0].add({0, 2}, 1);
  EXPECT_NE(check().find("(0, 2), which is not an edge"), std::string::npos);
}

TEST_F(TwoRings, AnOpenChainIsRefuted) {
  bases.cycles[1].add({7, 8}, 1);
  EXPECT_NE(check().find("cycle 1 of degree 1 is not a cycle"), std::string::npos);
}

TEST_F(TwoRings, AMissingCocycleIsRefuted) {
  bases.cocycles.pop_back();
  EXPECT_NE(check().find("2 cycles but 1 cocycles"), std::string::npos);
}

}  // namespace
}  // namespace dhom::detail
