#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <tuple>

#include "dhom/dhom.hpp"

namespace dhom {
namespace {

constexpr std::size_t corners = 8;

std::vector<double> octagon_points() {
  std::vector<double> points;
  for (std::size_t k = 0; k < corners; ++k) {
    const double angle = static_cast<double>(k) * std::numbers::pi / 4;
    points.insert(points.end(), {std::cos(angle), std::sin(angle)});
  }
  return points;
}

void expect_one_loop(const Filtration& filtration, double birth, double death) {
  const Persistence barcode = persistence(filtration, {.field = 3, .generators = true});
  ASSERT_EQ(barcode.diagrams.size(), 3U);
  EXPECT_EQ(barcode.diagrams[0].size(), corners);
  ASSERT_EQ(barcode.diagrams[1].size(), 1U);
  EXPECT_NEAR(barcode.diagrams[1][0].birth, birth, 1e-12);
  EXPECT_NEAR(barcode.diagrams[1][0].death, death, 1e-12);
  EXPECT_EQ(barcode.diagrams[1][0].cycle.size(), corners);
  EXPECT_TRUE(filtration.warnings().empty());
}

TEST(LibraryBarcode, FillsAnOctagonWithASquareHoweverItIsGiven) {
  const std::vector<double> points = octagon_points();
  expect_one_loop(Filtration::from_points(points, 2), 2 * std::sin(std::numbers::pi / 8), std::numbers::sqrt2);

  std::vector<double> cosines;
  std::vector<WeightedEdge> edges;
  for (Vertex u = 0; u < corners; ++u) {
    for (Vertex v = 0; v < corners; ++v) {
      cosines.push_back(points[2 * u] * points[2 * v] + points[2 * u + 1] * points[2 * v + 1]);
      edges.push_back({u, v, cosines.back()});
    }
  }
  const double side = 1 - std::numbers::sqrt2 / 2;
  expect_one_loop(Filtration::from_points(points, 2, "cosine"), side, 1);
  expect_one_loop(Filtration::from_matrix(cosines, corners, {.weights = "complement"}), side, 1);
  expect_one_loop(Filtration::from_edges(corners, edges, {.weights = "complement"}), side, 1);
  expect_one_loop(Filtration::from_series(cosines, corners), side, 1);
}

TEST(LibraryBarcode, LeavesAFiltrationWholeUnlessItIsMovedIn) {
  const Filtration path = Filtration::from_edges(3, {{0, 1, 1}, {1, 2, 2}});
  for (int run = 0; run < 2; ++run) EXPECT_EQ(persistence(path, {.max_degree = 0}).diagrams.at(0).at(1).death, 2);
  EXPECT_TRUE(std::isinf(persistence(path, {.threshold = 1.5}).diagrams[0][1].death));
  EXPECT_TRUE(persistence(Filtration()).diagrams.at(0).empty());
}

TEST(LibraryBarcode, FiltersAGraphByItsVertices) {
  const Filtration pentagon = Filtration::from_graph({5, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}}});
  const Filtration valued = pentagon.with_vertex_values({-2, 1, -1, 3, 0});
  const Bar merged = persistence(valued).diagrams[0].at(1);
  EXPECT_EQ(std::pair(merged.birth, merged.death), std::pair(-1.0, 1.0));
  EXPECT_EQ(merged.birth_edge, std::vector<Vertex>{2});
  EXPECT_EQ(merged.death_edge, (std::vector<Vertex>{1, 2}));
  EXPECT_EQ(persistence(valued, {.superlevel = true}).diagrams[1].at(0).birth, -2);

  const std::vector<Persistence> both =
      persistence_many({valued, pentagon.with_vertex_values({0, 1, 2, 3, 4})}, {.extended = true, .null = 7});
  const Bar loop = both.at(0).diagrams[1].back();
  EXPECT_EQ(std::tuple(loop.birth, loop.death, loop.kind), std::tuple(3.0, -2.0, BarKind::extended_minus));
  EXPECT_EQ(both.at(1).null.value_or(NullModel()).mean.at(1), 4);
  EXPECT_EQ(persistence(pentagon, {.shortest_paths = true}).diagrams[1].at(0).death, 2);
  EXPECT_EQ(persistence(pentagon, {.by_degree = true}).diagrams[1].at(0).birth, 2);

  using Bad = std::invalid_argument;
  EXPECT_THROW(persistence(pentagon), Bad);
  EXPECT_THROW(persistence(pentagon.with_vertex_values({1, 2})), Bad);
  EXPECT_THROW(persistence(valued, {.threshold = 1, .extended = true}), Bad);
  EXPECT_THROW(persistence_many({valued, pentagon}), Bad);
}

TEST(LibraryBarcode, LeavesASeriesOutOfTheWindowInWhichItIsConstant) {
  const std::vector<double> rows = {1, 5, 3, 2, 5, 1, 4, 5, 2, 3, 6, 9};
  const std::vector<Persistence> windows =
      persistence_of_windows(Filtration::from_series(rows, 3, "correlation", {.missing = "skip"}), 3);
  ASSERT_EQ(windows.size(), 2U);
  EXPECT_EQ(windows[0].left_out, std::vector<Vertex>{1});
  EXPECT_EQ(windows[0].diagrams[0].at(0).death_edge, (std::vector<Vertex>{0, 2}));
  EXPECT_EQ(std::pair(windows[1].first_row, windows[1].diagrams[0].size()), std::pair(std::size_t{1}, std::size_t{3}));
  EXPECT_THROW(persistence_of_windows(Filtration::from_series(rows, 3), 3), std::invalid_argument);
}

TEST(LibraryBarcode, ThrowsTheDocumentedExceptions) {
  using Bad = std::invalid_argument;
  EXPECT_THROW(Filtration::from_edges(2, {{0, 2, 1}}), Bad);
  EXPECT_THROW(Filtration::from_edges(2, {{0, 1, -1}}), Bad);
  EXPECT_THROW(Filtration::from_edges(2, {{0, 1, std::nan("")}}), Bad);
  EXPECT_THROW(Filtration::from_edges(2, {{0, 1, 1}, {1, 0, 2}}), Bad);
  EXPECT_THROW(Filtration::from_edges(2, {}, {.weights = "reverse"}), Bad);
  EXPECT_THROW(Filtration::from_matrix(std::vector<double>{0, 1, 2, 0}, 2), Bad);
  EXPECT_THROW(Filtration::from_matrix(std::vector<double>{0, 1, 1}, 2), Bad);
  EXPECT_THROW(Filtration::from_points({1, 2, 3}, 2), Bad);
  EXPECT_THROW(Filtration::from_points({1, 2}, 2, "far"), Bad);
  EXPECT_THROW(Filtration::from_series({1, 5, 2, 5, 3, 5}, 2), Bad);
  const Filtration octagon = Filtration::from_points(octagon_points(), 2);
  EXPECT_THROW(persistence(octagon, {.max_degree = 3}), Bad);
  EXPECT_THROW(persistence(octagon, {.field = 4}), Bad);
  EXPECT_THROW(persistence(octagon, {.threshold = -1}), Bad);
  EXPECT_THROW(persistence(octagon, {.control = {.is_cancelled = [] { return true; }}}), Cancelled);
}

}  // namespace
}  // namespace dhom
