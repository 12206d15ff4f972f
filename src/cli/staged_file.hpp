#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cli/job_lock.hpp"
#include "support/file_descriptor.hpp"
#include "system/signals.hpp"

namespace dhom::detail::cli {

/// An output file in the making. It is written beside its target, as TARGET.dhom-partial, and renamed when whole.
/// A lock, TARGET.dhom-lock, keeps other jobs from the target, and making it shows early that the folder can be
/// written.
class StagedFile {
 public:
  explicit StagedFile(const std::filesystem::path& target);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  /// Without `commit`, the target stays as it was.
  ~StagedFile();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  FileDescriptor& file() { return file_; }
  /// Waiting for the disk takes longer than a very short run. If that `is_cheap_to_repeat` and replaces nothing, it
  /// does not wait.
  void commit(bool is_cheap_to_repeat = false);

 private:
  std::filesystem::path target_;
  JobLock lock_;
  std::filesystem::path path_;
  FileDescriptor file_;
  std::optional<RemovedOnSignal> removal_;  ///< empty once the path is no longer ours
};

/// The path to which suffixes are added to name an output's companions: its own, unless it is a device or a pipe.
std::filesystem::path companion_stem(const std::filesystem::path& output);

/// Refuses an output that is one of the inputs, or another output, under any name. An input "-" is standard input.
void refuse_overlap(const std::vector<std::string>& inputs, const std::vector<std::filesystem::path>& outputs);
void refuse_result_on_standard_output(const std::filesystem::path& result);

}  // namespace dhom::detail::cli
