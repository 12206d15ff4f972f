#include "cubes/morse_map.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "cubes/cube_columns.hpp"
#include "elimination/integers/lattice.hpp"

namespace dhom::detail::cubes {

MorseMap::MorseMap(Context& context, const BoundaryColumns& map, unsigned degree, Scalar carrier, Integer modulus)
    : context_(context), map_(map), carrier_(carrier), modulus_(std::move(modulus)) {
  for (std::size_t column = 0; column < map.columns.size(); ++column) {
    if (map.shapes[column] == shape_of(degree, Kind::unmatched)) unmatched_.push_back(column);
    if (map.shapes[column] != shape_of(degree, Kind::matched)) continue;
    matched_.push_back(column);
    by_last_face_[map.columns.rows(column).back()] = column;
  }
  std::sort(matched_.begin(), matched_.end(),
            [&](std::size_t a, std::size_t b) { return map.columns.rows(a).back() < map.columns.rows(b).back(); });
}

Integer MorseMap::entry(std::size_t at) const { return carried(map_.columns.coefficient(at), carrier_); }

void MorseMap::add_column(std::size_t column, const Integer& factor, NamedChain& boundary, NamedChain* chain) const {
  if (chain != nullptr) (*chain)[map_.next_rows[column]] = factor;
  for (std::size_t at = map_.columns.indptr[column]; at < map_.columns.indptr[column + 1]; ++at) {
    const auto term = boundary.try_emplace(map_.columns.indices[at]).first;
    term->second = least_residue(term->second + factor * entry(at), modulus_);
    if (term->second.is_zero()) boundary.erase(term);
  }
}

NamedChain MorseMap::boundary_of(const IntegerColumn& combination, NamedChain* chain) const {
  context_.poll();
  NamedChain pending;
  NamedChain left;
  for (const IntegerEntry& term : combination) add_column(unmatched_[term.row], term.value, pending, chain);
  while (!pending.empty()) {
    const auto last = std::prev(pending.end());
    if (const std::size_t* column = by_last_face_.find(last->first)) {
      add_column(*column, -last->second * entry(map_.columns.indptr[*column + 1] - 1), pending, chain);
    } else {
      left.insert(pending.extract(last));
    }
  }
  return left;
}

void MorseMap::extend(std::vector<NamedChain>& cochains) const {
  FlatMap<std::size_t> places;
  std::vector<IntegerColumn> values;  // of each cochain, on the cubes where any is not zero
  const auto values_on = [&](RowId row) -> IntegerColumn& {
    const auto [place, is_new] = places.try_emplace(row, values.size());
    return is_new ? values.emplace_back() : values[*place];
  };
  for (Row index = 0; index < cochains.size(); ++index) {
    for (const auto& [row, value] : cochains[index]) values_on(row).push_back({index, value});
  }
  for (const std::size_t column : matched_) {
    if (column % 4096 == 0) context_.poll();
    const std::size_t last = map_.columns.indptr[column + 1] - 1;
    IntegerColumn sum;
    for (std::size_t at = map_.columns.indptr[column]; at < last; ++at) {
      if (const std::size_t* place = places.find(map_.columns.indices[at]))
        add_multiple(sum, -entry(at) * entry(last), values[*place], modulus_);
    }
    if (sum.empty()) continue;
    const RowId row = map_.columns.indices[last];
    for (const IntegerEntry& term : sum) cochains[term.row][row] = term.value;
    values_on(row) = std::move(sum);
  }
}

}  // namespace dhom::detail::cubes
