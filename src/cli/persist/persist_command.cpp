#include <algorithm>
#include <cmath>
#include <utility>

#include "cli/commands.hpp"
#include "cli/log.hpp"
#include "cli/memory_limit.hpp"
#include "cli/persist/barcode_text.hpp"
#include "cli/persist/many_bars.hpp"
#include "cli/persist/persist_options.hpp"
#include "cli/quantities.hpp"
#include "cli/staged_file.hpp"
#include "cli/text_file.hpp"
#include "cli/work_folder.hpp"
#include "store/folder_workspace.hpp"
#include "store/result.hpp"
#include "support/escape.hpp"
#include "system/memory.hpp"

namespace dhom::detail::cli {
namespace {

/// What rank 0 holds for the length of the run, so that a path that will not do is refused before any work.
struct BarcodeFiles {
  explicit BarcodeFiles(const PersistOptions& options) {
    std::vector paths = {options.result};
    if (is_file_name(options.csv)) paths.emplace_back(options.csv);
    if (is_file_name(options.plot)) paths.emplace_back(options.plot);
    std::vector<std::string> inputs = options.inputs;
    if (options.settings.analysis.vertex_values == ValueSource::given) inputs.push_back(options.settings.vertex_values);
    refuse_overlap(inputs, paths);
    for (const std::string& input : inputs) refuse_inside(options.job.work_folder, input);
    for (const std::filesystem::path& path : paths) refuse_inside(options.job.work_folder, path);
    if (is_file_name(options.csv)) csv.emplace(options.csv);
    if (is_file_name(options.plot)) plot.emplace(options.plot);
    try {
      result.emplace(options.result);
      work_folder.emplace(options.job.work_folder);
    } catch (const Error& error) {
      // Ripser writes no file, so its scripts run in read-only folders, and side by side on pipes.
      if (!options.can_do_without_files || (error.status() != ExitStatus::failure && options.inputs[0] != "-")) throw;
      log::warning("{}; so this run writes no result file and no checkpoint", error.what());
      result.reset();
    }
  }

  std::optional<StagedFile> csv;
  std::optional<StagedFile> plot;
  std::optional<StagedFile> result;
  std::optional<WorkFolder> work_folder;
};

class PersistRun {
 public:
  PersistRun(const Invocation& invocation, PersistOptions options)
      : cluster_(invocation.cluster),
        options_(std::move(options)),
        workspace_(options_.job.work_folder, options_.job.keep_blocks, options_.job.checkpoint_every_seconds),
        command_(as_utf8(invocation.command_line)),
        result_{.settings = options_.settings} {}

  ExitStatus go() {
    const JobOptions& job = options_.job;
    Context& context = cluster_.context();
    limit_memory(cluster_, job.memory_limit);
    result_.threads = context.threads;
    if (cluster_.is_root()) files_.emplace(options_);
    check_shared(cluster_, job.work_folder);
    if (job.progress) display_.emplace(context, *job.progress, job.progress_every_seconds);

    std::optional<InputSample> single = cluster_.is_root() ? read() : std::nullopt;
    result_.is_many = !cluster_.any(single.has_value());
    cluster_.broadcast_value(result_.settings.analysis.barcode.threshold);
    const Workspace workspace = !files_ || files_->work_folder ? workspace_.get() : Workspace{};
    if (result_.is_many) {
      answer_many_bars(cluster_, many_ ? &*many_ : nullptr, workspace, result_);
    } else {
      answer_one(std::move(single).value_or(InputSample()), workspace);
    }
    display_.reset();
    system::trim_heap();  // or the pages that HDF5 touches would come on top of the freed ones

    const RankCosts own{context.meter.costs(), meter::peak_memory_bytes()};
    const std::vector<RankCosts> costs = cluster_.gather(std::vector{own}).values;
    // A shard's result is needed whatever it holds, or the others could not be merged.
    if (files_ && failed_ == result_.records.size() && !options_.shard)
      fail(ExitStatus::bad_input, "nothing was answered, so no result was written");
    if (files_) deliver(*files_, costs);
    cluster_.barrier();
    if (failed_ == 0) return ExitStatus::done;
    log::write(log::Level::error, fmt::format("{} had no answer; see above, or /members/error in {}",
                                              amount_of(failed_, "member"), options_.result.string()));
    return ExitStatus::bad_input;
  }

 private:
  /// The input's one sample, or else it opens `many_`.
  std::optional<InputSample> read() {
    const PhaseScope phase(cluster_.context(), Phase::read);
    BarcodeSettings& settings = result_.settings;
    InputSamples& samples = samples_.emplace(options_.inputs, options_.filtration, settings, true);
    const bool has_windows = settings.has_windows();
    std::optional<InputSample> single = has_windows || options_.shard ? std::nullopt : samples.take_if_single();
    const InputSample* first = single ? &*single : has_windows ? nullptr : samples.peek();
    double& threshold = settings.analysis.barcode.threshold;
    // The float that stands for 0.1 is above 0.1, and must not miss that threshold.
    if (first != nullptr && first->is_single_precision && std::abs(threshold) < std::numeric_limits<float>::max()) {
      const double rounded = static_cast<float>(threshold);
      threshold = settings.analysis.superlevel ? std::min(threshold, rounded) : std::max(threshold, rounded);
    }
    if (single) {
      if (options_.prints_text()) heading_ = ripser_heading(cluster_.context(), *single, settings.analysis);
      samples_.reset();
      return single;
    }
    if (options_.job.keep_blocks)
      fail(ExitStatus::bad_input, "{}: --keep-blocks needs a single barcode", options_.inputs[0]);
    result_.coverage.shard = options_.shard.value_or(Shard{});
    ManyInputs& many =
        many_.emplace(ManyInputs{samples, {}, {}, [this](const BarcodeRecord& record) { show(record); }});
    if (has_windows) many.table = samples.whole_table(many.row_names);
    if (options_.prints_text()) heading_ = bars_table_heading(settings);
    return std::nullopt;
  }

  void answer_one(InputSample input, const Workspace& workspace) {
    BarcodeRecord& record = result_.records.emplace_back(std::move(input.record));
    result_.how_read = std::move(input.how_read);
    record.finding =
        analyse(cluster_, std::move(input.sample), result_.settings.analysis, wording_of(record), workspace);
    apply_ratio(result_.settings, record.finding.barcode);
  }

  /// One of many.
  void show(const BarcodeRecord& record) {
    if (!record.finding.error.empty()) {
      ++failed_;
      return log::write(log::Level::error, record.finding.error);
    }
    log::make_way();
    if (options_.json) write_text_file("-", bars_json_line(result_, record));
    if (options_.prints_text())
      write_text_file("-", std::exchange(heading_, "") + bars_table_row(result_.settings, record));
  }

  [[nodiscard]] std::string printed(const std::vector<RankCosts>& costs) const {
    if (options_.csv == "-") return bars_csv(result_);
    if (options_.plot == "-") return bars_svg(result_);
    if (result_.is_many) return "";
    const BarcodeRecord& record = result_.records[0];
    if (!options_.json)
      return heading_ + bars_text(result_.settings, record, 0, record.finding.barcode.diagrams.size() - 1);
    std::uint64_t peak = 0;
    for (const RankCosts& of_rank : costs) peak = std::max(peak, of_rank.peak_memory_bytes);
    std::string line;
    JsonWriter json(line);
    write_barcode_members(json.begin_object(), result_, record);
    json.member("ranks", costs.size()).member("peak_memory_bytes", peak);
    json.member("total_seconds", meter::wall_seconds() - start_).end_object();
    return line + '\n';
  }

  /// The files come first, since a reader such as `head` may close standard output. If they fail, the bars are still
  /// printed.
  void deliver(BarcodeFiles& files, const std::vector<RankCosts>& costs) {
    try {
      if (files.result) write_result(*files.result, costs);
      if (files.csv) files.csv->file().write(bars_csv(result_));
      if (files.plot) files.plot->file().write(bars_svg(result_));
      const bool was_brief =
          !result_.is_many && meter::wall_seconds() - start_ + result_.records[0].finding.barcode.resumed_seconds < 1;
      for (std::optional<StagedFile>* staged : {&files.csv, &files.plot, &files.result}) {
        if (staged->has_value()) staged->value().commit(was_brief);
      }
    } catch (const Error&) {
      write_text_file("-", printed(costs));
      throw;
    }
    if (files.work_folder) files.work_folder->finish(options_.job.keep_blocks);
    files.work_folder.reset();
    write_text_file("-", printed(costs));
  }

  void write_result(const StagedFile& staged, const std::vector<RankCosts>& costs) const {
    hdf5::File file = hdf5::File::create(staged.path());
    write_provenance(file, result_.kind(),
                     {"shapes", "cellular", command_, result_.settings.analysis.seed, result_.threads});
    file.set_text_attribute("input", as_utf8(options_.inputs[0]));
    write_barcode_result(file, result_);
    write_costs(file, costs);
    file.close();
  }

  Cluster& cluster_;
  PersistOptions options_;
  FolderWorkspace workspace_;
  std::string command_;
  BarcodeResult result_;
  double start_ = meter::wall_seconds();
  std::optional<BarcodeFiles> files_;
  std::optional<ProgressDisplay> display_;
  std::string heading_;
  std::optional<InputSamples> samples_;
  std::optional<ManyInputs> many_;
  std::uint64_t failed_ = 0;
};

}  // namespace

ExitStatus run_persist(const Invocation& invocation) {
  std::optional<PersistOptions> options = parse_persist_options(invocation);
  if (!options) return ExitStatus::done;
  PersistRun run(invocation, std::move(*options));
  try {
    return run.go();
  } catch (...) {
    // The work folder is cleaned when `run` ends, so every rank must have stopped writing by then.
    throw invocation.cluster.agree_on(current_error());
  }
}

}  // namespace dhom::detail::cli
