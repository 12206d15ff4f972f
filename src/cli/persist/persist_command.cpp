#include <algorithm>

#include "cli/commands.hpp"
#include "cli/log.hpp"
#include "cli/memory_limit.hpp"
#include "cli/persist/barcode_text.hpp"
#include "cli/persist/persist_options.hpp"
#include "cli/persist/value_options.hpp"
#include "cli/staged_file.hpp"
#include "cli/text_file.hpp"
#include "cli/work_folder.hpp"
#include "persistence/persistence.hpp"
#include "store/folder_workspace.hpp"
#include "store/result.hpp"
#include "support/escape.hpp"
#include "system/memory.hpp"

namespace dhom::detail::cli {
namespace {

bool is_file_name(const std::string& output) { return !output.empty() && output != "-"; }

/// What rank 0 holds for the length of the run, so that a path that will not do is refused before any work.
struct BarcodeFiles {
  explicit BarcodeFiles(const PersistOptions& options) {
    std::vector paths = {options.result};
    if (is_file_name(options.csv)) paths.emplace_back(options.csv);
    if (is_file_name(options.plot)) paths.emplace_back(options.plot);
    refuse_overlap({options.input}, paths);
    refuse_inside(options.job.work_folder, options.input);
    for (const std::filesystem::path& path : paths) refuse_inside(options.job.work_folder, path);
    if (is_file_name(options.csv)) csv.emplace(options.csv);
    if (is_file_name(options.plot)) plot.emplace(options.plot);
    try {
      result.emplace(options.result);
      work_folder.emplace(options.job.work_folder);
    } catch (const Error& error) {
      // Ripser writes no file, so its scripts run in read-only folders, and side by side on pipes.
      if (!options.can_do_without_files || (error.status() != ExitStatus::failure && options.input != "-")) throw;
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
        provenance_{"shapes", "cellular", as_utf8(invocation.command_line), options_.seed} {}

  void go() {
    const JobOptions& job = options_.job;
    limit_memory(cluster_, job.memory_limit);
    if (cluster_.is_root()) files_.emplace(options_);
    check_shared(cluster_, job.work_folder);
    if (job.progress) display_.emplace(cluster_.context(), *job.progress, job.progress_every_seconds);

    Filtration filtration = cluster_.is_root() ? read() : Filtration{};
    cluster_.broadcast_value(options_.barcode.threshold);
    const double start = meter::wall_seconds();
    const bool has_folder = !files_ || files_->work_folder;
    record_.barcode =
        compute_barcode(cluster_, std::move(filtration), options_.barcode, has_folder ? workspace_.get() : Workspace{});
    record_.seconds = meter::wall_seconds() - start;
    display_.reset();
    system::trim_heap();  // or the pages that HDF5 touches would come on top of the freed ones

    const RankCosts own{cluster_.context().meter.costs(), meter::peak_memory_bytes()};
    const std::vector<RankCosts> costs = cluster_.gather(std::vector{own}).values;
    if (files_) {
      for (std::vector<Bar>& diagram : record_.barcode.diagrams)
        std::erase_if(diagram, [&](const Bar& bar) { return !(bar.death > options_.ratio * bar.birth); });
      deliver(*files_, costs);
    }
    cluster_.barrier();
  }

 private:
  Filtration read() {
    const PhaseScope phase(cluster_.context(), Phase::read);
    options_.filtration.on_progress = [this](double share) { cluster_.context().advance("comparing", share); };
    InputFiltration input = read_and_announce(options_.input, options_.filtration);
    double& threshold = options_.barcode.threshold;
    // The float that stands for 0.1 is above 0.1, and must not miss that threshold.
    if (input.is_single_precision && threshold < std::numeric_limits<float>::max())
      threshold = std::max<double>(threshold, static_cast<float>(threshold));
    if (options_.prints_text()) heading_ = ripser_heading(input, threshold);
    record_ = {.name = std::move(input.name),
               .vertices = input.filtration.vertex_count,
               .field = static_cast<Scalar>(options_.barcode.field),
               .threshold = threshold,
               .ratio = options_.ratio,
               .has_cycles = options_.barcode.wants_cycles,
               .labels = std::move(input.labels),
               .reading = reading_words(options_.filtration),
               .how_read = std::move(input.how_read),
               .warnings = std::move(input.warnings)};
    return std::move(input.filtration);
  }

  [[nodiscard]] std::string printed(const std::vector<RankCosts>& costs) const {
    if (options_.prints_text()) return heading_ + bars_text(record_, 0, record_.barcode.diagrams.size() - 1);
    if (!options_.json) return options_.csv == "-" ? bars_csv(record_) : bars_svg(record_);
    std::uint64_t peak = 0;
    for (const RankCosts& rank : costs) peak = std::max(peak, rank.peak_memory_bytes);
    std::string line;
    JsonWriter json(line);
    write_barcode_members(json.begin_object(), record_);
    json.member("ranks", costs.size()).member("peak_memory_bytes", peak);
    json.member("total_seconds", meter::wall_seconds() - start_).end_object();
    return line + '\n';
  }

  /// The files come first, since a reader such as `head` may close standard output. If they fail, the bars are still
  /// printed.
  void deliver(BarcodeFiles& files, const std::vector<RankCosts>& costs) {
    try {
      if (files.result) write_result(*files.result, costs);
      if (files.csv) files.csv->file().write(bars_csv(record_));
      if (files.plot) files.plot->file().write(bars_svg(record_));
      const bool was_brief = meter::wall_seconds() - start_ + record_.barcode.resumed_seconds < 1;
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
    write_provenance(file, barcode_kind, provenance_);
    file.set_text_attribute("input", as_utf8(options_.input));
    write_barcode_result(file, record_);
    write_costs(file, costs);
    file.close();
  }

  Cluster& cluster_;
  PersistOptions options_;
  FolderWorkspace workspace_;
  Provenance provenance_;
  double start_ = meter::wall_seconds();
  std::optional<BarcodeFiles> files_;
  std::optional<ProgressDisplay> display_;
  std::string heading_;
  BarcodeRecord record_;
};

}  // namespace

ExitStatus run_persist(const Invocation& invocation) {
  std::optional<PersistOptions> options = parse_persist_options(invocation);
  if (!options) return ExitStatus::done;
  PersistRun run(invocation, std::move(*options));
  try {
    run.go();
    return ExitStatus::done;
  } catch (...) {
    // The work folder is cleaned when `run` ends, so every rank must have stopped writing by then.
    throw invocation.cluster.agree_on(current_error());
  }
}

}  // namespace dhom::detail::cli
