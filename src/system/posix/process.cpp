#ifndef _WIN32
#include "system/process.hpp"

#include <unistd.h>

#include <ctime>

#include "system/cores.hpp"

namespace dhom::detail::system {

std::int64_t process_id() { return getpid(); }

double thread_cpu_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
}

}  // namespace dhom::detail::system
#endif
