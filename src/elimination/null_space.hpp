#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "elimination/elimination.hpp"

namespace dhom::detail {

/// Linear forms that vanish on every column of a matrix. Form i is 1 on free row i, and 0 on all other free rows.
struct DualForms {
  std::vector<RowId> free_rows;
  HostArray<RowId> names;  ///< by row
  Coordinates values;      ///< by row, once on each host

  /// For each form that falls to this rank when they are dealt in turn, its terms.
  [[nodiscard]] std::vector<std::vector<Term>> own_forms(const Cluster& cluster) const {
    std::vector<std::vector<Term>> forms(free_rows.size());
    for (Row row = 0; row < names.size(); ++row) {
      for (const auto [index, value] : values.of(row)) {
        if (cluster.is_dealt(index)) forms[index].push_back({names[row], value});
      }
    }
    return forms;
  }
};

/// Collective. The free rows with the smallest names, `most` at most, of those that pass `is_wanted`; and how many
/// pass.
template <class IsWanted>
std::pair<std::vector<Row>, std::uint64_t> first_free_rows(Cluster& cluster, const AllRows& all, std::uint64_t most,
                                                           IsWanted&& is_wanted) {
  std::vector<Row> rows;
  for (Row row = 0; cluster.is_root() && row < all.names.size(); ++row) {
    if (all.is_pivot[row] == 0 && is_wanted(row)) rows.push_back(row);
  }
  const std::uint64_t count = cluster.sum(rows.size());
  std::ranges::sort(rows, {}, [&](Row row) { return all.names[row]; });
  rows.resize(std::min<std::uint64_t>(rows.size(), most));
  cluster.broadcast(rows);
  return {std::move(rows), count};
}

/// Collective, and the same on every rank. The forms of the free rows with the smallest names, `most` at most. The
/// elimination must have kept its rules.
template <class Field>
DualForms dual_forms(const Elimination<Field>& elimination, std::uint64_t most) {
  Cluster& cluster = elimination.cluster();
  const AllRows all = elimination.all_rows();
  std::vector<RowId> free_rows;
  std::vector<RowCoordinate> units;
  for (const Row row : first_free_rows(cluster, all, most, [](Row /*row*/) { return true; }).first) {
    units.push_back({row, {static_cast<std::uint32_t>(units.size()), 1}});
    free_rows.push_back(all.names[row]);
  }
  std::ranges::sort(units, {}, &RowCoordinate::row);
  DualForms forms{std::move(free_rows), all.names,
                  units.empty() ? Coordinates(cluster.is_root() ? all.names.size() : 0, 0)
                                : elimination.extend_forms(units, units.size())};
  forms.values.share(cluster);
  return forms;
}

}  // namespace dhom::detail
