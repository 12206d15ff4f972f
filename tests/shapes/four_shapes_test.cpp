#include "shapes/four_shapes.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "shapes/four/cell_complex.hpp"
#include "shapes/four/cube_reading.hpp"
#include "shapes/shape.hpp"
#include "support/context.hpp"
#include "third/derivation/reduction.hpp"

namespace dhom::detail::four {
namespace {

constexpr Scalar large_prime = 2147483647;

/// ∂₃, by the code of the 3-shapes, which shares nothing with CellComplex.
Boundary boundary_of_cells(std::span<const CellTerm> terms) {
  std::vector<FaceTerm> faces;
  for (const CellTerm& term : terms) {
    for (const auto& walk : std::span(term.layout().faces).first(term.layout().face_count)) {
      Face face{};
      for (std::size_t i = 0; i < face.size(); ++i) face[i] = term.vertices[walk[i]];
      if (face[3] == face[2]) face[3] = no_vertex;
      faces.push_back(oriented_cell({face, term.coefficient}));
    }
  }
  return reduced(std::move(faces), large_prime);
}

/// Begins with the identity, and merges this many random pairs of classes.
FourCube random_partition(std::mt19937& random, unsigned merges) {
  FourCube cube = identity_map;
  for (unsigned i = 0; i < merges; ++i) {
    const std::uint8_t from = cube[random() % cube.size()];
    const std::uint8_t to = cube[random() % cube.size()];
    std::ranges::replace(cube, from, to);
  }
  number_in_order(cube);
  return cube;
}

TinyGraph polygon(Vertex corners) {
  std::vector<Edge> edges;
  for (Vertex v = 0; v < corners; ++v) edges.push_back({v, (v + 1) % corners});
  return image_of(edges, identity_map);
}

TEST(Submodule, OverTheIntegersAMultipleIsNotEnough) {
  Submodule span(2, 0);
  EXPECT_TRUE(span.insert({4, 1}));
  EXPECT_TRUE(span.insert({6, 0}));
  EXPECT_FALSE(span.insert({10, 1}));
  EXPECT_TRUE(span.contains({2, -1}));
  EXPECT_TRUE(span.contains({0, 3}));
  EXPECT_FALSE(span.contains({0, 1}));
  EXPECT_FALSE(span.contains({2, 0}));
  EXPECT_TRUE(span.insert({0, 1}));
  EXPECT_TRUE(span.contains({2, 0}));
  EXPECT_FALSE(span.contains({1, 0}));
}

TEST(Submodule, OverAFieldOnlyTheCharacteristicMatters) {
  for (const std::uint32_t p : {2U, 3U, 5U, large_prime}) {
    Submodule span(2, p);
    span.insert({4, 1});
    span.insert({-6, 0});
    EXPECT_EQ(span.contains({1, 0}), p > 3) << p;
  }
}

TEST(TinyGraph, ASquareContractsAndAPentagonDoesNot) {
  EXPECT_TRUE(polygon(4).contracts());
  EXPECT_FALSE(polygon(5).contracts());
}

TEST(CubeReading, EveryThreeCubeIsReadAsCellsWithItsBoundary) {
  CubeReading reading;
  for (const CubeMap& partition : corner_partitions(3)) {
    CubeReading::ThreeCube cube{};
    std::ranges::transform(partition, cube.begin(), [](Vertex v) { return static_cast<std::uint8_t>(v); });
    const std::vector<CellTerm> cells = reading.cells_of(cube);
    ASSERT_EQ(boundary_of_cells(cells), reduced(make_shape(partition, Model::cellular).boundary, large_prime));
    ASSERT_TRUE(cells.empty() || !is_degenerate(partition));
  }
}

TEST(FourShapes, EachColumnIsACycleAndTheBoundaryOfItsCube) {
  CubeReading reading;
  for (const FourShape& shape : basic_four_shapes()) {
    const CellComplex complex{TinyGraph(shape.edges)};
    ASSERT_EQ(shape.cycles.size(), shape.cubes.size());
    for (std::size_t i = 0; i < shape.cycles.size(); ++i) {
      EXPECT_TRUE(boundary_of_cells(shape.cycles[i]).empty()) << shape.name;
      EXPECT_EQ(image_of_cube(shape.cubes[i]).edges(), shape.edges) << shape.name;
      EXPECT_EQ(complex.chain_of(shape.cycles[i]), complex.chain_of(reading.boundary_of(shape.cubes[i]))) << shape.name;
    }
  }
}

TEST(FourShapes, TheCompiledListIsTheOneDerivedOverTheIntegers) {
  Context context;
  Cluster alone(context);
  const LocalTest test = make_local_test(alone);
  EXPECT_EQ(test.counts.partitions.total(), 10'480'142'147U);  // the 16th Bell number
  EXPECT_TRUE(reduce_greedily(test.graphs, 0, alone) == basic_four_shapes());
  for (const std::uint64_t characteristic : {0U, 2U, 3U, large_prime})
    EXPECT_TRUE(basic_four_shapes_are_universal(characteristic));
}

// In its own graph, H₃ is 0 with a shape and is not 0 without it. The shape's other injective maps are never needed.
TEST(FourShapes, LeavingOutAnyShapeChangesTheThirdHomologyOfItsGraph) {
  const std::vector<FourShape> list = basic_four_shapes();
  std::vector<TinyGraph> graphs;
  graphs.reserve(list.size());
  for (const FourShape& shape : list) graphs.emplace_back(shape.edges);
  for (std::size_t left_out = 0; left_out < list.size(); ++left_out) {
    const CellComplex complex(graphs[left_out]);
    std::vector<DenseChain> other_columns;
    for (std::size_t i = 0; i < list.size(); ++i) {
      if (i == left_out) continue;
      graphs[i].any_embedding(complex.graph(), [&](const TinyMap& map) {
        for (const ThreeCycle& cycle : list[i].cycles) other_columns.push_back(complex.chain_of(cycle, map));
        return false;
      });
    }
    const std::vector<DenseChain> cycles = complex.cycles();
    for (const std::uint32_t characteristic : {0U, 2U, 3U, 5U}) {
      Submodule boundaries(complex.cell_count(), characteristic);
      const auto is_acyclic = [&] {
        return std::ranges::all_of(cycles, [&](const DenseChain& cycle) { return boundaries.contains(cycle); });
      };
      for (const DenseChain& column : other_columns) boundaries.insert(column);
      for (const ThreeCycle& cycle : list[left_out].cycles) {
        EXPECT_FALSE(is_acyclic()) << list[left_out].name << " in characteristic " << characteristic;
        boundaries.insert(complex.chain_of(cycle));
      }
      EXPECT_TRUE(is_acyclic()) << list[left_out].name << " in characteristic " << characteristic;
    }
  }
}

// This tries the theorem itself, with no appeal to moves or to the search for stiff cubes.
TEST(FourShapes, TheListSpansTheBoundariesOfRandomCubes) {
  std::mt19937 random(4);
  std::vector<TestGraph> graphs;
  for (unsigned i = 0; i < 1200; ++i) {
    const FourCube cube = random_partition(random, 1 + i % 6);
    graphs.push_back({image_of_cube(cube), false, {cube}});
  }
  Context context;
  Cluster alone(context);
  const std::vector<FourShape> list = basic_four_shapes();
  EXPECT_FALSE(find_unspanned(list, graphs, 0, alone).has_value());
  EXPECT_TRUE(find_unspanned(std::span(list).first(100), graphs, 0, alone).has_value());
}

TEST(FourShapes, TheFirstTwentyOneSpanWhatAMoveChanges) {
  std::mt19937 random(5);
  const std::vector<FourShape> list = basic_four_shapes();
  CubeReading reading;
  for (unsigned moves = 0; moves < 100;) {
    const FourCube cube = random_partition(random, 4);
    const TinyGraph image = image_of_cube(cube);
    const std::size_t corner = random() % cube.size();
    VertexSet choices = ~(1U << cube[corner]);
    for (const unsigned step : {1U, 2U, 4U, 8U}) choices &= image.closed_neighbourhood(cube[corner ^ step]);
    if (choices == 0) continue;
    ++moves;
    FourCube moved = cube;
    moved[corner] = first_of(choices);

    const CellComplex complex(image);
    Submodule span(complex.cell_count(), 0);
    for (const FourShape& shape : std::span(list).first(21)) {
      TinyGraph(shape.edges).any_embedding(image, [&](const TinyMap& map) {
        span.insert(complex.chain_of(shape.cycles.front(), map));
        return false;
      });
    }
    std::vector<CellTerm> difference = reading.boundary_of(cube);
    for (const CellTerm& term : reading.boundary_of(moved)) difference.emplace_back(term).coefficient *= -1;
    EXPECT_TRUE(span.contains(complex.chain_of(difference)));
  }
}

}  // namespace
}  // namespace dhom::detail::four
