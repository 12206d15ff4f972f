#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "cluster/host_array.hpp"
#include "support/copy.hpp"

namespace dhom::detail {

/// Collective. Where each rank's `count` things start when all lie end to end, and last their total.
inline std::vector<std::uint64_t> starts_of_ranks(Cluster& cluster, std::uint64_t count) {
  std::vector<std::uint64_t> starts = cluster.roll_call(count);
  starts.push_back(0);
  std::uint64_t total = 0;
  for (std::uint64_t& start : starts) total += std::exchange(start, total);
  return starts;
}

/// Collective. Entry i is the sum of `size_of(j)` over all j < i, for i up to and including `count`.
template <class SizeOf>
HostArray<std::uint64_t> prefix_sums_on_hosts(Cluster& cluster, std::size_t count, SizeOf&& size_of) {
  auto sums = host_array_of<std::uint64_t>(cluster, count + 1,
                                           [&](std::size_t i) -> std::uint64_t { return i == 0 ? 0 : size_of(i - 1); });
  for (std::size_t i = 0; sums.sharers().is_leader() && i < count; ++i) sums[i + 1] += sums[i];
  cluster.barrier();
  return sums;
}

/// Collective. Writes each rank's `own` values from `at + starts[rank]` on, into every host's copy of `array`.
template <class T>
void gather_on_hosts(Cluster& cluster, std::span<const T> own, std::span<const std::uint64_t> starts,
                     const HostArray<T>& array, std::size_t at = 0) {
  copy_plain(own, array.data() + at + starts[static_cast<std::size_t>(cluster.rank())]);
  cluster.barrier();
  array.memory().mirror(cluster, starts, sizeof(T), at);
  if (array.sharers().size < cluster.size()) cluster.barrier();
}

/// Collective. The ranks' values end to end, once on each host.
template <class T>
HostArray<T> gather_on_hosts(Cluster& cluster, std::span<const T> own) {
  const std::vector<std::uint64_t> starts = starts_of_ranks(cluster, own.size());
  HostArray<T> array(cluster, starts.back());
  gather_on_hosts<T>(cluster, own, starts, array);
  return array;
}

/// Collective. Rank 0 comes first among the `members`, which each pass as many values. It ends with the `fold` of them
/// all. They meet in pairs, so none receives more than one list at a time.
template <class T, class Fold>
void fold_on_root(Cluster& cluster, std::span<const int> members, std::span<const T> own, Fold&& fold) {
  const auto place = static_cast<std::size_t>(std::ranges::find(members, cluster.rank()) - members.begin());
  for (std::size_t step = 1; step < members.size(); step *= 2) {
    std::vector<std::vector<T>> outgoing(static_cast<std::size_t>(cluster.size()));
    if (place < members.size() && place % (2 * step) == step)
      outgoing[static_cast<std::size_t>(members[place - step])].assign(own.begin(), own.end());
    fold(std::span<const T>(cluster.exchange(std::move(outgoing)).values));
  }
}

/// Collective. The ranks that pass true.
inline std::vector<int> ranks_where(Cluster& cluster, bool condition) {
  std::vector<int> ranks;
  const std::vector<std::uint64_t> answers = cluster.roll_call(condition ? 1 : 0);
  for (std::size_t rank = 0; rank < answers.size(); ++rank) {
    if (answers[rank] != 0) ranks.push_back(static_cast<int>(rank));
  }
  return ranks;
}

}  // namespace dhom::detail
