#include "elimination/triangulation.hpp"

#include <array>
#include <numeric>
#include <utility>

#include "cluster/host_gather.hpp"
#include "support/invariant.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {
namespace {

struct Claim {
  Row row;
  std::uint32_t column;  // on the claiming rank, or `no_row` to set the row aside
};

/// Some of the columns, each with the count of its open rows.
template <class Entry>
class Peeler {
 public:
  Peeler(const std::vector<Entry>& columns, Row row_count)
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
    std::partial_sum(holder_starts_.begin(), holder_starts_.end(), holder_starts_.begin());
    holders_.resize(holder_starts_.back());
    for (std::uint32_t column = 0; column < headers_.size(); ++column) {
      if (column + 2 < headers_.size()) {
        for (const Entry& entry : PackedColumn(headers_[column + 2]))
          __builtin_prefetch(&holders_[holder_starts_[entry.row] - 1], 1);
      }
      for (const Entry& entry : PackedColumn(headers_[column])) holders_[--holder_starts_[entry.row]] = column;
    }
  }

  [[nodiscard]] std::size_t column_count() const { return headers_.size(); }
  /// By row, how many of these columns have it.
  [[nodiscard]] std::vector<std::uint32_t> weights() const {
    std::vector<std::uint32_t> counts(is_closed_.size());
    for (std::size_t row = 0; row < counts.size(); ++row)
      counts[row] = static_cast<std::uint32_t>(holder_starts_[row + 1] - holder_starts_[row]);
    return counts;
  }

  void close(Row row) {
    if (std::exchange(is_closed_[row], 1) != 0) return;
    for (std::uint64_t at = holder_starts_[row]; at < holder_starts_[row + 1]; ++at)
      __builtin_prefetch(&open_[holders_[at]], 1);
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

  /// Settles all that these columns can, setting at most `quota` rows aside on the way.
  std::vector<Claim> advance(std::uint64_t quota, std::span<const std::uint32_t> weights) {
    std::vector<Claim> claims;
    while (true) {
      Claim claim{no_row, pop(1)};
      if (claim.column != no_row) {
        claim.row = open_[claim.column].sum;
      } else if (quota > 0) {
        --quota;
        claim.row = row_to_set_aside(weights);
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
    const auto [count, sum] = open_[column];
    if (count > 0 && count < by_count_.size()) by_count_[count].push_back(column);
    if (count == 1) __builtin_prefetch(&holder_starts_[sum]);
  }

  std::uint32_t pop(std::uint32_t count) {
    for (auto& stack = by_count_[count]; !stack.empty();) {
      const std::uint32_t column = stack.back();
      if (open_[column].count == count) return column;
      stack.pop_back();
    }
    return no_row;
  }

  Row row_to_set_aside(std::span<const std::uint32_t> weights) {
    std::uint32_t column = no_row;
    for (std::uint32_t count = 2; count < by_count_.size() && column == no_row; ++count) column = pop(count);
    if (column == no_row) {
      while (first_open_ < open_.size() && open_[first_open_].count == 0) ++first_open_;
      if (first_open_ == open_.size()) return no_row;
      column = first_open_;
    }
    Row busiest = no_row;
    for (const Entry& entry : PackedColumn(headers_[column])) {
      if (is_closed_[entry.row] == 0 && (busiest == no_row || weights[entry.row] > weights[busiest]))
        busiest = entry.row;
    }
    return busiest;
  }

  std::vector<const Entry*> headers_;
  std::vector<OpenRows> open_;
  std::vector<std::uint64_t> holder_starts_;
  std::vector<std::uint32_t> holders_;
  std::vector<std::uint8_t> is_closed_;
  std::array<std::vector<std::uint32_t>, 5> by_count_;  // may hold columns whose count has since fallen
  std::uint32_t first_open_ = 0;
};

/// The steps so far, as a delegate knows them.
struct Decisions {
  std::vector<std::uint8_t> is_decided;  // by row
  std::vector<Row> settles;              // by the delegate's column
  std::vector<Row> set_aside{};
  std::vector<Row> settled{};
};

/// Collective. The delegates confer until no row is open. Other ranks pass an empty peeler.
template <class Entry>
Decisions peel(Cluster& cluster, std::span<const int> delegates, Peeler<Entry>& peeler, Row row_count,
               std::span<const Row> last_dense) {
  std::vector<std::uint32_t> own_weights = peeler.weights();
  Decisions steps{std::vector<std::uint8_t>(own_weights.size()), std::vector<Row>(peeler.column_count(), no_row)};
  const bool is_delegate = !own_weights.empty();
  HostArray<std::uint32_t> on_hosts;
  if (delegates.size() > 1) {
    fold_on_root<std::uint32_t>(cluster, delegates, own_weights, [&](std::span<const std::uint32_t> others) {
      for (std::size_t row = 0; row < others.size(); ++row) own_weights[row] += others[row];
    });
    on_hosts = broadcast_to_hosts<std::uint32_t>(cluster, own_weights);
  }
  const std::span<const std::uint32_t> weights = delegates.size() > 1 ? on_hosts.values() : own_weights;
  for (const Row row : is_delegate ? last_dense : std::span<const Row>()) {
    steps.is_decided[row] = 1;
    peeler.close(row);
  }
  // Delegates set rows aside in batches, and only once the last batch's cascade has died down.
  const std::uint64_t rows_per_batch = cluster.context().tuning->elimination.rows_per_dense_row * delegates.size();
  const std::uint64_t batch = delegates.size() == 1 ? row_count : 1 + row_count / rows_per_batch;
  std::uint64_t last_round = 0;
  for (Tally open{row_count}; open[0] > 0;) {
    std::vector<std::vector<Claim>> outgoing(static_cast<std::size_t>(cluster.size()));
    const std::vector<Claim> own = peeler.advance(last_round <= batch * delegates.size() ? batch : 0, weights);
    for (const int delegate : delegates) outgoing[static_cast<std::size_t>(delegate)] = own;
    open = {cluster.is_root() ? row_count - last_dense.size() - steps.set_aside.size() - steps.settled.size() : 0};
    const Gathered<Claim> claims = cluster.exchange(std::move(outgoing), &open);
    if (delegates.size() > 1) peeler.prefetch(claims.values);
    for (const int claimant : delegates) {
      for (const Claim& claim : claims.from(claimant)) {
        if (std::exchange(steps.is_decided[claim.row], 1) != 0) continue;
        (claim.column == no_row ? steps.set_aside : steps.settled).push_back(claim.row);
        if (claimant == cluster.rank() && claim.column != no_row) steps.settles[claim.column] = claim.row;
        peeler.close(claim.row);
      }
    }
    last_round = claims.values.size();
  }
  return steps;
}

}  // namespace

template <class Entry>
Triangulation triangulate(Cluster& cluster, const std::vector<Entry>& columns, Row row_count,
                          std::span<const Row> last_dense) {
  // Hosts confer hundreds of times, each replaying all the steps, so on a small matrix rank 0 is quicker on its own.
  const bool is_small = cluster.sum(columns.size()) <= 64 * cluster.context().tuning->elimination.small_entries;
  const int delegate = is_small ? 0 : cluster.host().leader;
  const std::vector<int> delegates = is_small ? std::vector{0} : ranks_where(cluster, delegate == cluster.rank());
  const Gathered<Entry> gathered = cluster.is_alone() ? Gathered<Entry>() : cluster.gather(columns, delegate);
  Peeler<Entry> peeler(cluster.is_alone() ? columns : gathered.values, delegate == cluster.rank() ? row_count : 0);
  Decisions steps = peel(cluster, delegates, peeler, row_count, last_dense);

  std::vector<std::vector<Row>> settles(static_cast<std::size_t>(cluster.size()));
  auto next = steps.settles.begin();
  for (int rank = 0; rank < cluster.size(); ++rank) {
    for ([[maybe_unused]] const auto column : columns_of(cluster.is_alone() ? columns : gathered.from(rank)))
      settles[static_cast<std::size_t>(rank)].push_back(*next++);
  }
  std::vector<Row>& order = steps.set_aside;
  order.insert(order.end(), last_dense.begin(), last_dense.end());
  Tally dense_count{cluster.is_root() ? order.size() : 0};
  order.insert(order.end(), steps.settled.begin(), steps.settled.end());
  DHOM_INVARIANT(!cluster.is_root() || order.size() == row_count);
  std::vector<Row> own_settles = cluster.exchange(std::move(settles), &dense_count).values;
  return {broadcast_to_hosts<Row>(cluster, order), static_cast<Row>(dense_count[0]), std::move(own_settles)};
}

template Triangulation triangulate(Cluster&, const std::vector<BinaryEntry>&, Row, std::span<const Row>);
template Triangulation triangulate(Cluster&, const std::vector<PrimeEntry>&, Row, std::span<const Row>);

}  // namespace dhom::detail
