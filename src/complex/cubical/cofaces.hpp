#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "complex/cubical/chain_group.hpp"
#include "complex/cubical/cube_table.hpp"

namespace dhom::cubical {

/// Twice the number of a row, plus 1 if it is negated. Rows are numbered from 1, and row 0 is the zero chain.
using SignedRow = std::uint32_t;

/// Streams the (k+1)-cubes that have a given row as a face, with their boundaries. These are all the columns of
/// ∂ₖ₊₁ that matter, since the rest meet only rows that have been struck out.
class Cofaces {
 public:
  Cofaces(const CubeTable& table, const ChainGroup& chains);

  /// The rows are numbered 1 to `row_count()`.
  [[nodiscard]] std::uint32_t row_count() const { return static_cast<std::uint32_t>(rows_.size()); }
  [[nodiscard]] Cube cube_of(std::uint32_t row) const { return rows_[row - 1]; }

  /// Calls `visit(PairedCube, std::span<const SignedRow> boundary)` for as long as it returns true. Returns whether it
  /// came to the end.
  template <class Visit>
  bool for_each(std::uint32_t row, Visit&& visit) const {
    const Cube bottom = cube_of(row);
    const unsigned sides = table_.face_count();
    return table_.for_each_top(bottom, [&](Cube top) {
      std::array<const SignedRow*, 2 * highest_stored_degree> side_turns{};
      for (unsigned side = 0; side < sides; ++side) side_turns[side] = turns_of(table_.side(bottom, top, side));
      const SignedRow top_row = turns_of(top)[sides - 2];

      // The bottom can be any face. Under the symmetries those cubes are all one, up to sign.
      for (unsigned face = is_divided_ ? sides : 0; face <= (is_divided_ ? sides : sides + 1); ++face) {
        std::array<SignedRow, 2 * highest_stored_degree + 2> boundary{};
        boundary[face] = 2 * row ^ negation(face);
        boundary[face ^ 1U] = top_row ^ negation(face ^ 1U);
        for (unsigned side = 0; side < sides; ++side) {
          const bool is_earlier = side / 2 < face / 2;
          const unsigned at = is_earlier ? side : side + 2;
          boundary[at] = side_turns[side][is_earlier ? face - 2 : face] ^ negation(at);
        }
        if (!visit(PairedCube{bottom, top, face}, std::span<const SignedRow>(boundary.data(), sides + 2))) return false;
      }
      return true;
    });
  }

 private:
  static constexpr SignedRow negation(unsigned face) { return face_sign(face) < 0 ? 1 : 0; }
  /// For each face f, the row of the cube that gives `cube` when f is turned to the front.
  [[nodiscard]] const SignedRow* turns_of(Cube cube) const {
    return &turns_[std::size_t{place_of_turns_[cube]} * table_.face_count()];
  }
  void record(Cube cube, unsigned face, SignedRow row);

  const CubeTable& table_;
  bool is_divided_;
  std::vector<Cube> rows_;
  std::vector<std::uint32_t> place_of_turns_;  // 0, a list of zeros, for most cubes
  std::vector<SignedRow> turns_;
};

}  // namespace dhom::cubical
