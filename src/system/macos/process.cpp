#ifdef __APPLE__
#include "system/process.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/sysctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <string>
#include <thread>

#include "system/cores.hpp"
#include "system/locks.hpp"
#include "system/posix/dialect.hpp"

namespace dhom::detail::system {

unsigned usable_cores() { return std::max(1U, std::thread::hardware_concurrency()); }

ProcessFacts facts_of_process(std::int64_t process) {
  std::array<int, 4> question = {CTL_KERN, KERN_PROC, KERN_PROC_PID, static_cast<int>(process)};
  kinfo_proc facts{};
  std::size_t size = sizeof facts;
  if (sysctl(question.data(), 4, &facts, &size, nullptr, 0) != 0 || size == 0 || facts.kp_proc.p_stat == SZOMB)
    return {};
  const timeval start = facts.kp_proc.p_starttime;
  return {facts.kp_eproc.e_ppid, static_cast<std::uint64_t>(start.tv_sec * 1'000'000 + start.tv_usec)};
}

bool reports_to_terminal(std::int64_t /*process*/) { return false; }

bool try_to_lock(int descriptor) { return flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK; }

int open_nameless_file(std::string& name) {
  const char* const folder = std::getenv("TMPDIR");
  name = std::string(folder != nullptr ? folder : "/tmp") + "/dhom-XXXXXX";
  const int descriptor = mkstemp(name.data());
  if (descriptor < 0) return -1;
  unlink(name.c_str());
  fcntl(descriptor, F_SETFD, FD_CLOEXEC);
  name = "/dev/fd/" + std::to_string(descriptor);
  return descriptor;
}

/// A child ends when it finds its socket closed, or by its timer.
void end_with_parent() {}

bool close_all_from(int /*first*/) { return false; }

}  // namespace dhom::detail::system
#endif
