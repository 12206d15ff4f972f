#pragma once

#include <cstdint>
#include <vector>

#include "cubical/singular_cubes.hpp"

namespace dhom::detail::cubical {

enum class Symmetry {
  kept,     ///< the plain complex, with a basis of non-degenerate cubes
  divided,  ///< a cube equals each of its images under the symmetries of Qᵏ, times that symmetry's determinant
};

/// The quotient has the homology of the plain complex up to `max_degree` if the order of each group, 2ᵏk! for
/// k ≤ max_degree + 1, is a unit of F_p.
constexpr Symmetry symmetry_for(std::uint64_t p, unsigned max_degree) {
  return p > 2 && p > std::uint64_t{max_degree} + 1 ? Symmetry::divided : Symmetry::kept;
}

/// The chains of one degree, modulo rows that have been struck out. Each cube is ± a row, or zero. A row is named by
/// a cube: under the symmetries, by the first of its orbit.
class ChainGroup {
 public:
  ChainGroup(const SingularCubes& table, Symmetry symmetry);

  [[nodiscard]] Symmetry symmetry() const { return symmetry_; }
  [[nodiscard]] std::uint64_t dimension() const { return dimension_; }
  [[nodiscard]] Cube row(Cube cube) const { return symmetry_ == Symmetry::kept ? cube : signed_row_[cube] / 2; }
  [[nodiscard]] bool is_negated(Cube cube) const { return symmetry_ != Symmetry::kept && signed_row_[cube] % 2 == 1; }
  [[nodiscard]] bool is_zero(Cube cube) const { return !alive_[row(cube)]; }
  /// Those not struck out, in ascending order.
  [[nodiscard]] std::vector<Cube> rows() const;

  /// Sets the cube to zero. False if it was zero already.
  bool strike_out(Cube cube);

 private:
  void add_row(Cube cube);
  void find_orbits(const SingularCubes& table);

  Symmetry symmetry_;
  std::vector<std::uint32_t> signed_row_;
  std::vector<bool> alive_;
  std::uint64_t dimension_ = 0;
};

}  // namespace dhom::detail::cubical
