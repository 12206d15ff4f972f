#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "cluster/cluster.hpp"
#include "python/binding.hpp"

namespace dhom::detail::python {

/// Lets other Python threads run during a scope.
class WithoutGil {
 public:
  WithoutGil() : state_(PyEval_SaveThread()) {}
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil();

 private:
  PyThreadState* state_;
};

/// How a call that may be long is run.
struct Watch {
  py::object progress;  ///< a function of the task and its share done, or None
  std::uint64_t memory_limit = 0;
  int threads = 1;
  std::optional<int> communicator;  ///< as Fortran names it, which needs none of mpi4py's headers
};

/// Runs `job` on a thread of its own, while the caller's thread reports progress and lets Python handle signals.
///
/// After Ctrl-C, a job that is slow to notice is left to end by itself. So it must own all that it uses, and use
/// nothing of Python's.
void run_watched(const Watch& watch, std::function<void(Cluster&)> job);

/// What `compute` returns on this rank.
template <class Compute>
auto watched(const Watch& watch, Compute compute) {
  using Result = decltype(compute(std::declval<Cluster&>()));
  const auto result = std::make_shared<Result>();
  run_watched(watch, [result, compute = std::move(compute)](Cluster& cluster) { *result = compute(cluster); });
  return std::move(*result);
}

}  // namespace dhom::detail::python
