#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "cluster/cluster.hpp"

/// Whether a statistic is chance: its values on random twins of the input.
namespace dhom::detail {

/// A number for each degree.
using Statistic = std::vector<double>;

struct NullSummary {
  std::vector<Statistic> twins;  ///< in the order of their numbers
  Statistic mean{};
  Statistic deviation{};  ///< the sample's, with N − 1; 0 for one twin
  /// (1 + the twins that reach the input's value) / (1 + N). The input counts as a twin, so the test is exact.
  Statistic p{};
  Statistic p_below{};  ///< likewise, of the twins that do not exceed it
};

inline constexpr std::uint64_t most_twins = 10'000'000;

/// It depends on nothing else, so twins are the same at any count of workers.
std::uint64_t twin_seed(std::uint64_t seed, std::uint64_t twin);

/// There must be a twin, and each must have as many degrees as `observed`.
NullSummary summarise_null(const Statistic& observed, std::vector<Statistic> twins);

/// Makes the twin of this seed, and measures it. `alone` is one worker, which starts no threads and shows no progress.
using TwinMeasure = std::function<Statistic(Cluster& alone, std::uint64_t seed)>;

/// Deals `count` twins, of about `seconds_each` on one core, to the ranks and their threads. Threads share what
/// `measure` captures. Collective; every rank gets the summary.
NullSummary compare_with_twins(Cluster& cluster, const Statistic& observed, std::uint64_t count, std::uint64_t seed,
                               double seconds_each, const TwinMeasure& measure);

}  // namespace dhom::detail
