#pragma once

#include <cstdint>
#include <vector>

#include "cubical/singular_cubes.hpp"

namespace dhom::detail::cubical {

/// How the symmetries of Qᵏ act on a table of degree k ≤ 3. They are numbered from 0, which is the identity. Every cube
/// is the image of the first cube of its orbit, so the action is one look-up.
class CubeAction {
 public:
  struct Place {
    std::uint32_t orbit;
    std::uint32_t symmetry;
  };

  /// Collective.
  CubeAction(Cluster& cluster, const SingularCubes& table);

  [[nodiscard]] std::uint32_t orbit_count() const { return static_cast<std::uint32_t>(stabilisers_.size()); }
  [[nodiscard]] Cube first_of(std::uint32_t orbit) const { return images_[std::size_t{orbit} * order_]; }
  [[nodiscard]] Place place_of(Cube cube) const { return places_[cube]; }
  /// A bit for each symmetry that fixes the orbit's first cube.
  [[nodiscard]] std::uint64_t stabiliser_of(std::uint32_t orbit) const { return stabilisers_[orbit]; }
  /// 1 if the determinant is −1, and otherwise 0.
  [[nodiscard]] std::uint32_t parity_of(std::uint32_t symmetry) const { return parities_[symmetry]; }
  /// The cube that the symmetry takes to `cube`.
  [[nodiscard]] Cube undone(Cube cube, std::uint32_t symmetry) const {
    const Place place = places_[cube];
    return images_[std::size_t{place.orbit} * order_ + quotients_[place.symmetry * order_ + symmetry]];
  }

 private:
  struct Turning;

  static std::vector<Turning> list_symmetries(unsigned face_count);
  void find_orbits(Context& context, const SingularCubes& table, const std::vector<Turning>& group);

  std::uint32_t order_ = 0;
  std::vector<std::uint8_t> parities_;
  std::vector<std::uint8_t> quotients_;  // g h⁻¹, by g and then h
  HostArray<Cube> images_;               // by orbit and then symmetry
  HostArray<Place> places_;
  HostArray<std::uint64_t> stabilisers_;
};

}  // namespace dhom::detail::cubical
