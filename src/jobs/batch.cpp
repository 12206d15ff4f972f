#include "jobs/batch.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

#include "cluster/threads.hpp"
#include "support/escape.hpp"

namespace dhom::detail {
namespace {

void pack_graph(Packer& packer, const Graph& graph) {
  packer.put(graph.vertex_count());
  for (Vertex v = 0; v < graph.vertex_count(); ++v) packer.put(graph.degree(v));
  for (const Vertex target : graph.targets()) packer.put(target);
}

Graph unpack_graph(Unpacker& unpacker) {
  std::vector<std::uint64_t> offsets(unpacker.number() + 1);
  for (std::size_t v = 1; v < offsets.size(); ++v) offsets[v] = offsets[v - 1] + unpacker.number();
  std::vector<Vertex> targets(offsets.back());
  for (Vertex& target : targets) target = static_cast<Vertex>(unpacker.number());
  return {std::move(offsets), std::move(targets)};
}

void pack_outcome(Packer& packer, std::uint64_t index, const BatchJob& job) {
  if (job.is_open()) return;
  packer.put(index);
  packer.put(static_cast<std::uint64_t>(job.error ? job.error->status() : ExitStatus::done));
  if (job.error) packer.put(job.error->what());
  if (job.record) pack(packer, *job.record);
}

void unpack_outcome(Unpacker& unpacker, std::span<BatchJob> jobs) {
  BatchJob& job = jobs[unpacker.number()];
  if (const auto status = static_cast<ExitStatus>(unpacker.number()); status == ExitStatus::done) {
    job.record = unpack_record(unpacker);
  } else {
    job.error = Error(status, unpacker.text());
  }
}

/// Returns the jobs that rank 0 keeps, and packs the others for their ranks.
std::vector<BatchJob*> deal_jobs(const Cluster& cluster, std::span<BatchJob> jobs, std::vector<Bytes>& parcels) {
  using Load = std::pair<double, std::size_t>;
  std::vector<Packer> packers(static_cast<std::size_t>(cluster.size()));
  std::priority_queue<Load, std::vector<Load>, std::greater<>> lightest;
  for (std::size_t mpi_rank = 0; mpi_rank < packers.size(); ++mpi_rank) lightest.emplace(0, mpi_rank);
  std::vector<BatchJob*> own;
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    if (!jobs[index].is_open()) continue;
    const auto [load, mpi_rank] = lightest.top();
    lightest.pop();
    lightest.emplace(load + jobs[index].cost, mpi_rank);
    if (mpi_rank == 0) {
      own.push_back(&jobs[index]);
    } else {
      packers[mpi_rank].put(index);
      pack_graph(packers[mpi_rank], jobs[index].member.input.graph);
    }
  }
  for (Packer& packer : packers) parcels.push_back(std::move(packer.bytes));
  return own;
}

/// The progress within a small graph would only flicker.
class MutedProgress {
 public:
  explicit MutedProgress(Context& context) : context_(context) {}
  MutedProgress(const MutedProgress&) = delete;
  MutedProgress& operator=(const MutedProgress&) = delete;
  ~MutedProgress() { context_.observer = observer_; }

 private:
  Context& context_;
  ProgressObserver* observer_ = std::exchange(context_.observer, nullptr);
};

}  // namespace

void BatchJob::give_up(const Error& cause) {
  if (cause.status() == ExitStatus::too_large) {
    error = cause;
  } else if (cause.status() == ExitStatus::bad_input) {
    error = Error(cause.status(), fmt::format("{}: {}", terminal_text(member.input.name), cause.what()));
  } else if (cause.status() != ExitStatus::suspended) {
    throw Error(cause);
  }
}

double estimated_cost(const Graph& graph, const Method& method) {
  const double exponent = method.cubical ? std::exp2(method.max_degree) : 2;
  double cost = 1;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    const double star = graph.degree(v) + 1.0;
    cost += method.cubical ? std::pow(star, exponent) : star * star * (method.max_degree >= 3 ? star : 1);
  }
  return cost;
}

Record timed_record(Cluster& cluster, const InputGraph& input, Method method, Effort& effort) {
  method.pipeline.labels = &input.labels;
  const double start = meter::wall_seconds();
  const Report report = method.apply(cluster, input.graph);
  effort.columns += report.own_columns;
  effort.pivots += report.own_pivots;
  return {
      .answer = report.answer(), .seconds = meter::wall_seconds() - start, .resumed_seconds = report.resumed_seconds};
}

BatchSolver::BatchSolver(Cluster& cluster, Method method, Effort& effort)
    : cluster_(cluster),
      method_(std::move(method)),
      effort_(effort),
      workers_(std::max(cluster.context().threads, 1U)) {
  method_.pipeline.workspace = {};
}

void BatchSolver::solve(std::span<BatchJob> jobs) {
  const MutedProgress muted(cluster_.context());
  double cost = 0;
  for (const BatchJob& job : jobs) cost += job.cost;
  with_threads(cluster_, 1e-7 * cost,
               [&](Cluster& workers) { solve_on(workers, workers.is_root() ? jobs : jobs.first(0)); });
  // Only rank 0 has the names and labels for a refusal, which costs little to repeat.
  for (BatchJob& job : jobs) {
    if (job.cost > 0 && job.error && job.error->status() == ExitStatus::bad_input)
      solve_alone(cluster_.context(), workers_[0], job);
  }
  for (Worker& worker : workers_) {
    effort_.columns += std::exchange(worker.effort.columns, 0);
    effort_.pivots += std::exchange(worker.effort.pivots, 0);
  }
}

void BatchSolver::solve_on(Cluster& workers, std::span<BatchJob> jobs) {
  Context& context = workers.context();
  const PhaseScope phase(context, Phase::enumerate);
  Worker& worker = workers_.at(static_cast<std::size_t>(workers.process().rank));
  if (!std::exchange(worker.is_ready, true)) worker.small_solver = method_.small_solver();
  std::vector<Bytes> parcels;
  const std::vector<BatchJob*> own = deal_jobs(workers, jobs, parcels);
  const Gathered<std::uint8_t> dealt = workers.exchange(std::move(parcels));
  for (BatchJob* job : own) solve_alone(context, worker, *job);
  Packer outcomes;
  for (Unpacker unpacker(dealt.values); !unpacker.at_end();) {
    const std::uint64_t index = unpacker.number();
    BatchJob job;
    job.member.input.graph = unpack_graph(unpacker);
    solve_alone(context, worker, job);
    pack_outcome(outcomes, index, job);
  }
  const Gathered<std::uint8_t> returned = workers.gather(std::move(outcomes.bytes));
  for (Unpacker unpacker(returned.values); !unpacker.at_end();) unpack_outcome(unpacker, jobs);
}

void BatchSolver::solve_alone(Context& context, Worker& worker, BatchJob& job) const {
  if (context.suspension_requested()) return;
  const Graph& graph = job.member.input.graph;
  const double start = meter::wall_seconds();
  if (std::optional<Answer> answer = worker.small_solver ? worker.small_solver->solve(graph) : std::nullopt) {
    job.record = Record{.answer = std::move(*answer), .seconds = meter::wall_seconds() - start};
    return;
  }
  try {
    Cluster alone(context);
    job.record = timed_record(alone, job.member.input, method_, worker.effort);
  } catch (...) {
    job.give_up(current_error());
  }
}

}  // namespace dhom::detail
