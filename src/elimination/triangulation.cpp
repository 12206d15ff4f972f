#include "elimination/triangulation.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "support/invariant.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {
namespace {

struct Claim {
  Row row;
  std::uint32_t column;  // on the claiming rank, or `no_row` to set the row aside
};

/// One rank's columns, each with the count of its open rows.
template <class Entry>
class Peeler {
 public:
  Peeler(Cluster& cluster, const std::vector<Entry>& columns, Row row_count)
      : holder_starts_(std::size_t{row_count} + 1), is_closed_(row_count) {
    for (const auto column : columns_of(columns)) {
      OpenRows open{column.size(), 0};
      for (const Entry& entry : column) {
        ++holder_starts_[entry.row];
        open.sum ^= entry.row;
      }
      headers_.push_back(column.header());
      open_.push_back(open);
      enqueue(static_cast<std::uint32_t>(open_.size() - 1));
    }
    weight_.assign(holder_starts_.begin(), holder_starts_.end() - 1);
    cluster.sum_each(weight_);
    std::partial_sum(holder_starts_.begin(), holder_starts_.end(), holder_starts_.begin());
    holders_.resize(holder_starts_.back());
    for (std::uint32_t column = 0; column < headers_.size(); ++column) {
      for (const Entry& entry : PackedColumn(headers_[column])) holders_[--holder_starts_[entry.row]] = column;
    }
  }

  [[nodiscard]] std::size_t column_count() const { return headers_.size(); }

  void close(Row row) {
    if (std::exchange(is_closed_[row], 1) != 0) return;
    for (std::uint64_t at = holder_starts_[row]; at < holder_starts_[row + 1]; ++at) {
      OpenRows& open = open_[holders_[at]];
      --open.count;
      open.sum ^= row;
      enqueue(holders_[at]);
    }
  }

  /// Other ranks' claims lie all over the arrays, so what closing them reads is fetched ahead, a level at a time.
  [[gnu::always_inline]] void prefetch(std::span<const Claim> claims) const {
    for (const Claim& claim : claims) __builtin_prefetch(&is_closed_[claim.row]);
    for (const Claim& claim : claims) __builtin_prefetch(holders_.data() + holder_starts_[claim.row]);
    for (const Claim& claim : claims) {
      for (std::uint64_t at = holder_starts_[claim.row]; at < holder_starts_[claim.row + 1]; ++at)
        __builtin_prefetch(&open_[holders_[at]]);
    }
  }

  /// Settles all that this rank can, setting at most `quota` rows aside on the way.
  std::vector<Claim> advance(std::uint64_t quota) {
    std::vector<Claim> claims;
    while (true) {
      Claim claim{no_row, pop(1)};
      if (claim.column != no_row) {
        claim.row = open_[claim.column].sum;
      } else if (quota > 0) {
        --quota;
        claim.row = row_to_set_aside();
      }
      if (claim.row == no_row) return claims;
      claims.push_back(claim);
      close(claim.row);
    }
  }

 private:
  struct OpenRows {
    std::uint32_t count;
    Row sum;  // under exclusive or, so it is the row when one is left
  };

  void enqueue(std::uint32_t column) {
    if (const std::uint32_t count = open_[column].count; count > 0 && count < by_count_.size())
      by_count_[count].push_back(column);
  }

  std::uint32_t pop(std::uint32_t count) {
    for (auto& stack = by_count_[count]; !stack.empty();) {
      const std::uint32_t column = stack.back();
      if (open_[column].count == count) return column;
      stack.pop_back();
    }
    return no_row;
  }

  Row row_to_set_aside() {
    std::uint32_t column = no_row;
    for (std::uint32_t count = 2; count < by_count_.size() && column == no_row; ++count) column = pop(count);
    if (column == no_row) {
      while (first_open_ < open_.size() && open_[first_open_].count == 0) ++first_open_;
      if (first_open_ == open_.size()) return no_row;
      column = first_open_;
    }
    Row busiest = no_row;
    for (const Entry& entry : PackedColumn(headers_[column])) {
      if (is_closed_[entry.row] == 0 && (busiest == no_row || weight_[entry.row] > weight_[busiest]))
        busiest = entry.row;
    }
    return busiest;
  }

  std::vector<const Entry*> headers_;
  std::vector<OpenRows> open_;
  std::vector<std::uint64_t> holder_starts_;
  std::vector<std::uint32_t> holders_;
  std::vector<std::uint32_t> weight_;
  std::vector<std::uint8_t> is_closed_;
  std::array<std::vector<std::uint32_t>, 5> by_count_;  // may hold columns whose count has since fallen
  std::uint32_t first_open_ = 0;
};

/// The ranks would confer hundreds of times, each replaying all the steps, so rank 0 is quicker on its own.
template <class Entry>
Triangulation triangulate_on_root(Cluster& cluster, const std::vector<Entry>& columns, Row row_count,
                                  std::span<const Row> last_dense) {
  const Gathered<Entry> all = cluster.gather(columns);
  Triangulation result;
  std::vector<std::vector<Row>> settles(static_cast<std::size_t>(cluster.size()));
  if (cluster.is_root()) {
    Cluster alone(cluster.context());
    result = triangulate(alone, all.values, row_count, last_dense);
    auto next = result.settles.begin();
    for (int rank = 0; rank < cluster.size(); ++rank) {
      for ([[maybe_unused]] const auto column : columns_of(all.from(rank)))
        settles[static_cast<std::size_t>(rank)].push_back(*next++);
    }
  }
  Tally dense_count{result.dense_count};
  result.settles = cluster.exchange(std::move(settles), &dense_count).values;
  result.dense_count = static_cast<Row>(dense_count[0]);
  cluster.broadcast(result.order);
  return result;
}

}  // namespace

template <class Entry>
Triangulation triangulate(Cluster& cluster, const std::vector<Entry>& columns, Row row_count,
                          std::span<const Row> last_dense) {
  if (!cluster.is_alone()) {
    const std::uint64_t entries = cluster.sum(columns.size());
    cluster.context().log.debug("triangulating {} rows with {} entries", row_count, entries);
    if (entries <= 16 * cluster.context().tuning->elimination.small_entries)
      return triangulate_on_root(cluster, columns, row_count, last_dense);
  }
  Peeler<Entry> peeler(cluster, columns, row_count);
  Triangulation result{{}, 0, std::vector<Row>(peeler.column_count(), no_row)};
  std::vector<std::uint8_t> is_decided(row_count);
  std::vector<Row> settled;
  for (const Row row : last_dense) {
    is_decided[row] = 1;
    peeler.close(row);
  }
  // Ranks set rows aside in batches, and only once the last batch's cascade has died down.
  const auto ranks = static_cast<std::uint64_t>(cluster.size());
  const std::uint64_t rows_per_batch = cluster.context().tuning->elimination.rows_per_dense_row * ranks;
  const std::uint64_t batch = cluster.is_alone() ? row_count : 1 + row_count / rows_per_batch;
  std::uint64_t last_round = 0;
  while (last_dense.size() + result.order.size() + settled.size() < row_count) {
    const Gathered<Claim> claims = cluster.all_gather(peeler.advance(last_round <= batch * ranks ? batch : 0));
    if (!cluster.is_alone()) peeler.prefetch(claims.values);
    for (int claimant = 0; claimant < cluster.size(); ++claimant) {
      for (const Claim& claim : claims.from(claimant)) {
        if (std::exchange(is_decided[claim.row], 1) != 0) continue;
        (claim.column == no_row ? result.order : settled).push_back(claim.row);
        if (claimant == cluster.rank() && claim.column != no_row) result.settles[claim.column] = claim.row;
        peeler.close(claim.row);
      }
    }
    last_round = claims.values.size();
  }
  result.order.insert(result.order.end(), last_dense.begin(), last_dense.end());
  result.dense_count = static_cast<Row>(result.order.size());
  result.order.insert(result.order.end(), settled.begin(), settled.end());
  DHOM_INVARIANT(result.order.size() == row_count);
  return result;
}

template Triangulation triangulate(Cluster&, const std::vector<BinaryEntry>&, Row, std::span<const Row>);
template Triangulation triangulate(Cluster&, const std::vector<PrimeEntry>&, Row, std::span<const Row>);

}  // namespace dhom::detail
