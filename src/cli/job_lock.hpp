#pragma once

#include <condition_variable>
#include <filesystem>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "support/file_descriptor.hpp"
#include "system/signals.hpp"

namespace dhom::detail::cli {

/// A file that only one job can hold at a time, on any host.
///
/// The kernel's lock is enough where it reaches all hosts, but on some parallel file systems it succeeds on each host
/// separately. So the holder also writes its name into the file, and rewrites it every second. A file that names
/// another host is taken over only once it has stood still for half a minute, and a holder that finds another's name
/// there, as after a long pause, ends at once.
class JobLock {
 public:
  /// Refuses with ExitStatus::bad_input if another job holds it. Messages speak of `shown_as`.
  JobLock(std::filesystem::path path, std::string shown_as);
  JobLock(const JobLock&) = delete;
  JobLock& operator=(const JobLock&) = delete;
  /// Removes the file.
  ~JobLock();

 private:
  bool try_to_create();
  /// One attempt. False if a process on this host, or the kernel's lock, stands in the way.
  bool try_to_take();
  /// Returns once the file has stood still for long enough, and refuses if it changes.
  void outwait(const std::string& signature, double seconds) const;
  [[noreturn]] void refuse(const std::string& holder) const;
  void sign();
  void keep_signing();

  std::filesystem::path path_;
  std::string shown_as_;
  std::string name_;
  std::uint64_t beat_ = 0;
  std::optional<FileDescriptor> file_;
  std::optional<RemovedOnSignal> removal_;
  std::mutex mutex_;
  std::condition_variable released_;
  bool is_released_ = false;
  std::thread heart_;
};

}  // namespace dhom::detail::cli
