#include "cubical/cofaces.hpp"

#include <algorithm>

namespace dhom::detail::cubical {

Cofaces::Cofaces(const SingularCubes& table, const ChainGroup& chains)
    : table_(table),
      is_divided_(chains.symmetry() == Symmetry::divided),
      rows_(chains.rows()),
      place_of_turns_(table.size()),
      turns_(table.face_count()) {
  if (!is_divided_) {
    for (std::uint32_t row = 1; row <= row_count(); ++row) {
      for (unsigned face = 0; face < table.face_count(); ++face)
        record(table.turned(cube_of(row), face), face, 2 * row);
    }
    return;
  }
  for (Cube cube = 0; cube < table.size(); ++cube) {
    if (chains.is_zero(cube)) continue;
    const auto row = static_cast<std::uint32_t>(std::ranges::upper_bound(rows_, chains.row(cube)) - rows_.begin());
    record(cube, table.face_count() - 2, 2 * row + (chains.is_negated(cube) ? 1 : 0));
  }
}

void Cofaces::record(Cube cube, unsigned face, SignedRow row) {
  if (place_of_turns_[cube] == 0) {
    place_of_turns_[cube] = static_cast<std::uint32_t>(turns_.size() / table_.face_count());
    turns_.resize(turns_.size() + table_.face_count());
  }
  turns_[std::size_t{place_of_turns_[cube]} * table_.face_count() + face] = row;
}

}  // namespace dhom::detail::cubical
