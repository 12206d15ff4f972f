#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "dhom/access.hpp"
#include "dhom/dhom.hpp"
#include "helpers/sample_graphs.hpp"
#include "support/random.hpp"
#include "topology/maps/cells.hpp"

namespace dhom {
namespace {

using constructions::Images;

Images identity_on(const Graph& graph) {
  Images images(graph.vertex_count());
  std::iota(images.begin(), images.end(), 0);
  return images;
}

/// The matrix of `second` after `first`, with each row modulo the field or its generator's order.
std::vector<HomologyClass> composed(const InducedMap& second, const InducedMap& first, unsigned degree) {
  std::vector<HomologyClass> columns;
  for (const HomologyClass& column : first.columns[degree]) {
    std::map<std::size_t, std::int64_t> sums;
    for (const Coordinate& a : column) {
      for (const Coordinate& b : second.columns[degree][a.generator])
        sums[b.generator] += a.coefficient * b.coefficient;
    }
    HomologyClass& product = columns.emplace_back();
    for (auto [row, sum] : sums) {
      auto modulus = static_cast<std::int64_t>(second.target.field);
      if (modulus == 0 && degree > 0) modulus = std::stoll(second.target.generators[degree][row].order);
      if (modulus != 0) sum = (sum % modulus + modulus) % modulus;
      if (sum != 0) product.push_back({row, sum});
    }
  }
  return columns;
}

/// Moves single vertices to adjacent places wherever the result is still a graph map, so each step is a homotopy.
Images deformed(const Graph& source, const Graph& target, Images images, std::uint64_t seed) {
  const detail::Graph& from = detail::Access::lists_of(source);
  const detail::Graph& to = detail::Access::lists_of(target);
  detail::Random random(seed);
  for (std::size_t step = 0; step < 60 * images.size(); ++step) {
    const auto v = static_cast<Vertex>(random.below(images.size()));
    const Vertex place = to.neighbours(images[v])[random.below(to.degree(images[v]))];
    const auto near = from.neighbours(v);
    if (std::all_of(near.begin(), near.end(),
                    [&](Vertex w) { return images[w] == place || to.adjacent(images[w], place); }))
      images[v] = place;
  }
  return images;
}

/// From one cube of cycles to another, by `move` in each coordinate.
Images on_each_axis(Vertex from, Vertex to, Vertex (*move)(Vertex)) {
  Images images;
  for (Vertex v = 0; v < from * from * from; ++v)
    images.push_back((move(v / from / from) * to + move(v / from % from)) * to + move(v % from));
  return images;
}

TEST(InducedMap, TheIdentityGivesTheIdentityInTheBasesOfHomology) {
  const Graph klein = detail::Access::graph_of(detail::testing::klein_bottle());
  const Graph graph = constructions::disjoint_union(constructions::suspension(klein, 3), klein).graph;
  for (const std::uint64_t field : {0U, 2U, 3U}) {
    const Options options{.max_degree = 3, .field = field, .generators = true};
    const InducedMap map = induced_map(graph, graph, identity_on(graph), options);
    const Homology plain = homology(graph, options);
    EXPECT_EQ(map.ranks, plain.betti);
    for (unsigned degree = 0; degree <= 3; ++degree) {
      for (std::size_t j = 0; j < map.columns[degree].size(); ++j) {
        EXPECT_EQ(map.columns[degree][j], (HomologyClass{{j, 1}}));
        if (degree == 0) continue;
        EXPECT_EQ(class_of(graph, plain, degree, map.source.generators[degree][j].cycle), (HomologyClass{{j, 1}}));
      }
    }
  }
}

TEST(InducedMap, CompositionsAreRespected) {
  for (std::uint64_t seed = 0; seed < 2 * detail::testing::sample_family_count; ++seed) {
    SCOPED_TRACE(seed);
    // The cocycles of degree 3 are long in a dense graph.
    const unsigned last_degree = seed < 2 ? 3 : 2;
    const Graph graph = last_degree == 3 ? constructions::torus({6, 6, 7})
                                         : detail::Access::graph_of(detail::testing::sample_graph(seed, 30));
    const auto contracted = [&](const Graph& from) {
      Images partners = identity_on(from);
      const std::vector<Edge> edges = from.edges();
      for (std::size_t i = seed % 7; i < edges.size(); i += edges.size() / 3 + 1)
        partners[edges[i].first] = edges[i].second;
      return constructions::quotient(from, partners);
    };
    const constructions::Quotient middle = contracted(graph);
    const constructions::Quotient last = contracted(middle.graph);
    Images both;
    for (const Vertex v : middle.map) both.push_back(last.map[v]);
    const Options options{.max_degree = last_degree, .field = seed % 2 * 3, .generators = true};
    const InducedMap first = induced_map(graph, middle.graph, middle.map, options);
    const InducedMap second = induced_map(middle.graph, last.graph, last.map, options);
    const InducedMap whole = induced_map(graph, last.graph, both, options);
    for (unsigned degree = 0; degree <= last_degree; ++degree)
      EXPECT_EQ(whole.columns[degree], composed(second, first, degree));
  }
}

TEST(InducedMap, MapsAgreeAlongARandomHomotopy) {
  const Graph source = constructions::torus({8, 8});
  const Graph target = constructions::strong_product(constructions::cycle(5), constructions::cycle(5)).graph;
  Images start;
  for (Vertex v = 0; v < 64; ++v) start.push_back(v / 8 * 5 / 8 * 5 + v % 8 * 5 / 8);
  const InducedMap expected = induced_map(source, target, start, {.field = 0});
  EXPECT_EQ(expected.ranks, (std::vector<std::uint64_t>{1, 2, 1}));
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const Images moved = deformed(source, target, start, seed);
    EXPECT_NE(moved, start);
    EXPECT_EQ(induced_map(source, target, moved, {.field = 0}).columns, expected.columns);
  }
}

TEST(InducedMap, HomotopicMapsAgreeThoughTheyCrushOtherCubes) {
  const Graph source = constructions::torus({8, 8, 8});
  const Graph target = constructions::torus({5, 5, 5});
  const Options options{.max_degree = 3, .field = 5};
  const InducedMap even = induced_map(source, target, on_each_axis(8, 5, [](Vertex x) { return x * 5 / 8; }), options);
  const Images early = on_each_axis(8, 5, [](Vertex x) { return (std::min(x, 5U) + 2) % 5; });
  EXPECT_EQ(even.ranks, (std::vector<std::uint64_t>{1, 3, 3, 1}));
  EXPECT_EQ(induced_map(source, target, early, options).columns, even.columns);
}

TEST(InducedMap, ACoverHasItsDegreeAndAReflectionMinusOne) {
  const Graph base = constructions::torus({5, 5, 5});
  const Options options{.max_degree = 3, .field = 0};
  const InducedMap cover = induced_map(constructions::torus({10, 10, 10}), base,
                                       on_each_axis(10, 5, [](Vertex x) { return x % 5; }), options);
  EXPECT_EQ(std::abs(cover.columns[3].at(0).at(0).coefficient), 8);
  const InducedMap reflection = induced_map(base, base, on_each_axis(5, 5, [](Vertex x) { return 4 - x; }), options);
  EXPECT_EQ(reflection.columns[2][0], (HomologyClass{{0, 1}}));
  EXPECT_EQ(reflection.columns[3][0], (HomologyClass{{0, -1}}));
}

TEST(InducedMap, ACrushedCellKeepsItsBoundary) {
  namespace topology = detail::topology;
  topology::CellReader solids;
  topology::CellReader faces;
  detail::Random random(1);
  for (int trial = 0; trial < 400; ++trial) {
    std::vector<Vertex> cell(4 + random.below(5));
    for (Vertex& v : cell) v = static_cast<Vertex>(random.below(9));
    std::map<detail::Solid, int> difference;
    const auto add = [&](detail::Cell solid, int factor) {
      for (const detail::Polygon& face : topology::faces_of_cell(3, solid)) {
        for (const topology::NamedCell& named : faces.read(2, face))
          difference[named.name] += factor * named.coefficient;
      }
    };
    add(cell, -1);
    for (const topology::NamedCell& named : solids.read(3, cell)) add(detail::corners(named.name), named.coefficient);
    for (const auto& [face, value] : difference) EXPECT_EQ(value, 0) << trial;
  }
}

TEST(InducedMap, WhatIsNoMapOrNoCycleIsRefused) {
  const Graph five = constructions::cycle(5);
  EXPECT_THROW(induced_map(five, five, {0, 1, 2, 3, 3}), std::invalid_argument);
  EXPECT_THROW(induced_map(five, five, {0, 0, 0, 0}), std::invalid_argument);
  EXPECT_THROW(induced_map(five, five, {0, 0, 0, 0, 5}), std::invalid_argument);
  const Homology found = homology(five, {.field = 0, .generators = true});
  EXPECT_THROW(class_of(five, found, 1, {{{0, 1}, 1}}), std::invalid_argument);
  EXPECT_THROW(class_of(five, found, 1, {{{0, 2}, 1}, {{2, 0}, 1}}), std::invalid_argument);
  EXPECT_THROW(class_of(five, found, 2, {{{0, 1}, 1}}), std::invalid_argument);
  EXPECT_THROW(class_of(five, homology(five), 1, {}), std::invalid_argument);
  EXPECT_TRUE(class_of(five, found, 1, {{{0, 1}, 1}, {{1, 0}, 1}}).empty());
  EXPECT_TRUE(class_of(five, found, 0, {{{0}, 1}, {{3}, -1}}).empty());
}

}  // namespace
}  // namespace dhom
