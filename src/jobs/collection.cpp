#include "jobs/collection.hpp"

#include <algorithm>
#include <cmath>

#include "store/journal.hpp"
#include "store/work_files.hpp"
#include "support/escape.hpp"
#include "support/tuning.hpp"
#include "system/signals.hpp"

namespace dhom::detail {
namespace {

constexpr std::size_t batch_members_per_worker = 1024;
constexpr std::size_t most_batch_members = 16 * batch_members_per_worker;
constexpr std::uint64_t most_batch_edges = 1 << 20;

/// Small graphs, then perhaps one large one.
struct MemberBatch {
  std::vector<BatchJob> jobs;
  struct Outline {
    bool ends_in_large = false;
    bool is_last = false;
  } outline;
};

/// Rank 0's side: it reads batches, and passes their records on in order.
class BatchFeeder {
 public:
  BatchFeeder(Context& context, const CollectionEnds& ends, const Method& method, CollectionOutcome& outcome)
      : context_(context),
        ends_(ends),
        method_(method),
        outcome_(outcome),
        pending_journal_(ends.folder / Journal::pending_name),
        journal_(ends.folder, method.hash(), context.log) {}

  MemberBatch read_batch(std::size_t workers) {
    const PhaseScope phase(context_, Phase::read);
    const double deadline = meter::wall_seconds() + tuning_.most_reading_seconds;
    MemberBatch batch;
    batch.jobs.reserve(std::min(batch_members_per_worker * workers, most_batch_members));
    double cost = 0;
    std::uint64_t edges = 0;
    do {
      std::optional<Member> member = ends_.members.next();
      batch.outline.is_last = !member;
      if (!member) break;
      BatchJob& job = batch.jobs.emplace_back(BatchJob{std::move(*member)});
      prepare(job);
      batch.outline.ends_in_large = job.cost > tuning_.large_cost;
      cost += job.cost;
      edges += job.member.input.graph.edge_count() + job.member.input.graph.vertex_count();
    } while (!batch.outline.ends_in_large && batch.jobs.size() < batch.jobs.capacity() && edges < most_batch_edges &&
             cost < tuning_.large_cost * static_cast<double>(workers) && meter::wall_seconds() < deadline &&
             !context_.suspension_requested());
    return batch;
  }

  /// False if a suspension left a job open. Those after it are then saved, but not passed on.
  bool pass_on(std::span<BatchJob> jobs) {
    bool in_order = true;
    for (BatchJob& job : jobs) {
      in_order = in_order && !job.is_open();
      if (job.error && in_order) report(job, *job.error);
      if (!job.record) continue;
      job.record->position = job.member.position;
      job.record->graph_hash = job.member.graph_hash;
      job.record->name = std::move(job.member.input.name);
      job.record->warnings = std::move(job.member.input.warnings);
      job.record->graph_class = std::move(job.member.input.graph_class);
      journal_.add(*job.record);
      ++outcome_.answered;
      if (in_order) ends_.sink.add(*job.record);
    }
    ends_.sink.flush();
    const double share = ends_.members.share_read();
    context_.advance(std::isnan(share) ? fmt::format("{} graphs answered", outcome_.answered) : "answering graphs",
                     share);
    if (meter::wall_seconds() - last_save_ >= method_.pipeline.workspace.checkpoint_every_seconds) save();
    return in_order;
  }

  void save() {
    const PhaseScope phase(context_, Phase::checkpoint);
    journal_.save();
    last_save_ = meter::wall_seconds();
  }

 private:
  void prepare(BatchJob& job) {
    InputGraph& input = job.member.input;
    if (!input.error.empty()) {
      job.error = Error(ExitStatus::bad_input, input.error);
      return;
    }
    if (method_.max_degree <= 3) input.labels = {};  // beyond that, a refusal names vertices
    job.record = journal_.recall(job.member.position, job.member.graph_hash);
    if (!job.record) {
      job.cost = estimated_cost(input.graph, method_);
      return;
    }
    job.record->resumed_seconds += std::exchange(job.record->seconds, 0);
    if (!std::exchange(has_resumed_, true)) {
      context_.log.info("resuming from the records saved in {}", ends_.folder.string());
    }
  }

  void report(const BatchJob& job, const Error& error) {
    const bool is_bad = error.status() == ExitStatus::bad_input;
    const Failure failure{
        job.member.position,
        is_bad ? error.what() : fmt::format("{}: {}", terminal_text(job.member.input.name), error.what())};
    context_.log.error("{} (position {} in the input)", failure.message, failure.position);
    ends_.sink.add(failure);
    ++outcome_.failed;
    if (outcome_.status != ExitStatus::bad_input) outcome_.status = error.status();
  }

  Context& context_;
  const Tuning::Collections& tuning_ = context_.tuning->collections;
  CollectionEnds ends_;
  const Method& method_;
  CollectionOutcome& outcome_;
  RemovedOnSignal pending_journal_;
  Journal journal_;
  double last_save_ = meter::wall_seconds();
  bool has_resumed_ = false;
};

/// On ranks other than 0, `job` starts empty. A suspension leaves it open.
void solve_large(Cluster& cluster, const Method& method, BatchJob& job, Effort& effort) {
  Graph& graph = job.member.input.graph;
  cluster.context().log.info("{}: a large graph, for all ranks", terminal_text(job.member.input.name));
  broadcast_graph(cluster, graph);
  try {
    Record record = timed_record(cluster, job.member.input, method, effort);
    cluster.barrier();
    job.record = std::move(record);
  } catch (...) {
    job.give_up(cluster.agree_on(current_error()));
  }
  cluster.context().bound_betti(2, no_bound);
}

}  // namespace

CollectionOutcome answer_collection(Cluster& cluster, const Method& method, std::optional<CollectionEnds> ends) {
  CollectionOutcome outcome;
  BatchSolver solver(cluster, method, outcome.effort);
  std::optional<BatchFeeder> feeder;
  if (ends) feeder.emplace(cluster.context(), *ends, method, outcome);
  while (true) {
    MemberBatch batch =
        feeder ? feeder->read_batch(static_cast<std::size_t>(cluster.size()) * std::max(cluster.context().threads, 1U))
               : MemberBatch{std::vector<BatchJob>(1)};
    cluster.broadcast_value(batch.outline);
    const auto small =
        std::span(batch.jobs).first(feeder ? batch.jobs.size() - (batch.outline.ends_in_large ? 1 : 0) : 0);
    solver.solve(small);
    const bool is_complete = !feeder || feeder->pass_on(small);

    if (batch.outline.ends_in_large && !cluster.any(cluster.context().suspension_requested())) {
      // The large graph's checkpoints are of use only if a later run comes straight to it.
      if (feeder) feeder->save();
      solve_large(cluster, method, batch.jobs.back(), outcome.effort);
      if (feeder && feeder->pass_on(std::span(batch.jobs).last(1))) {
        feeder->save();
        remove_files(list_files(ends->folder, is_work_file));
      }
    }
    if (batch.outline.is_last && !cluster.any(!is_complete)) return outcome;
    if (cluster.any(cluster.context().suspension_requested())) {
      if (feeder) feeder->save();
      fail(ExitStatus::suspended,
           "stopped on SIGUSR1 with {} graphs answered and saved in {}; run the same command to resume",
           outcome.answered, method.pipeline.workspace.name);
    }
  }
}

}  // namespace dhom::detail
