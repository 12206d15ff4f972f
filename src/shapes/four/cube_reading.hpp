#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <vector>

#include "shapes/four_shapes.hpp"

namespace dhom::detail::four {

/// The chain map φ of docs/theory/third-homology.md, in degree 3. It reads a singular 3-cube as a sum of 3-cells within
/// the cube's image. The choice depends only on which corners coincide, so φ commutes with injective graph maps.
class CubeReading {
 public:
  using ThreeCube = std::array<std::uint8_t, 8>;

  std::vector<CellTerm> cells_of(const ThreeCube& cube);
  /// φ of the boundary Σ (−1)ⁱ (δᵢ⁻ − δᵢ⁺). Several terms may lie on one cell.
  std::vector<CellTerm> boundary_of(const FourCube& cube);
  /// The unnamed shape of these cubes, which differ by automorphisms of their image. That has the vertices 0, 1, ….
  FourShape shape_of(std::vector<FourCube> cubes);

 private:
  std::map<ThreeCube, std::vector<CellTerm>> by_partition_;
};

}  // namespace dhom::detail::four
