#include <map>
#include <utility>

#include "elimination/integers/euclid.hpp"

// The generators of a finished EuclidElimination, and their dual forms, from its record of changes.
namespace dhom::detail {

std::vector<Row> EuclidElimination::invariant_rows() {
  std::vector<Row> rows;
  for (Row row = 0; row < order_.size(); ++row) {
    if (order_[row] > 1) rows.push_back(row);
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Integer least = i > 0 ? order_[rows[i - 1]] : 1;
    for (std::size_t j = i + 1; j < rows.size() && order_[rows[i]] != least; ++j) {
      // Adding one relation to the other sets Euclid's algorithm going again, and it ends on a smaller order.
      while (true) {
        if (order_[rows[j]] < order_[rows[i]]) std::swap(rows[i], rows[j]);
        if ((order_[rows[j]] % order_[rows[i]]).is_zero()) break;
        const IntegerEntry smaller{rows[i], std::exchange(order_[rows[i]], 0)};
        const IntegerEntry larger{rows[j], std::exchange(order_[rows[j]], 0)};
        rank_ -= 2;
        add_column(collected({smaller, larger}));
        add_column({larger});
        finish();
      }
    }
  }
  std::erase_if(rows, [&](Row row) { return order_[row] == 1; });
  return rows;
}

std::vector<Summand> EuclidElimination::summands(std::uint64_t most) {
  std::vector<Row> rows;
  for (Row row = 0; row < order_.size() && rows.size() < most; ++row) {
    if (order_[row].is_zero()) rows.push_back(row);
  }
  const std::vector<Row> finite = invariant_rows();
  for (std::size_t i = 0; i < finite.size() && i < most; ++i) rows.push_back(finite[i]);

  const Integer& modulus = options_.modulus;
  std::map<Row, IntegerColumn> generators;
  const auto generator = [&](Row row) -> IntegerColumn& {
    return generators.try_emplace(row, IntegerColumn{{row, 1}}).first->second;
  };
  for (const Change& change : changes_) {
    if (change.is_now_zero) continue;
    for (const auto& [other, factor] : change.others)
      add_multiple(generator(change.row), factor, generator(other), modulus);
  }

  // By row, the coordinates of its generator, at the time of each change in turn, in the chosen summands.
  std::vector<IntegerColumn> coordinates(order_.size());
  for (Row index = 0; index < rows.size(); ++index) coordinates[rows[index]] = {{index, 1}};
  for (std::size_t i = changes_.size(); i-- > 0;) {
    IntegerColumn& own = coordinates[changes_[i].row];
    for (const auto& [other, factor] : changes_[i].others) add_multiple(own, -factor, coordinates[other], modulus);
    for (auto& [index, value] : own) value = least_residue(value, order_[rows[index]]);
    std::erase_if(own, [](const IntegerEntry& entry) { return entry.value.is_zero(); });
  }

  std::vector<Summand> result;
  result.reserve(rows.size());
  for (const Row row : rows) result.push_back({gcd(order_[row], modulus), std::move(generator(row)), {}});
  for (Row row = 0; row < coordinates.size(); ++row) {
    for (auto& [index, value] : std::exchange(coordinates[row], {}))
      result[index].form.push_back({row, std::move(value)});
  }
  return result;
}

}  // namespace dhom::detail
