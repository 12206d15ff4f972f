#include "cli/job_options.hpp"

#include "cli/quantities.hpp"
#include "cli/staged_file.hpp"
#include "formats/input.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::cli {

void WatchArguments::declare(Arguments& arguments) {
  arguments.option("--memory-limit", memory_limit_,
                   "For each rank: 500M, 4G, or 0 for none (default: from SLURM or the cgroup)");
  arguments.choice("--progress", progress_, {"auto", "bar", "lines", "none"},
                   "How to show progress (default: a bar on a terminal, lines elsewhere)");
  arguments.option("--progress-every", progress_every_, "The time between lines of progress (default: 30s)");
  arguments.name_value("--memory-limit", "SIZE");
  arguments.name_value("--progress-every", "TIME");
}

WatchOptions WatchArguments::settle(const Arguments& arguments, const Cluster& cluster) const {
  WatchOptions watch{.progress_every_seconds = parse_seconds(progress_every_, "--progress-every")};
  if (arguments.was_given("--memory-limit")) watch.memory_limit = parse_bytes(memory_limit_, "--memory-limit");
  if (cluster.is_root()) watch.progress = progress_style(progress_);
  return watch;
}

void JobArguments::declare(Arguments& arguments) {
  arguments.option("--work-dir", work_folder_,
                   "A folder that all ranks see, for blocks and checkpoints (default: the result's path + .work)");
  arguments.flag("--keep-blocks", keep_blocks_, "Leave the column blocks in the work folder");
  arguments.option("--checkpoint-every", checkpoint_every_, "How often to save the work: 90s, 10m (default), 1h");
  watch_.declare(arguments);
  arguments.option("--chunk-bytes", chunk_bytes_, "For experts: the longest MPI message (default: 1G)");
  arguments.name_value("--work-dir", "DIR");
  arguments.name_value("--checkpoint-every", "TIME");
  arguments.name_value("--chunk-bytes", "SIZE");
}

JobOptions JobArguments::settle(const Arguments& arguments, Cluster& cluster,
                                const std::filesystem::path& result) const {
  if (arguments.was_given("--work-dir") && work_folder_.empty())
    fail(ExitStatus::bad_input, "--work-dir: the path is empty");
  const double checkpoint_every_seconds = parse_seconds(checkpoint_every_, "--checkpoint-every");
  JobOptions job{watch_.settle(arguments, cluster),
                 work_folder_.empty() ? companion_stem(result).string() + ".work" : work_folder_, keep_blocks_,
                 checkpoint_every_seconds};
  cluster.set_chunk_bytes(parse_bytes(chunk_bytes_, "--chunk-bytes"));
  return job;
}

Shard parse_shard(std::string_view text) {
  const std::size_t slash = text.find('/');
  const auto index = count_in(text.substr(0, slash));
  const auto count = slash == std::string_view::npos ? std::nullopt : count_in(text.substr(slash + 1));
  if (index && count && *index < *count) return {*index, *count};
  fail(ExitStatus::bad_input, "--shard: '{}' is not I/N with I from 0 to N - 1, such as 0/8", terminal_text(text));
}

std::string default_result_name(const std::string& input, const std::optional<Shard>& shard) {
  return input_name(input) + (shard ? fmt::format(".{}-of-{}", shard->index, shard->count) : "") + ".dhom.h5";
}

}  // namespace dhom::detail::cli
