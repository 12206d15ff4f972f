#pragma once

#include <cstddef>
#include <filesystem>

/// For the program alone, on Linux and macOS: the library handles no signal.
namespace dhom::detail {

/// SIGUSR1 asks for a suspension. SIGINT, SIGTERM, SIGHUP and SIGPIPE end the process at once, with the status
/// 128 + the signal's number. Call it before MPI starts.
void install_signal_handlers();

/// Whether this rank has had SIGUSR1. Local and cheap; the ranks must agree before they act on it.
bool suspension_requested();

/// What a signal that ends the process does first. It is for any other sudden end.
void remove_doomed_paths();

/// For ranks other than 0, so that a job's log says once why it ended.
void end_silently_on_signals();

/// While it lives, a signal that ends the process waits, so that a file is made and doomed in one step.
class EndDeferred {
 public:
  EndDeferred();
  EndDeferred(const EndDeferred&) = delete;
  EndDeferred& operator=(const EndDeferred&) = delete;
  ~EndDeferred();
};

/// While it lives, a signal that ends the process first removes this file, or this folder if it is empty.
/// The newest goes first. A folder's `marker`, an empty file in it, goes or stays with the folder.
class RemovedOnSignal {
 public:
  explicit RemovedOnSignal(std::filesystem::path path, std::filesystem::path marker = {});
  RemovedOnSignal(const RemovedOnSignal&) = delete;
  RemovedOnSignal& operator=(const RemovedOnSignal&) = delete;
  ~RemovedOnSignal();

  void remove() const;

 private:
  std::filesystem::path path_;
  std::filesystem::path marker_;
  std::size_t slot_ = 0;
};

}  // namespace dhom::detail
