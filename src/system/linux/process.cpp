#ifdef __linux__
#include "system/process.hpp"

#include <fcntl.h>
#include <signal.h>  // NOLINT(modernize-deprecated-headers): for what POSIX adds
#include <sys/file.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

#include "system/locks.hpp"
#include "system/posix/dialect.hpp"

namespace dhom::detail::system {

ProcessFacts facts_of_process(std::int64_t process) {
  std::string line;
  std::getline(std::ifstream("/proc/" + std::to_string(process) + "/stat"), line);
  std::istringstream fields(line.substr(line.rfind(')') + 1));
  std::string field;
  ProcessFacts facts;
  if (!(fields >> field) || field == "Z" || field == "X") return facts;
  fields >> facts.parent;
  for (int number = 5; number < 22; ++number) fields >> field;
  fields >> facts.start;
  return facts;
}

bool reports_to_terminal(std::int64_t process) {
  std::error_code unknown;
  const std::string target = std::filesystem::read_symlink("/proc/" + std::to_string(process) + "/fd/2", unknown);
  return target.starts_with("/dev/pts/") || target.starts_with("/dev/tty");
}

bool try_to_lock(int descriptor) {
  // Earlier releases hold flock. It is only tried, since on some file systems it would clash with our own fcntl lock.
  if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) return false;
  flock(descriptor, LOCK_UN);
  constexpr int lock_for_descriptor = 37;  // F_OFD_SETLK, which older headers lack
  struct flock whole {};
  whole.l_type = F_WRLCK;
  return fcntl(descriptor, lock_for_descriptor, &whole) == 0 || (errno != EAGAIN && errno != EACCES);
}

int open_nameless_file(std::string& name) {
  // By its number, since the C library has the call only from version 2.27.
  const auto descriptor = static_cast<int>(syscall(SYS_memfd_create, "dhom", 1 /* MFD_CLOEXEC */));
  name = "/proc/self/fd/" + std::to_string(descriptor);
  return descriptor;
}

void end_with_parent() { prctl(PR_SET_PDEATHSIG, SIGKILL); }

bool close_all_from([[maybe_unused]] int first) {
#ifdef SYS_close_range
  return syscall(SYS_close_range, first, ~0U, 0) == 0;
#else
  return false;
#endif
}

}  // namespace dhom::detail::system
#endif
