#include "elimination/held_rows.hpp"

#include <algorithm>

#include "support/tuning.hpp"

namespace dhom::detail {

RowSet::RowSet(const Cluster& cluster, Row row_count)
    : is_hashed_(!cluster.is_alone() && row_count / 32 > cluster.context().tuning->waves.most_vertices_for_arrays),
      words_(is_hashed_ ? 1 : row_count / 64 + 1) {}

std::size_t RowSet::add_word(Row row) {
  const auto [place, is_new] = places_.try_emplace(row / 64, static_cast<Row>(words_.size()));
  if (is_new) words_.push_back(0);
  return *place;
}

std::vector<Row> RowSet::finish() {
  std::vector<Row> members;
  before_.resize(words_.size());
  const auto list = [&](std::uint64_t word, std::size_t place) {
    before_[place] = static_cast<Row>(members.size());
    for_each_bit({&words_[place], 1}, [&](std::uint32_t bit) { members.push_back(static_cast<Row>(64 * word + bit)); });
  };
  for (std::size_t word = 0; !is_hashed_ && word < words_.size(); ++word) list(word, word);
  std::vector<std::pair<std::uint64_t, Row>> hashed;
  places_.for_each([&](std::uint64_t word, Row place) { hashed.emplace_back(word, place); });
  std::ranges::sort(hashed);
  for (const auto& [word, place] : hashed) list(word, place);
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
