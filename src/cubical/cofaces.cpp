#include "cubical/cofaces.hpp"

#include <algorithm>

namespace dhom::detail::cubical {

Cofaces::Cofaces(const SingularCubes& table, const ChainGroup& chains) : Cofaces(table, chains.symmetry()) {
  rows_ = HostArray(chains.rows());
  place_of_turns_ = HostArray(std::vector<std::uint32_t>(table.size()));
  std::vector<SignedRow> turns(table.face_count());
  const auto record = [&](Cube cube, unsigned face, SignedRow row) {
    if (place_of_turns_[cube] == 0) {
      place_of_turns_[cube] = static_cast<std::uint32_t>(turns.size() / table.face_count());
      turns.resize(turns.size() + table.face_count());
    }
    turns[std::size_t{place_of_turns_[cube]} * table.face_count() + face] = row;
  };
  for (std::uint32_t row = 1; !is_divided_ && row <= row_count(); ++row) {
    for (unsigned face = 0; face < table.face_count(); ++face) record(table.turned(cube_of(row), face), face, 2 * row);
  }
  for (Cube cube = 0; is_divided_ && cube < table.size(); ++cube) {
    if (chains.is_zero(cube)) continue;
    const auto row = static_cast<std::uint32_t>(std::ranges::upper_bound(rows_, chains.row(cube)) - rows_.begin());
    record(cube, table.face_count() - 2, 2 * row + (chains.is_negated(cube) ? 1 : 0));
  }
  turns_ = HostArray(std::move(turns));
}

}  // namespace dhom::detail::cubical
