#include <algorithm>

#include "cli/commands.hpp"
#include "cli/compute_options.hpp"
#include "cli/compute_part.hpp"
#include "cli/forecast.hpp"
#include "cli/log.hpp"
#include "cli/memory_limit.hpp"
#include "cli/quantities.hpp"
#include "cli/work_folder.hpp"
#include "jobs/collection.hpp"
#include "jobs/shared_read.hpp"
#include "store/certificate.hpp"
#include "store/folder_workspace.hpp"
#include "support/escape.hpp"
#include "support/meter.hpp"

namespace dhom::detail::cli {
namespace {

/// What rank 0 holds for the length of the run.
struct ClaimedFiles {
  ClaimedFiles(const ComputeOptions& options, const std::vector<std::string>& files_read)
      : outputs(options.output, files_read),
        work_folder(options.job.work_folder),
        members(options.inputs, options.read, options.shard.value_or(Shard{}), log::as_sink()) {}

  Outputs outputs;
  WorkFolder work_folder;
  Members members;
};

class ComputeRun {
 public:
  ComputeRun(const Invocation& invocation, ComputeOptions options)
      : cluster_(invocation.cluster),
        options_(std::move(options)),
        workspace_(options_.job.work_folder, options_.job.keep_blocks, options_.job.checkpoint_every_seconds),
        provenance_{options_.method.name(), options_.method.model(), as_utf8(invocation.command_line),
                    options_.method.pipeline.seed, cluster_.context().threads} {
    options_.method.pipeline.workspace = workspace_.get();
  }

  ExitStatus go() {
    limit_memory(cluster_, options_.job.memory_limit);
    if (cluster_.is_root()) claim_files();
    check_shared(cluster_, options_.job.work_folder);
    if (options_.job.progress)
      display_.emplace(cluster_.context(), *options_.job.progress, options_.job.progress_every_seconds);

    ExitStatus status = ExitStatus::done;
    if (std::optional<InputGraph> input = read_if_single()) {
      answer_single(*input);
    } else {
      status = answer_many();
    }
    if (files_) files_->work_folder.finish(options_.job.keep_blocks);
    cluster_.barrier();
    return status;
  }

 private:
  void claim_files() {
    std::vector<std::string> files = options_.inputs;
    files.insert(files.end(), options_.other_inputs.begin(), options_.other_inputs.end());
    const std::filesystem::path& folder = options_.job.work_folder;
    for (const std::string& file : files) refuse_inside(folder, file);
    refuse_inside(folder, options_.output.result);
    if (!options_.output.csv.empty()) refuse_inside(folder, options_.output.csv);
    files_.emplace(options_, files);
  }

  /// Every rank gets the graph, or else every rank gets nothing.
  std::optional<InputGraph> read_if_single() {
    if (options_.inputs.size() > 1 || options_.shard) return std::nullopt;
    const PhaseScope phase(cluster_.context(), Phase::read);
    if (std::optional<InputGraph> input = read_on_all_ranks(cluster_, options_.inputs[0], options_.read)) {
      if (files_) announce(cluster_.context().log, options_.inputs[0], *input);
      return input;
    }
    std::optional<Member> member = files_ ? files_->members.take_if_single() : std::nullopt;
    if (member && !member->input.error.empty()) throw Error(ExitStatus::bad_input, member->input.error);
    if (!cluster_.any(member.has_value())) return std::nullopt;
    InputGraph input = member ? std::move(member->input) : InputGraph{};
    broadcast_graph(cluster_, input.graph);
    return input;
  }

  Report solve_pair(const InputGraph& input, Record& record) {
    GraphPart part;
    if (files_) {
      part = read_part(options_.relative, options_.read, input.graph, input.labels, record.warnings);
      record.relative = std::make_shared<const GraphPart>(part);
    }
    return options_.method.apply(cluster_, input.graph, std::move(part));
  }

  NullSummary answer_twins(const InputGraph& input, const Report& report) {
    if (files_) log::info("{}; now for {}", homology_text(report), amount_of(options_.method.twin_count, "twin"));
    cluster_.context().bound_betti(2, no_bound);
    return options_.method.compare_with_twins(cluster_, input.graph, report.betti);
  }

  Report solve(const InputGraph& input) {
    std::optional<GeneratorWriter> generators;
    Method method = options_.method;
    method.pipeline.labels = &input.labels;
    try {
      if (files_ && method.pipeline.generators)
        method.pipeline.chain_sink = &generators.emplace(files_->outputs.file(), method.pipeline.field);
      Report report = method.apply(cluster_, input.graph);
      if (generators && report.generators) generators->finish(*report.generators);
      cluster_.barrier();
      return report;
    } catch (...) {
      const Error error = cluster_.agree_on(current_error());
      if (error.status() == ExitStatus::bad_input && method.max_degree > 3)
        fail(error.status(), "{}: {}", options_.inputs[0], error.what());
      throw with_forecast(cluster_, error, input.graph, method);
    }
  }

  void answer_single(const InputGraph& input) {
    const double start = meter::wall_seconds();
    Record record{.name = input.name, .warnings = input.warnings, .graph_class = input.graph_class};
    const Report report = options_.method.is_relative ? solve_pair(input, record) : solve(input);
    record.answer = report.answer();
    record.seconds = meter::wall_seconds() - start;
    record.resumed_seconds = report.resumed_seconds;
    if (options_.method.twin_count > 0) record.null = std::make_shared<const NullSummary>(answer_twins(input, report));
    const std::vector<RankCosts> costs = gather_costs({report.own_columns, report.own_pivots});
    if (!files_) return;

    record.graph_hash = input.graph.hash();
    const RunDetails details{report, costs.size(),
                             std::ranges::max(costs, {}, &RankCosts::peak_memory_bytes).peak_memory_bytes,
                             meter::wall_seconds() - start_, options_.output.result.string()};
    Outputs& outputs = files_->outputs;
    try {
      outputs.add_single(record, provenance_, details);
      outputs.file().set_text_attribute("input", as_utf8(options_.inputs[0]));
      outputs.file().set_text_attribute("how_read", input.how_read);
      write_graph_result(outputs.file(), record, report, input.labels);
      write_costs(outputs.file(), costs);
      outputs.commit();
    } catch (const Error&) {
      log::warning("the result cannot be saved; it was {}", homology_text(report));
      throw;
    }
  }

  ExitStatus answer_many() {
    for (const auto& [name, is_given] : {std::pair{"--generators", options_.method.pipeline.generators.has_value()},
                                         {"--keep-blocks", options_.job.keep_blocks},
                                         {"--relative", options_.method.is_relative},
                                         {"--null", options_.method.twin_count > 0}}) {
      if (!is_given) continue;
      fail(ExitStatus::bad_input,
           "{}: {} needs a single graph, not a collection; dhom-mpi convert --member extracts one", options_.inputs[0],
           name);
    }
    std::optional<CollectionEnds> ends;
    if (files_) {
      files_->outputs.begin_table(provenance_, std::size_t{options_.method.max_degree} + 1,
                                  options_.method.pipeline.field == the_integers);
      ends.emplace(CollectionEnds{files_->members, files_->outputs, options_.job.work_folder});
    }
    const CollectionOutcome outcome = answer_collection(cluster_, options_.method, ends);
    const std::vector<RankCosts> costs = gather_costs(outcome.effort);
    if (!files_) return ExitStatus::done;

    // A shard's result is needed whatever it holds, or the others could not be merged.
    if (outcome.answered == 0 && !options_.shard)
      fail(outcome.status, "no graph was answered, so no result was written");
    files_->outputs.end_table(files_->members.coverage());
    write_costs(files_->outputs.file(), costs);
    files_->outputs.commit();
    if (outcome.failed > 0) {
      log::write(log::Level::error, fmt::format("{} had no answer; see above, or /errors in {}",
                                                amount_of(outcome.failed, "member"), options_.output.result.string()));
    }
    return outcome.status;
  }

  std::vector<RankCosts> gather_costs(const Effort& effort) {
    display_.reset();
    const RankCosts own{cluster_.context().meter.costs(), meter::peak_memory_bytes(), effort.columns, effort.pivots};
    return cluster_.gather(std::vector{own}).values;
  }

  Cluster& cluster_;
  ComputeOptions options_;
  FolderWorkspace workspace_;
  Provenance provenance_;
  double start_ = meter::wall_seconds();
  std::optional<ClaimedFiles> files_;
  std::optional<ProgressDisplay> display_;
};

}  // namespace

ExitStatus run_compute(const Invocation& invocation) {
  std::optional<ComputeOptions> options = parse_compute_options(invocation);
  if (!options) return ExitStatus::done;
  ComputeRun run(invocation, std::move(*options));
  try {
    return run.go();
  } catch (...) {
    // The work folder is cleaned when `run` ends, so every rank must have stopped writing by then.
    throw invocation.cluster.agree_on(current_error());
  }
}

}  // namespace dhom::detail::cli
