#pragma once

#include <array>
#include <cstdint>

#include "cubical/chain_group.hpp"
#include "cubical/singular_cubes.hpp"

namespace dhom::detail::cubical {

/// Twice the number of a row, plus 1 if it is negated. Rows are numbered from 1, and row 0 is the zero chain.
using SignedRow = std::uint32_t;
constexpr SignedRow negation(unsigned face) { return face_sign(face) < 0 ? 1 : 0; }

/// Streams the (k+1)-cubes that have a given row as a face, with their boundaries. These are all the columns of
/// ∂ₖ₊₁ that matter, since the rest meet only rows that have been struck out.
class Cofaces {
 public:
  Cofaces(const SingularCubes& table, const ChainGroup& chains);
  /// With no rows.
  Cofaces(const SingularCubes& table, Symmetry symmetry) : table_(table), is_divided_(symmetry == Symmetry::divided) {}
  /// Collective. Every host gets rank 0's rows.
  void share(Cluster& cluster) { share_from_root(cluster, rows_, place_of_turns_, turns_); }

  /// The rows are numbered 1 to `row_count()`.
  [[nodiscard]] std::uint32_t row_count() const { return static_cast<std::uint32_t>(rows_.size()); }
  [[nodiscard]] Cube cube_of(std::uint32_t row) const { return rows_[row - 1]; }

  /// Calls `visit` on each PairedCube and an array of its signed faces, for as long as it returns true. Returns
  /// whether it came to the end.
  template <class Visit>
  bool for_each(std::uint32_t row, Visit&& visit) const {
    static_assert(highest_stored_degree == 4);
    if (table_.degree() == 1) return for_each_with<2>(row, visit);
    if (table_.degree() == 2) return for_each_with<4>(row, visit);
    if (table_.degree() == 3) return for_each_with<6>(row, visit);
    return for_each_with<8>(row, visit);
  }

 private:
  /// The number of the bottom's faces is a constant here, so that the loops unroll.
  template <unsigned Sides, class Visit>
  bool for_each_with(std::uint32_t row, Visit& visit) const {
    const Cube bottom = cube_of(row);
    return table_.for_each_top(bottom, [&](Cube top) {
      std::array<const SignedRow*, Sides> side_turns{};
      for (unsigned side = 0; side < Sides; ++side) side_turns[side] = turns_of(table_.side(bottom, top, side));
      const SignedRow top_row = turns_of(top)[Sides - 2];

      // The bottom can be any face. Under the symmetries those cubes are all one, up to sign.
      for (unsigned face = is_divided_ ? Sides : 0; face <= (is_divided_ ? Sides : Sides + 1); ++face) {
        std::array<SignedRow, Sides + 2> boundary{};
        boundary[Sides] = 2 * row ^ negation(face);
        boundary[Sides + 1] = top_row ^ negation(face ^ 1U);
        for (unsigned side = 0; side < Sides; ++side) {
          const bool is_earlier = side / 2 < face / 2;
          boundary[side] = side_turns[side][is_earlier ? face - 2 : face] ^ negation(is_earlier ? side : side + 2);
        }
        if (!visit(PairedCube{bottom, top, face}, boundary)) return false;
      }
      return true;
    });
  }

  /// For each face f, the row of the cube that gives `cube` when f is turned to the front.
  [[nodiscard]] const SignedRow* turns_of(Cube cube) const {
    return &turns_[std::size_t{place_of_turns_[cube]} * table_.face_count()];
  }

  const SingularCubes& table_;
  bool is_divided_;
  HostArray<Cube> rows_;
  HostArray<std::uint32_t> place_of_turns_;  // 0, a list of zeros, for most cubes
  HostArray<SignedRow> turns_;
};

}  // namespace dhom::detail::cubical
