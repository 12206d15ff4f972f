#include "cli/job_lock.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <ctime>
#include <sstream>

#include "cli/log.hpp"
#include "support/error.hpp"
#include "support/meter.hpp"
#include "system/files.hpp"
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
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return std::nullopt;
  std::array<char, 512> text{};
  const ssize_t length = read(file, text.data(), text.size());
  close(file);
  return length < 0 ? std::nullopt : std::optional(std::string(text.data(), static_cast<std::size_t>(length)));
}

double age_in_seconds(const std::filesystem::path& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 ? std::difftime(std::time(nullptr), status.st_mtime) : 0;
}

}  // namespace

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

JobLock::JobLock(std::filesystem::path path, std::string shown_as)
    : path_(std::move(path)),
      shown_as_(std::move(shown_as)),
      name_(fmt::format("{} {} {} ", host_name(), getpid(), system::facts_of_process(getpid()).start)) {
  for (const double deadline = meter::wall_seconds() + patience_seconds; !try_to_take(); usleep(20'000)) {
    removal_.reset();
    file_.reset();
    if (meter::wall_seconds() > deadline) refuse(LockHolder(signature_in(path_).value_or("")).host);
  }
  if (!removal_) removal_.emplace(path_);
  sigset_t all{};
  sigset_t before{};
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);  // signals are for the main thread
  try {
    heart_ = std::thread([this] { keep_signing(); });
  } catch (const std::system_error& error) {
    log::debug("{}: its lock will not be renewed: {}", shown_as_, error.what());
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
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
  unlink(path_.c_str());
}

// Exclusive creation is atomic across hosts even where locks are not.
bool JobLock::try_to_create() {
  const EndDeferred deferred;
  const int created = open(path_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (created < 0) return false;
  close(created);
  removal_.emplace(path_);
  return true;
}

bool JobLock::try_to_take() {
  const bool is_new = try_to_create();
  file_.emplace(path_, O_RDWR | O_CREAT | O_NOFOLLOW, shown_as_);
  // The last holder may have removed the file after we had opened it.
  if (!system::try_to_lock(file_->number()) || !file_->is_at(path_)) return false;
  const std::string signature = is_new ? "" : signature_in(path_).value_or("");
  const LockHolder holder(signature);
  if (holder.host == host_name()) {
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
  if (!is_new && holder.host != host_name()) outwait(signature_in(path_).value_or(""), 0.2);
  const std::string standing = signature_in(path_).value_or("");
  if (!standing.empty() && !standing.starts_with(name_)) refuse(LockHolder(standing).host);
  return true;
}

void JobLock::outwait(const std::string& signature, double seconds) const {
  for (const double end = meter::wall_seconds() + seconds; meter::wall_seconds() < end; usleep(50'000)) {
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
  const std::string signature = fmt::format("{:<319}\n", name_ + std::to_string(++beat_));
  [[maybe_unused]] const ssize_t written = pwrite(file_->number(), signature.data(), signature.size(), 0);
}

void JobLock::keep_signing() {
  std::unique_lock guard(mutex_);
  while (!released_.wait_for(guard, std::chrono::seconds(1), [this] { return is_released_; })) {
    if (const std::string signature = signature_in(path_).value_or("");
        !signature.empty() && !signature.starts_with(name_)) {
      std::fprintf(stderr, "dhom-mpi: %s: another job has taken it over, so this one ends\n", shown_as_.c_str());
      _exit(static_cast<int>(ExitStatus::failure));  // the files are no longer ours to remove
    }
    sign();
    system::sync_file(file_->number());
  }
}

}  // namespace dhom::detail::cli
