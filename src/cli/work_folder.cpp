#include "cli/work_folder.hpp"

#include <cerrno>
#include <chrono>
#include <cstring>
#include <random>
#include <thread>

#include "cli/log.hpp"
#include "store/journal.hpp"
#include "store/work_files.hpp"
#include "system/job_host.hpp"

namespace dhom::detail::cli {
namespace {

namespace fs = std::filesystem;

constexpr const char* lock_name = "dhom-lock";
/// Tells a later run, which finds the folder there, that it was not the user who made it.
constexpr const char* marker_name = "dhom-made-this-folder";
constexpr std::string_view probe_prefix = "dhom-probe-";

bool is_saved_state(std::string_view name) { return name == manifest_file_name || name == Journal::saved_name; }
bool is_scratch(std::string_view name) { return name == Journal::pending_name || name.starts_with(probe_prefix); }
bool is_for_resuming(std::string_view name) { return is_checkpoint_file(name) || name == Journal::saved_name; }
bool is_work(std::string_view name) { return is_work_file(name) || name == Journal::saved_name; }

/// A network file system may take a moment to show a new file.
bool appears(const fs::path& path) {
  for (int attempt = 0; attempt < 30; ++attempt) {
    std::error_code missing;
    const fs::directory_iterator refresh(path.parent_path(), missing);  // NFS then drops what it had cached
    if (fs::exists(path, missing)) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
  return false;
}

}  // namespace

WorkFolder::WorkFolder(fs::path path) : path_(std::move(path)) {
  std::optional<EndDeferred> deferred(std::in_place);
  std::error_code error;
  const bool is_new = fs::create_directory(path_, error);
  if (error) fail(ExitStatus::failure, "{}: cannot make the work folder: {}", path_.string(), error.message());
  try {
    if (is_new) FileDescriptor(path_ / marker_name, Opening::replace, path_.string()).truncate();
    if (is_new || fs::exists(path_ / marker_name, error)) folder_removal_.emplace(path_, path_ / marker_name);
    deferred.reset();
    lock_.emplace(path_ / lock_name, "the work folder " + path_.string());
  } catch (const Error& refusal) {
    if (is_new && refusal.status() == ExitStatus::failure) {
      remove_files({path_ / marker_name});
      fs::remove(path_, error);
    }
    throw;
  }
  held_earlier_work_ = !list_files(path_, is_work).empty();
}

void WorkFolder::finish(bool keep_blocks) {
  remove_files(list_files(path_, keep_blocks ? is_for_resuming : is_work));
  held_earlier_work_ = keep_blocks;
}

WorkFolder::~WorkFolder() {
  try {
    remove_files(list_files(path_, is_scratch));
    if (!held_earlier_work_ && list_files(path_, is_saved_state).empty()) remove_files(list_files(path_, is_work));
  } catch (const std::exception& error) {
    log::debug("the work folder was not cleaned: {}", error.what());
  }
  lock_.reset();  // NFS keeps a removed file, under another name, for as long as it is open
  if (folder_removal_) folder_removal_->remove();
}

void check_shared(Cluster& cluster, const fs::path& folder) {
  if (cluster.is_alone()) return;
  std::string probe;
  std::optional<RemovedOnSignal> removal;
  if (cluster.is_root()) {
    std::random_device entropy;
    probe = fmt::format("{}{:x}{:x}", probe_prefix, entropy(), entropy());
    removal.emplace(folder / probe);
    FileDescriptor(folder / probe, Opening::replace, folder.string()).truncate();
  }
  cluster.broadcast(probe);
  if (!appears(folder / probe)) {
    fail(ExitStatus::failure,
         "{}: rank {} on {} cannot see the work folder; choose a --work-dir on a file system that all hosts share",
         folder.string(), cluster.rank(), system::host_name());
  }
  if (!system::may_write(folder)) {
    const std::string cause = std::strerror(errno);
    fail(ExitStatus::failure, "{}: rank {} on {} cannot write in the work folder: {}", folder.string(), cluster.rank(),
         system::host_name(), cause);
  }
  cluster.barrier();
  if (removal) removal->remove();
}

void refuse_inside(const fs::path& folder, const fs::path& file) {
  std::error_code missing;
  const fs::path place = fs::weakly_canonical(fs::absolute(file), missing);
  if (!place.empty() && place / "" == fs::weakly_canonical(fs::absolute(folder), missing) / "") {
    fail(ExitStatus::bad_input, "{}: given both as a file and as the work folder", file.string());
  }
  const std::string name = place.filename();
  const bool is_ours = is_work(name) || is_scratch(name) || name == lock_name || name == marker_name;
  if (is_ours && fs::equivalent(place.parent_path(), folder, missing)) {
    fail(ExitStatus::bad_input, "{}: the work folder needs that name for a file of its own", file.string());
  }
}

}  // namespace dhom::detail::cli
