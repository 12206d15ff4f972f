#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "cellular/small_graph.hpp"
#include "dhom/method.hpp"
#include "jobs/members.hpp"
#include "store/record.hpp"

namespace dhom::detail {

/// A member on its way to a record or an error. A suspension may leave it with neither.
struct BatchJob {
  Member member;
  double cost = 0;
  std::optional<Record> record;
  std::optional<Error> error;

  [[nodiscard]] bool is_open() const { return !record && !error; }
  /// A graph that is too large, or outside the method's class, fails alone, and a suspension leaves it open. Any other
  /// cause is thrown, to end the run.
  void give_up(const Error& cause);
};

/// A rough measure of the work on a graph, in which a million stands for up to a second.
double estimated_cost(const Graph& graph, const Method& method);

/// What this rank has contributed to the matrices of all its graphs.
struct Effort {
  std::uint64_t columns = 0;
  std::uint64_t pivots = 0;
};

/// Runs a method on one graph and times it. Collective.
Record timed_record(Cluster& cluster, const InputGraph& input, Method method, Effort& effort);

/// Deals graphs out whole, for each rank and thread to solve alone and in memory.
class BatchSolver {
 public:
  BatchSolver(Cluster& cluster, Method method, Effort& effort);

  /// Closes the open jobs, which only rank 0 holds. Collective.
  void solve(std::span<BatchJob> jobs);

 private:
  /// What one thread keeps from batch to batch.
  struct Worker {
    bool is_ready = false;
    std::unique_ptr<SmallSolver> small_solver;  ///< null if the user asked for a particular way
    Effort effort;
  };

  void solve_on(Cluster& workers, std::span<BatchJob> jobs);
  void solve_alone(Context& context, Worker& worker, BatchJob& job) const;

  Cluster& cluster_;
  Method method_;
  Effort& effort_;
  std::vector<Worker> workers_;
};

}  // namespace dhom::detail
