#pragma once

#include <filesystem>
#include <optional>

#include "cli/job_lock.hpp"
#include "cluster/cluster.hpp"
#include "system/signals.hpp"

namespace dhom::detail::cli {

/// The job's hold on its work folder, on rank 0. Only files of ours are ever removed, and the folder only if a job of
/// ours made it. No rank may still be writing there when it is destroyed.
class WorkFolder {
 public:
  /// Makes the folder if need be, and locks it against other jobs.
  explicit WorkFolder(std::filesystem::path path);
  WorkFolder(const WorkFolder&) = delete;
  WorkFolder& operator=(const WorkFolder&) = delete;
  /// Without `finish` the run has failed: saved state stays, as does all that earlier runs left.
  ~WorkFolder();

  void finish(bool keep_blocks);

 private:
  std::filesystem::path path_;
  std::optional<RemovedOnSignal> folder_removal_;
  std::optional<JobLock> lock_;
  bool held_earlier_work_ = false;
};

/// Refuses a folder in which some rank does not see what rank 0 writes, or cannot write. Collective.
void check_shared(Cluster& cluster, const std::filesystem::path& folder);

/// Refuses a file of the user's that lies in the folder under a name that cleaning up would remove.
void refuse_inside(const std::filesystem::path& folder, const std::filesystem::path& file);

}  // namespace dhom::detail::cli
