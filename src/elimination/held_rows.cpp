#include "elimination/held_rows.hpp"

#include <bit>

namespace dhom::detail {

std::vector<Row> RowSet::finish() {
  std::vector<Row> members;
  before_.resize(words_.size());
  for (std::size_t word = 0; word < words_.size(); ++word) {
    before_[word] = static_cast<Row>(members.size());
    for (std::uint64_t bits = words_[word]; bits != 0; bits &= bits - 1)
      members.push_back(static_cast<Row>(64 * word + static_cast<unsigned>(std::countr_zero(bits))));
  }
  return members;
}

HeldRows::HeldRows(Cluster& cluster, const RowOwners& owners, std::vector<Row> rows)
    : cluster_(&cluster), owners_(&owners), rows_(std::move(rows)) {
  DHOM_INVARIANT(std::ranges::is_sorted(rows_) && (rows_.empty() || rows_.back() < owners.count()));
  if (cluster.is_alone()) return;
  for (std::size_t peer = 0; peer <= static_cast<std::size_t>(cluster.size()); ++peer)
    starts_.push_back(static_cast<std::size_t>(std::ranges::lower_bound(rows_, owners.first_of(peer)) - rows_.begin()));
  Gathered<Row> asked = cluster.exchange(by_owner(rows_));
  holdings_ = {std::vector<OwnRow>(asked.values.size()), std::move(asked.offsets)};
  std::ranges::transform(asked.values, holdings_.values.begin(), [&](Row row) { return owners.own(row); });
}

}  // namespace dhom::detail
