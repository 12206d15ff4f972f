#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "cli/arguments.hpp"
#include "cli/progress_display.hpp"
#include "store/table.hpp"

namespace dhom::detail::cli {

/// How a computation is limited and shown.
struct WatchOptions {
  std::optional<std::uint64_t> memory_limit;
  std::optional<ProgressDisplay::Style> progress;  ///< on rank 0 only
  double progress_every_seconds = 30;
};

/// The options behind WatchOptions. It must stay where it is until they are parsed.
class WatchArguments {
 public:
  void declare(Arguments& arguments);
  [[nodiscard]] WatchOptions settle(const Arguments& arguments, const Cluster& cluster) const;

 private:
  std::string memory_limit_;
  std::string progress_ = "auto";
  std::string progress_every_ = "30s";
};

/// How a long job runs, whatever it computes.
struct JobOptions : WatchOptions {
  std::filesystem::path work_folder;
  bool keep_blocks = false;
  double checkpoint_every_seconds = 600;
};

/// The options behind JobOptions. It must stay where it is until they are parsed.
class JobArguments {
 public:
  void declare(Arguments& arguments);
  /// Also sets the cluster's longest message. `result` is where the work folder lies by default.
  JobOptions settle(const Arguments& arguments, Cluster& cluster, const std::filesystem::path& result) const;

 private:
  std::string work_folder_;
  bool keep_blocks_ = false;
  std::string checkpoint_every_ = "10m";
  WatchArguments watch_;
  std::string chunk_bytes_ = "1G";
};

/// The value of --shard.
Shard parse_shard(std::string_view text);
/// NAME.dhom.h5, or NAME.I-of-N.dhom.h5 for a shard.
std::string default_result_name(const std::string& input, const std::optional<Shard>& shard);

}  // namespace dhom::detail::cli
