#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "cubical/cofaces.hpp"
#include "cubical/cube_action.hpp"
#include "cubical/job.hpp"

namespace dhom::detail::cubical {

/// The chains of degree k ≥ 2 under the symmetries, with no table of the k-cubes. A k-cube is a front and a back from
/// the table below. A symmetry turns its front into the first cube of an orbit, and only such pairs are made:
/// 2k for each orbit of k-cubes in place of 2ᵏk!, and more where a face has symmetries. One of them is the orbit's row.
///
/// It streams the (k+1)-cubes as `Cofaces` does.
class OrbitTable {
 public:
  /// Collective. `struck` are k-cubes, each with its bottom as the front, whose rows are left out. Rank 0 passes them.
  OrbitTable(CubicalJob& job, const SingularCubes& below, std::span<const PairedCube> struck);

  [[nodiscard]] std::uint64_t pair_count() const { return backs_.size(); }
  /// The rows are numbered 1 to `row_count()`.
  [[nodiscard]] std::uint32_t row_count() const { return static_cast<std::uint32_t>(rows_.size()); }
  [[nodiscard]] SignedRow row_of(Cube front, Cube back) const {
    const CubeAction::Place place = action_.place_of(front);
    return signed_rows_[pair_at(place.orbit, action_.undone(back, place.symmetry))] ^ action_.parity_of(place.symmetry);
  }

  /// Calls `visit` on the signed faces of each (k+1)-cube that has the row as its front, for as long as it returns
  /// true. Returns whether it came to the end. Such a cube has no name, so the first argument means nothing.
  template <class Visit>
  bool for_each(std::uint32_t row, Visit&& visit) const {
    const Cube front = rows_[row - 1].front;
    const Cube back = rows_[row - 1].back;
    const unsigned sides = below_.face_count();
    const Faces bottom = faces_of(front, back);
    const std::uint32_t orbit = action_.place_of(front).orbit;
    std::array<SignedRow, 2 * highest_stored_degree + 2> boundary{};
    boundary[sides + 2] = 2 * row ^ negation(sides + 2);
    for (std::uint32_t pair = first_[orbit]; pair < first_[orbit + 1]; ++pair) {
      const Cube top_front = backs_[pair];
      boundary[sides] = signed_rows_[pair] ^ negation(sides);
      const bool goes_on = below_.for_each_common_top(back, top_front, [&](Cube top_back) {
        for (unsigned side = 0; side < sides; ++side)
          boundary[side] = row_of(bottom[side], below_.side(top_front, top_back, side)) ^ negation(side);
        boundary[sides + 1] = row_of(back, top_back) ^ negation(sides + 1);
        boundary[sides + 3] = row_of(top_front, top_back) ^ negation(sides + 3);
        return visit(PairedCube{}, std::span<const SignedRow>(boundary.data(), sides + 4));
      });
      if (!goes_on) return false;
    }
    return true;
  }

 private:
  using Faces = std::array<Cube, 2 * highest_stored_degree>;
  struct Pair {
    Cube front;
    Cube back;
  };

  [[nodiscard]] Faces faces_of(Cube front, Cube back) const;
  [[nodiscard]] std::uint32_t pair_at(std::uint32_t orbit, Cube back) const {
    return place_among(backs_, first_[orbit], first_[orbit + 1], back);
  }
  void list_pairs(CubicalJob& job);
  std::vector<Pair> find_rows(CubicalJob& job);
  /// Gives every pair in the orbit of this one the next row, or zero if the orbit is its own negative.
  void add_orbit(Pair pair, std::vector<Pair>& rows, std::vector<std::uint32_t>& members);
  std::vector<Pair> strike_out(std::vector<Pair> rows, std::span<const PairedCube> struck);

  const SingularCubes& below_;
  CubeAction action_;
  HostArray<std::uint32_t> first_;  // the first pair with each orbit's first cube as its front
  HostArray<Cube> backs_;           // by pair
  HostArray<SignedRow> signed_rows_;
  HostArray<Pair> rows_;
};

}  // namespace dhom::detail::cubical
