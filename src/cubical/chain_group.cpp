#include "cubical/chain_group.hpp"

#include <algorithm>
#include <array>

namespace dhom::detail::cubical {

ChainGroup::ChainGroup(const SingularCubes& table, Symmetry symmetry) : symmetry_(symmetry), alive_(table.size()) {
  if (symmetry == Symmetry::divided) {
    find_orbits(table);
    return;
  }
  for (Cube cube = 0; cube < table.size(); ++cube) {
    if (!table.is_degenerate(cube)) add_row(cube);
  }
}

void ChainGroup::find_orbits(const SingularCubes& table) {
  constexpr std::uint32_t unseen = ~std::uint32_t{0};
  signed_row_.assign(table.size(), unseen);
  // Two turns generate the group. One rotates the coordinates and reflects one; the other swaps the last two.
  const std::array<unsigned, 2> turns = {1, 2 * (std::max(table.degree(), 2U) - 2)};

  std::vector<Cube> orbit;
  for (Cube first = 0; first < table.size(); ++first) {
    if (signed_row_[first] != unseen) continue;
    signed_row_[first] = 2 * first;
    orbit = {first};
    // A cube that an odd symmetry fixes is its own negative. A reflection fixes each degenerate cube.
    bool is_own_negative = false;
    for (std::size_t next = 0; next < orbit.size(); ++next) {
      for (const unsigned turn : turns) {
        const Cube image = table.turned(orbit[next], turn);
        const std::uint32_t expected = signed_row_[orbit[next]] ^ (is_odd_turn(turn, table.degree()) ? 1U : 0U);
        if (signed_row_[image] == unseen) {
          signed_row_[image] = expected;
          orbit.push_back(image);
        }
        is_own_negative = is_own_negative || signed_row_[image] != expected;
      }
    }
    if (!is_own_negative) add_row(first);
  }
}

std::vector<Cube> ChainGroup::rows() const {
  std::vector<Cube> result;
  result.reserve(dimension_);
  for (Cube cube = 0; cube < alive_.size(); ++cube) {
    if (alive_[cube]) result.push_back(cube);
  }
  return result;
}

bool ChainGroup::strike_out(Cube cube) {
  if (is_zero(cube)) return false;
  alive_[row(cube)] = false;
  --dimension_;
  return true;
}

void ChainGroup::add_row(Cube cube) {
  alive_[cube] = true;
  ++dimension_;
}

}  // namespace dhom::detail::cubical
