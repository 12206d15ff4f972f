#include "cellular/waves/reach.hpp"

#include <algorithm>

#include "support/flat_map.hpp"
#include "support/invariant.hpp"
#include "support/narrow.hpp"

namespace dhom::detail {

Finders::Finders(Cluster& cluster, std::span<const AnchorRange> own) {
  std::vector<Found> ranges;
  for (const AnchorRange range : own) ranges.push_back({range, cluster.rank()});
  ranges_ = cluster.all_gather(std::move(ranges)).values;
  std::sort(ranges_.begin(), ranges_.end(),
            [](const Found& a, const Found& b) { return a.range.first < b.range.first; });
}

int Finders::of(std::uint32_t anchor) const {
  if (ranges_.empty()) return -1;
  const Found* at = ranges_.data();
  for (std::size_t size = ranges_.size(); size > 1; size -= size / 2)
    at += at[size / 2].range.first <= anchor ? size / 2 : 0;
  return anchor >= at->range.first && anchor < at->range.last ? at->rank : -1;
}

namespace {

/// Every definition comes after those of its rows, so one pass from the back is enough.
void reach_alone(const Columns& columns, std::span<const RowId> defined, std::vector<bool>& is_kept) {
  FlatMap<bool> reached;
  const auto keep = [&](std::size_t column) {
    is_kept[column] = true;
    for (const RowId row : columns.rows(column)) reached.try_emplace(row);
  };
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (is_kept[column]) keep(column);
  }
  for (std::size_t column = defined.size(); column-- > 0;) {
    if (column >= 8) reached.prefetch(defined[column - 8]);
    if (!is_kept[column] && reached.find(defined[column]) != nullptr) keep(column);
  }
}

void reach_together(Cluster& cluster, const Columns& columns, std::span<const RowId> defined,
                    const std::function<int(RowId)>& finder_of, std::vector<bool>& is_kept) {
  FlatMap<std::uint32_t> definitions(defined.size() * 3 / 4);
  std::vector<std::size_t> pending;
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (column + 8 < defined.size()) definitions.prefetch(defined[column + 8]);
    is_kept[column] ? pending.push_back(column) : void(definitions[defined[column]] = narrow<std::uint32_t>(column));
  }
  const auto reach = [&](RowId row) {
    const std::uint32_t* const column = definitions.find(row);
    if (column == nullptr || is_kept[*column]) return;
    is_kept[*column] = true;
    pending.push_back(*column);
  };
  for (Tally sent{1}; sent[0] > 0;) {
    cluster.context().poll();
    std::vector<std::vector<RowId>> outgoing(static_cast<std::size_t>(cluster.size()));
    sent = {};
    while (!pending.empty()) {
      const std::size_t column = pending.back();
      pending.pop_back();
      for (const RowId row : columns.rows(column)) {
        const int finder = column < defined.size() && row == defined[column] ? -1 : finder_of(row);
        if (finder == cluster.rank()) reach(row);
        if (finder == cluster.rank() || finder < 0) continue;
        outgoing[static_cast<std::size_t>(finder)].push_back(row);
        ++sent[0];
      }
    }
    const std::vector<RowId> rows = cluster.exchange(std::move(outgoing), &sent).values;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (i + 8 < rows.size()) definitions.prefetch(rows[i + 8]);
      reach(rows[i]);
    }
  }
}

}  // namespace

std::uint64_t remove_unreached(Cluster& cluster, Columns& columns, std::span<const RowId> defined,
                               const std::function<int(RowId)>& finder_of) {
  std::vector<bool> is_kept(columns.size(), true);
  for (std::size_t column = 0; column < defined.size(); ++column) {
    is_kept[column] = defined[column] == no_row_id;
    DHOM_INVARIANT(is_kept[column] || std::ranges::binary_search(columns.rows(column), defined[column]));
  }
  cluster.is_alone() ? reach_alone(columns, defined, is_kept)
                     : reach_together(cluster, columns, defined, finder_of, is_kept);
  Columns kept;
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (is_kept[column]) kept.append(columns, column);
  }
  const std::uint64_t removed = columns.size() - kept.size();
  columns = std::move(kept);
  return removed;
}

}  // namespace dhom::detail
