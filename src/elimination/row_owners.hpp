#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "algebra/packed_columns.hpp"
#include "cluster/cluster.hpp"
#include "elimination/row_numbers.hpp"
#include "support/invariant.hpp"

namespace dhom::detail {

/// Refuses a matrix with more rows than a `Row` can number.
void require_row_count(std::uint64_t count);

/// Each row has one owner, which keeps what is known of it. The ranks own consecutive ranges.
class RowOwners {
 public:
  /// Collective.
  RowOwners(Cluster& cluster, std::uint64_t own_count);

  [[nodiscard]] Row count() const { return starts_.back(); }
  [[nodiscard]] Row first_of(std::size_t mpi_rank) const { return starts_[mpi_rank]; }
  [[nodiscard]] Row first() const { return first_; }
  [[nodiscard]] Row own_count() const { return own_count_; }
  [[nodiscard]] bool owns(Row row) const { return row - first_ < own_count_; }
  [[nodiscard]] OwnRow own(Row row) const {
    DHOM_INVARIANT(owns(row));
    return OwnRow(row - first_);
  }
  [[nodiscard]] std::size_t owner(Row row) const {
    std::size_t rank = 0;
    for (std::size_t size = starts_.size() - 1; size > 1; size -= size / 2)
      rank += starts_[rank + size / 2] <= row ? size / 2 : 0;
    return rank;
  }

  /// Collective. Sends each item to the owner of its row.
  template <class T, class RowOf>
  std::vector<T> send(Cluster& cluster, std::vector<T> items, RowOf&& row_of, Tally* tally = nullptr) const {
    if (cluster.is_alone()) return items;
    std::vector<std::vector<T>> outgoing(starts_.size() - 1);
    for (const T& item : items) outgoing[owner(row_of(item))].push_back(item);
    return cluster.exchange(std::move(outgoing), tally).values;
  }
  /// Collective, with the same `rows` on every rank. Their values, from those that each rank has for its own rows.
  template <class T>
  std::vector<T> gather(Cluster& cluster, std::span<const Row> rows, std::span<const T> own) const {
    std::vector<T> values;
    for (const Row row : rows) {
      if (owns(row)) values.push_back(own[row - first_]);
    }
    if (cluster.is_alone()) return values;
    Gathered<T> all = cluster.all_gather(std::move(values));
    std::vector<T> in_order;
    in_order.reserve(rows.size());
    for (const Row row : rows) in_order.push_back(all.values[all.offsets[owner(row)]++]);
    return in_order;
  }

 private:
  std::vector<Row> starts_;
  Row first_ = 0;
  Row own_count_ = 0;
};

}  // namespace dhom::detail
