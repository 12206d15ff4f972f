#pragma once

#include <functional>
#include <string_view>
#include <utility>

#include "cluster/cluster.hpp"

namespace dhom::detail {

/// Refuses a count that is 0 or absurd. `origin` says who chose it, as in "--threads".
unsigned checked_threads(std::uint64_t count, std::string_view origin);

/// DHOM_THREADS; else under a launcher SLURM_CPUS_PER_TASK or 1; else the cores that the process may use.
unsigned default_threads(const Cluster& cluster);

/// Collective. Runs `job` on a cluster in which each rank of `cluster` has become several, as threads: as many as its
/// context allows, and as a job of about `seconds` on one core repays. The greatest estimate counts. The first thread
/// of each is the caller's, with its context; the others are silent, and start no threads themselves. If any fails,
/// this throws the error that all agree on.
///
/// All threads run the same `job`, so what it captures is shared among them.
void with_threads(Cluster& cluster, double seconds, const std::function<void(Cluster&)>& job);

/// Likewise, and returns what `job` returned on the caller's thread.
template <class Job>
auto on_threads(Cluster& cluster, double seconds, Job&& job) {
  decltype(job(cluster)) result{};
  with_threads(cluster, seconds, [&](Cluster& workers) {
    auto own = job(workers);
    if (&workers.context() == &cluster.context()) result = std::move(own);
  });
  return result;
}

/// For one process, on just that many threads.
void run_on_threads(Context& context, int threads, const std::function<void(Cluster&)>& job);

}  // namespace dhom::detail
