#include "cellular/generators/cell_values.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "cellular/wedges.hpp"

namespace dhom::detail {

CellValues::CellValues(Cluster& cluster, const AnchoredGraph& graph, const PrimeField& field, const DualForms& cocycles)
    : graph_(graph), field_(field), values_(cocycles.values) {
  const auto for_each_live = [&](Share share, auto&& use) {
    for (auto row = static_cast<Row>(share.first); row < share.last; ++row) {
      if (!values_.of(row).empty()) use(cocycles.names[row], row);
    }
  };
  const Share all{0, cocycles.names.size()};
  std::uint64_t count = 0;
  for_each_live(cluster.share_of(all.last), [&](RowId /*name*/, Row /*row*/) { ++count; });
  count = cluster.sum(count);
  rows_ = HostMap<Row>(cluster, count, [&](auto insert) { for_each_live(all, insert); });
  const std::uint64_t places = std::bit_ceil(8 * count + 64);
  shift_ = 64 - std::countr_zero(places);
  may_be_live_ = host_array_by_leader<std::uint64_t>(cluster, places / 64, [&](std::span<std::uint64_t> bits) {
    for_each_live(all, [&](RowId name, Row /*row*/) {
      const Wedge wedge = graph.wedge_of(name);
      const std::uint64_t at = place(wedge.anchor, wedge.middle, wedge.far);
      bits[at / 64] |= std::uint64_t{1} << (at % 64);
    });
  });
}

bool CellValues::is_zero(const Walk& cell) const {
  const auto [v, x, w, y] = from_anchor(cell);
  if (!may_be_live(v, x, w) && !may_be_live(v, y, w)) return true;
  std::array<std::span<const Coordinate>, 2> halves;
  std::size_t count = 0;
  int signs = 1;
  for_each_wedge(graph_, cell, [&](Wedge wedge, int sign, bool /*is_triangle*/) {
    if (const Row* row = rows_.find(graph_.wedge_row(wedge))) halves[count++] = values_.of(*row);
    signs *= sign;
  });
  return std::ranges::equal(halves[0], halves[1], [&](Coordinate first, Coordinate second) {
    return first.index == second.index && first.value == (signs < 0 ? second.value : field_.negate(second.value));
  });
}

}  // namespace dhom::detail
