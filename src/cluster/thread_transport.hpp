#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "cluster/transport.hpp"

namespace dhom::detail {

/// Where the threads of one process wait for each other, asleep, and show each other their buffers.
class Meeting {
 public:
  /// The first thread runs `while_waiting` several times a second as it waits.
  Meeting(int threads, std::function<void()> while_waiting)
      : shown(static_cast<std::size_t>(threads)), while_waiting_(std::move(while_waiting)) {}

  void wait_for_all(bool is_first);
  /// All who wait, now or later, throw the error.
  void break_up(const Error& error);
  [[nodiscard]] std::optional<Error> failure();

  std::vector<const void*> shown;
  std::optional<Error> failure_of_processes;  ///< the first thread writes it, between two waits

 private:
  std::function<void()> while_waiting_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t waiting_ = 0;
  std::atomic<std::uint64_t> round_ = 0;
  std::optional<Error> failure_;
};

/// One thread's way to the threads of all processes, which have equally many. Only the first thread of a process
/// uses `processes`, which is null if there is just one.
std::unique_ptr<Transport> thread_transport(Meeting& meeting, int thread, Transport* processes);

}  // namespace dhom::detail
