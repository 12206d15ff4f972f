#include <gtest/gtest.h>

#include <map>
#include <set>

#include "cubical/cofaces.hpp"
#include "cubical/cube_counts.hpp"
#include "cubical/orbit_table.hpp"
#include "graph/cell_counts.hpp"
#include "graph/families.hpp"
#include "helpers/definition.hpp"
#include "helpers/sample_graphs.hpp"

namespace dhom::detail::cubical {
namespace {

using Sum = std::map<Cube, int>;

std::vector<SingularCubes> tables_up_to(const Graph& graph, unsigned degree) {
  std::vector<SingularCubes> tables{SingularCubes(graph)};
  while (tables.size() < degree) {
    const SingularCubes& last = tables.back();
    std::vector<Cube> faces;
    for (Cube bottom = 0; bottom < last.size(); ++bottom) last.append_pairs(bottom, faces);
    tables.emplace_back(last.degree() + 1, last.size(), faces);
  }
  return tables;
}

Sum without_zeros(Sum sum) {
  std::erase_if(sum, [](const auto& term) { return term.second == 0; });
  return sum;
}

/// Over the integers, in the rows of `below`.
Sum boundary(const SingularCubes& table, Cube cube, const ChainGroup& below, int sign = 1) {
  Sum sum;
  for (unsigned which = 0; which < table.face_count(); ++which) {
    const Cube face = table.face(cube, which);
    if (!below.is_zero(face)) sum[below.row(face)] += sign * face_sign(which) * (below.is_negated(face) ? -1 : 1);
  }
  return without_zeros(sum);
}

TEST(SingularCubes, CountsTheCubesOfTheGreeneSphere) {
  const auto tables = tables_up_to(families::greene_sphere(), 3);
  EXPECT_EQ(ChainGroup(tables[0], Symmetry::kept).dimension(), 32U);
  EXPECT_EQ(ChainGroup(tables[1], Symmetry::kept).dimension(), 368U);
  EXPECT_EQ(ChainGroup(tables[2], Symmetry::kept).dimension(), 21552U);
}

TEST(SingularCubes, EveryMapToAnEdgeIsACube) {
  const auto tables = tables_up_to(families::complete(2), 4);
  for (const SingularCubes& table : tables) EXPECT_EQ(table.size(), 1U << (1U << table.degree()));
}

TEST(SingularCubes, ABoundaryHasNoBoundary) {
  const auto tables = tables_up_to(testing::grotzsch_graph(), 3);
  for (const Symmetry symmetry : {Symmetry::kept, Symmetry::divided}) {
    const ChainGroup edges(tables[0], symmetry);
    const ChainGroup squares(tables[1], symmetry);
    for (Cube cube = 0; cube < tables[2].size(); cube += 7) {
      Sum total;
      for (const auto& [square, times] : boundary(tables[2], cube, squares)) {
        for (const auto& [edge, value] : boundary(tables[1], square, edges, times)) total[edge] += value;
      }
      ASSERT_TRUE(without_zeros(total).empty()) << cube;
    }
  }
}

TEST(ChainGroup, TheBoundaryRespectsTheSymmetries) {
  const auto tables = tables_up_to(families::greene_sphere(), 3);
  const ChainGroup squares(tables[1], Symmetry::divided);
  const ChainGroup cubes(tables[2], Symmetry::divided);
  for (Cube cube = 0; cube < tables[2].size(); ++cube) {
    const int sign = cubes.is_zero(cube) ? 0 : cubes.is_negated(cube) ? -1 : 1;
    ASSERT_EQ(boundary(tables[2], cube, squares), boundary(tables[2], cubes.row(cube), squares, sign)) << cube;
  }
}

TEST(ChainGroup, OnlyTheEmbeddedSquareOfAFourCycleLacksAnOddSymmetry) {
  // Of its other non-degenerate squares, each is fixed by the reflection in a diagonal.
  const auto tables = tables_up_to(families::cycle(4), 2);
  EXPECT_EQ(ChainGroup(tables[0], Symmetry::divided).dimension(), 4U);
  EXPECT_EQ(ChainGroup(tables[1], Symmetry::divided).dimension(), 1U);
}

TEST(Cofaces, AreTheCubesOfTheNextTableWithTheirBoundaries) {
  for (const auto& [graph, degree] : {std::pair(families::cycle(4), 2U), std::pair(families::complete(2), 3U)}) {
    const auto tables = tables_up_to(graph, degree + 1);
    for (const Symmetry symmetry : {Symmetry::kept, Symmetry::divided}) {
      ChainGroup chains(tables[degree - 1], symmetry);
      for (const Cube row : chains.rows()) {
        if (symmetry == Symmetry::kept && row % 5 != 0) chains.strike_out(row);
      }
      const Cofaces cofaces(tables[degree - 1], chains);
      const ChainGroup above(tables[degree], symmetry);
      std::set<Cube> met;
      for (std::uint32_t row = 1; row <= cofaces.row_count(); ++row) {
        cofaces.for_each(row, [&](PairedCube paired, std::span<const SignedRow> faces) {
          Sum sum;
          for (const SignedRow face : faces) {
            if (face / 2 != 0) sum[cofaces.cube_of(face / 2)] += face % 2 == 0 ? 1 : -1;
          }
          const Cube cube = locate(tables, paired);
          met.insert(above.row(cube));
          EXPECT_EQ(without_zeros(sum), boundary(tables.back(), cube, chains));
          return true;
        });
      }
      for (const Cube cube : above.rows()) {
        EXPECT_TRUE(met.contains(cube) || boundary(tables.back(), cube, chains).empty()) << cube;
      }
    }
  }
}

TEST(OrbitTable, HasTheRowsAndTheCofacesOfTheWholeTable) {
  for (const auto& [graph, degree] : {std::pair(testing::icosahedron(), 2U), std::pair(families::greene_sphere(), 3U),
                                      std::pair(families::complete(2), 4U)}) {
    Context context;
    Cluster cluster(context);
    CubicalJob job{cluster, 7, degree, Symmetry::divided, 1};
    const auto tables = tables_up_to(graph, degree);
    const SingularCubes& whole = tables.back();
    ChainGroup chains(whole, Symmetry::divided);
    const Cube struck = chains.rows().at(1);
    chains.strike_out(struck);
    const Cofaces cofaces(whole, chains);
    const OrbitTable orbits(job, tables[degree - 2], std::array{PairedCube{whole.front(struck), whole.back(struck)}});
    ASSERT_EQ(orbits.row_count(), cofaces.row_count());
    EXPECT_LT(orbits.pair_count(), whole.size());
    for (Cube cube = 0; cube < whole.size(); ++cube) {
      const SignedRow row = orbits.row_of(whole.front(cube), whole.back(cube));
      ASSERT_EQ(row / 2 == 0, chains.is_zero(cube));
      ASSERT_TRUE(row / 2 == 0 || (cofaces.cube_of(row / 2) == chains.row(cube) && row % 2 == chains.is_negated(cube)));
    }
    const auto stream_of = [](const auto& source, std::uint32_t row) {
      std::vector<SignedRow> faces;
      source.for_each(row, [&](PairedCube /*cube*/, std::span<const SignedRow> boundary) {
        for (const SignedRow face : boundary) faces.push_back(face / 2 == 0 ? 0 : face);
        return faces.size() < 20000;
      });
      return faces;
    };
    for (std::uint32_t row = 1; row <= orbits.row_count(); row += 7)
      ASSERT_EQ(stream_of(orbits, row), stream_of(cofaces, row)) << degree << " " << row;
  }
}

TEST(CubeCounts, TheFormulaForSquaresMatchesTheDefinition) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Graph graph = testing::sample_graph(seed, 9);
    const CellCounts cells = count_cells(graph);
    EXPECT_EQ(count_singular_squares(graph, cells.triangles, cells.squares),
              testing::ranks_by_definition(graph, 2).cubes[2]);
  }
}

TEST(CubeCounts, TheEstimateIsClose) {
  for (std::uint64_t seed = 0; seed < testing::sample_family_count; ++seed) {
    const Graph graph = testing::sample_graph(seed, 16);
    const double ratio = estimate_cubes(graph, 3, seed) / tables_up_to(graph, 3).back().size();
    EXPECT_GT(ratio, 0.4) << seed;
    EXPECT_LT(ratio, 2.5) << seed;
  }
}

}  // namespace
}  // namespace dhom::detail::cubical
