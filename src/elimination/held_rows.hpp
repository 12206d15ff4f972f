#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "elimination/row_owners.hpp"
#include "support/bits.hpp"
#include "support/flat_map.hpp"

namespace dhom::detail {

/// A set of rows that numbers its members in order. It takes a bit and a half for each row of the matrix.
class RowSet {
 public:
  RowSet(const Cluster& cluster, Row row_count);

  void insert(Row row) { words_[is_hashed_ ? add_word(row) : row / 64] |= std::uint64_t{1} << (row % 64); }
  template <class Entry>
  void insert_rows_of(const std::vector<Entry>& columns) {
    for (const auto column : columns_of(columns)) {
      for (const Entry& entry : column) insert(entry.row);
    }
  }
  [[nodiscard]] bool contains(Row row) const { return ((words_[word_of(row)] >> (row % 64)) & 1U) != 0; }
  /// The members. `position` works from now on.
  std::vector<Row> finish();
  [[nodiscard]] Row position(Row member) const {
    const std::size_t at = word_of(member);
    return before_[at] + count_bits(words_[at] & ((std::uint64_t{1} << (member % 64)) - 1));
  }

 private:
  std::size_t add_word(Row row);
  [[nodiscard]] std::size_t word_of(Row row) const {
    if (!is_hashed_) return row / 64;
    const Row* const place = places_.find(row / 64);
    return place != nullptr ? *place : 0;
  }

  /// In a large matrix a worker keeps only the words that have a member, after one that stays empty.
  bool is_hashed_;
  FlatMap<Row> places_;
  std::vector<std::uint64_t> words_;
  std::vector<Row> before_;
};

template <class Entry, class Rename>
void rename_rows(std::vector<Entry>& columns, Rename&& rename) {
  for (const auto column : columns_of(columns)) {
    for (Entry& entry : column) entry.row = rename(entry.row);
  }
}

/// The rows that one rank works with, and their owners' lists of who holds them. Values pass between the holders of a
/// row through its owner, so a rank's memory and traffic follow the rows that it holds or owns, not all of them.
class HeldRows {
 public:
  /// Collective, as is every method that is not an accessor. `rows` ascend, and values are in their order. One rank
  /// alone has no use for `collect`, `fetch` and `deliver`, and keeps no lists for them.
  HeldRows(Cluster& cluster, const RowOwners& owners, std::vector<Row> rows);

  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
  [[nodiscard]] Row size() const { return static_cast<Row>(rows_.size()); }
  Row operator[](HeldRow position) const { return rows_[position]; }

  /// For each of this rank's own rows, all its holders' values folded into `start`. A tally is summed on the way.
  template <class T, class Fold>
  [[nodiscard]] IndexedBy<OwnRow, T> collect(const IndexedBy<HeldRow, T>& held, T start, Fold fold,
                                             Tally* tally = nullptr) const {
    DHOM_INVARIANT(held.size() == rows_.size());
    IndexedBy<OwnRow, T> own(owners_->own_count(), start);
    const std::vector<T> values = cluster_->exchange(by_owner<T>(held), tally).values;
    for (std::size_t i = 0; i < values.size(); ++i) {
      T& total = own[holdings_.values[i]];
      total = static_cast<T>(fold(total, values[i]));
    }
    return own;
  }

  /// The values of the held rows, from those that each rank has for its own.
  template <class T>
  [[nodiscard]] IndexedBy<HeldRow, T> fetch(std::span<const T> own, Tally* tally = nullptr) const {
    DHOM_INVARIANT(own.size() == owners_->own_count());
    std::vector<std::vector<T>> outgoing(static_cast<std::size_t>(cluster_->size()));
    for (std::size_t peer = 0; peer < outgoing.size(); ++peer) {
      const auto rows = holdings_.from(static_cast<int>(peer));
      outgoing[peer].resize(rows.size());
      std::ranges::transform(rows, outgoing[peer].begin(), [own](OwnRow row) { return own[row]; });
    }
    return IndexedBy<HeldRow, T>(cluster_->exchange(std::move(outgoing), tally).values);
  }

  /// Gives every holder of a row the fold of all their values.
  template <class T, class Fold>
  void combine(IndexedBy<HeldRow, T>& held, T start, Fold fold, Tally* tally = nullptr) const {
    if (!cluster_->is_alone()) held = fetch<T>(collect(held, start, fold, tally));
  }

  /// Takes columns whose tags are this rank's own rows, one at most for each, to all who hold those rows.
  template <class Entry>
  [[nodiscard]] std::vector<Entry> deliver(const std::vector<Entry>& columns) const {
    IndexedBy<OwnRow, const Entry*> column_of(owners_->own_count());
    for (const auto column : columns_of(columns))
      column_of[owners_->own(static_cast<Row>(column.tag()))] = column.header();
    std::vector<std::vector<Entry>> outgoing(static_cast<std::size_t>(cluster_->size()));
    for (std::size_t peer = 0; peer < outgoing.size(); ++peer) {
      for (const OwnRow row : holdings_.from(static_cast<int>(peer))) {
        if (const Entry* header = column_of[row])
          outgoing[peer].insert(outgoing[peer].end(), header, PackedColumn(header).end());
      }
    }
    return cluster_->exchange(std::move(outgoing)).values;
  }

 private:
  template <class T>
  [[nodiscard]] std::vector<std::vector<T>> by_owner(const std::vector<T>& held) const {
    std::vector<std::vector<T>> parts;
    for (std::size_t peer = 0; peer + 1 < starts_.size(); ++peer)
      parts.emplace_back(held.data() + starts_[peer], held.data() + starts_[peer + 1]);
    return parts;
  }

  Cluster* cluster_;
  const RowOwners* owners_;
  std::vector<Row> rows_;
  std::vector<std::size_t> starts_;  // by owner, in `rows_`
  Gathered<OwnRow> holdings_;        // by rank: the own rows that it holds
};

}  // namespace dhom::detail
