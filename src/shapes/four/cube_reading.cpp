#include "shapes/four/cube_reading.hpp"

#include <utility>

#include "shapes/four/cell_complex.hpp"

namespace dhom::detail::four {

std::vector<CellTerm> CubeReading::cells_of(const ThreeCube& cube) {
  ThreeCube partition = cube;
  number_in_order(partition);
  auto known = by_partition_.find(partition);
  if (known == by_partition_.end())
    known = by_partition_.emplace(partition, CellComplex(image_of_cube(partition)).filling(partition)).first;
  TinyMap vertex_of_class{};
  for (std::size_t corner = 0; corner < cube.size(); ++corner) vertex_of_class[partition[corner]] = cube[corner];
  std::vector<CellTerm> terms = known->second;
  for (CellTerm& term : terms) term = term.after(vertex_of_class);
  return terms;
}

std::vector<CellTerm> CubeReading::boundary_of(const FourCube& cube) {
  std::vector<CellTerm> terms;
  for (unsigned axis = 0; axis < 4; ++axis) {
    for (const unsigned side : {0U, 1U}) {
      ThreeCube face{};
      std::size_t count = 0;
      for (unsigned corner = 0; corner < cube.size(); ++corner) {
        if ((corner >> axis & 1U) == side) face[count++] = cube[corner];
      }
      for (const CellTerm& term : cells_of(face))
        terms.emplace_back(term).coefficient *= (axis + side) % 2 == 0 ? -1 : 1;
    }
  }
  return terms;
}

FourShape CubeReading::shape_of(std::vector<FourCube> cubes) {
  const CellComplex complex(image_of_cube(cubes.front()));
  FourShape shape{complex.graph().vertex_count(), complex.graph().edges(), {}, std::move(cubes), {}};
  const ThreeCycle first = complex.terms_of(complex.chain_of(boundary_of(shape.cubes.front())));
  for (const FourCube& cube : shape.cubes) shape.cycles.push_back(carried_cycle(first, shape.cubes.front(), cube));
  return shape;
}

}  // namespace dhom::detail::four
