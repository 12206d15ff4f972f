#ifndef _WIN32
#include "system/signals.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <stdexcept>
#include <string_view>

namespace dhom::detail {
namespace {

std::atomic<bool> suspension{false};
std::atomic<pid_t> owner{0};
std::atomic<bool> silent{false};
// A mask would not do, since any of MPI's threads may take the signal.
constexpr int not_deferred = -1;
std::atomic<int> deferred_signal{not_deferred};
std::array<std::atomic<const RemovedOnSignal*>, 16> doomed_paths{};

void request_suspension(int /*signal*/) { suspension = true; }

std::string_view farewell(int signal) {
  switch (signal) {
    case SIGINT:
      return "\ndhom-mpi: interrupted by SIGINT. The same command resumes from the last checkpoint, if any.\n";
    case SIGTERM:
      return "\ndhom-mpi: terminated by SIGTERM. The same command resumes from the last checkpoint, if any.\n";
    case SIGHUP:
      return "\ndhom-mpi: terminated by SIGHUP. The same command resumes from the last checkpoint, if any.\n";
    default:
      return "";
  }
}

void end_process(int signal) {
  if (getpid() != owner) _exit(128 + signal);  // a forked child, to whom the files do not belong
  for (int seen = deferred_signal; seen != not_deferred;) {
    if (deferred_signal.compare_exchange_weak(seen, signal)) return;
  }
  remove_doomed_paths();
  const std::string_view message = silent ? "" : farewell(signal);
  [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  _exit(128 + signal);
}

void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigfillset(&action.sa_mask);
  sigaction(signal, &action, nullptr);
}

bool is_ignored(int signal) {
  struct sigaction action {};
  sigaction(signal, nullptr, &action);
  return action.sa_handler == SIG_IGN;
}

}  // namespace

void install_signal_handlers() {
  owner = getpid();
  handle(SIGUSR1, request_suspension);
  handle(SIGINT, end_process);
  handle(SIGTERM, end_process);
  for (const int signal : {SIGHUP, SIGPIPE}) {
    if (!is_ignored(signal)) handle(signal, end_process);  // as under nohup
  }
  handle(SIGXFSZ, SIG_IGN);  // a limit on file sizes then fails a write, as a full disk does
}

bool suspension_requested() { return suspension.load(std::memory_order_relaxed); }

void remove_doomed_paths() {
  for (std::size_t slot = doomed_paths.size(); slot-- > 0;) {
    if (const RemovedOnSignal* doomed = doomed_paths[slot].exchange(nullptr)) doomed->remove();
  }
}

void end_silently_on_signals() { silent = true; }

EndDeferred::EndDeferred() { deferred_signal = 0; }

EndDeferred::~EndDeferred() {
  if (const int signal = deferred_signal.exchange(not_deferred); signal > 0) end_process(signal);
}

RemovedOnSignal::RemovedOnSignal(std::filesystem::path path, std::filesystem::path marker)
    : path_(std::move(path)), marker_(std::move(marker)) {
  slot_ = doomed_paths.size();
  while (slot_ > 0 && doomed_paths.at(slot_ - 1) == nullptr) --slot_;
  if (slot_ == doomed_paths.size()) throw std::length_error(path_.string() + ": too many temporary files");
  doomed_paths.at(slot_) = this;
}

void RemovedOnSignal::remove() const {
  if (unlink(path_.c_str()) == 0) return;
  const bool had_marker = unlink(marker_.c_str()) == 0;
  if (rmdir(path_.c_str()) != 0 && had_marker) close(creat(marker_.c_str(), 0666));
}

RemovedOnSignal::~RemovedOnSignal() { doomed_paths[slot_] = nullptr; }

}  // namespace dhom::detail
#endif
