#include "cli/job_lock.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <sstream>

#include "cli/log.hpp"
#include "support/error.hpp"
#include "support/meter.hpp"
#include "system/files.hpp"
#include "system/job_host.hpp"
#include "system/locks.hpp"
#include "system/process.hpp"

namespace dhom::detail::cli {
namespace {

constexpr double silent_seconds_of_a_dead_job = 30;
/// Two beats, which also covers a file whose age is wrong because the hosts' clocks differ.
constexpr double shortest_watch_seconds = 2.5;
/// The ranks of a job whose launcher was killed live on for about a second.
constexpr double patience_seconds = 2;

struct LockHolder {
  explicit LockHolder(const std::string& signature) { std::istringstream(signature) >> host >> process >> start; }

  std::string host;
  std::int64_t process = 0;
  std::uint64_t start = 0;
};

/// Opens the file anew, since only that makes a network file system look again. Nothing if it cannot be read.
std::optional<std::string> signature_in(const std::filesystem::path& path) {
  const int file = system::open_file(path, Opening::read);
  if (file < 0) return std::nullopt;
  std::array<char, 512> text{};
  const std::int64_t length = system::read_some(file, text);
  system::close_file(file);
  return length < 0 ? std::nullopt : std::optional(std::string(text.data(), static_cast<std::size_t>(length)));
}

double age_in_seconds(const std::filesystem::path& path) {
  std::error_code missing;
  const auto written = std::filesystem::last_write_time(path, missing);
  return missing ? 0 : std::chrono::duration<double>(decltype(written)::clock::now() - written).count();
}

void pause_for(int milliseconds) { std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds)); }

}  // namespace

JobLock::JobLock(std::filesystem::path path, std::string shown_as)
    : path_(std::move(path)),
      shown_as_(std::move(shown_as)),
      name_(fmt::format("{} {} {} ", system::host_name(), system::process_id(),
                        system::facts_of_process(system::process_id()).start)) {
  for (const double deadline = meter::wall_seconds() + patience_seconds; !try_to_take(); pause_for(20)) {
    removal_.reset();
    file_.reset();
    if (meter::wall_seconds() > deadline) refuse(LockHolder(signature_in(path_).value_or("")).host);
  }
  if (!removal_) removal_.emplace(path_);
  try {
    // Signals are for the main thread.
    system::with_signals_blocked([this] { heart_ = std::thread([this] { keep_signing(); }); });
  } catch (const std::system_error& error) {
    log::debug("{}: its lock will not be renewed: {}", shown_as_, error.what());
  }
}

JobLock::~JobLock() {
  {
    const std::scoped_lock guard(mutex_);
    is_released_ = true;
  }
  released_.notify_one();
  if (heart_.joinable()) heart_.join();
  const EndDeferred deferred;
  removal_.reset();
  system::remove_file(path_);
}

// Exclusive creation is atomic across hosts even where locks are not.
bool JobLock::try_to_create() {
  const EndDeferred deferred;
  if (!system::create_new_file(path_)) return false;
  removal_.emplace(path_);
  return true;
}

bool JobLock::try_to_take() {
  const bool is_new = try_to_create();
  file_.emplace(path_, Opening::own, shown_as_);
  // The last holder may have removed the file after we had opened it.
  if (!system::try_to_lock(file_->number()) || !file_->is_at(path_)) return false;
  const std::string signature = is_new ? "" : signature_in(path_).value_or("");
  const LockHolder holder(signature);
  if (holder.host == system::host_name()) {
    if (holder.start != 0 && system::facts_of_process(holder.process).start == holder.start) return false;
  } else if (!signature.empty()) {
    log::info("{}: a job on {} held it; waiting to see whether that job is alive", shown_as_, holder.host);
    outwait(signature, std::clamp(silent_seconds_of_a_dead_job - age_in_seconds(path_), shortest_watch_seconds,
                                  silent_seconds_of_a_dead_job));
  } else if (!is_new) {
    outwait(signature, 0.5);  // its maker may be about to sign it
  }
  if (!file_->is_at(path_)) return false;
  sign();
  // Of two jobs that take over together, the later signature stands.
  if (!is_new && holder.host != system::host_name()) outwait(signature_in(path_).value_or(""), 0.2);
  const std::string standing = signature_in(path_).value_or("");
  if (!standing.empty() && !standing.starts_with(name_)) refuse(LockHolder(standing).host);
  return true;
}

void JobLock::outwait(const std::string& signature, double seconds) const {
  for (const double end = meter::wall_seconds() + seconds; meter::wall_seconds() < end; pause_for(50)) {
    const std::optional<std::string> now = signature_in(path_);
    if (!now) return;
    if (*now != signature) refuse(LockHolder(*now).host);
  }
}

void JobLock::refuse(const std::string& holder) const {
  fail(ExitStatus::bad_input, "{}: in use by another job{}, which holds its lock; wait for it, or choose another path",
       shown_as_, holder.empty() ? "" : " on " + holder);
}

/// A full disk is left for a file that matters more to report.
void JobLock::sign() {
  system::overwrite_start(file_->number(), fmt::format("{:<319}\n", name_ + std::to_string(++beat_)));
}

void JobLock::keep_signing() {
  std::unique_lock guard(mutex_);
  while (!released_.wait_for(guard, std::chrono::seconds(1), [this] { return is_released_; })) {
    if (const std::string signature = signature_in(path_).value_or("");
        !signature.empty() && !signature.starts_with(name_)) {
      std::fprintf(stderr, "dhom-mpi: %s: another job has taken it over, so this one ends\n", shown_as_.c_str());
      std::_Exit(static_cast<int>(ExitStatus::failure));  // the files are no longer ours to remove
    }
    sign();
    system::sync_file(file_->number());
  }
}

}  // namespace dhom::detail::cli
