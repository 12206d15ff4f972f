#ifdef __linux__
#include "system/cores.hpp"

#include <sched.h>

#include <array>
#include <thread>

#include "system/linux/cgroups.hpp"

namespace dhom::detail::system {

unsigned usable_cores() {
  std::array<cpu_set_t, 8> mask{};  // one set has room for only 1,024
  const unsigned allowed = sched_getaffinity(0, sizeof mask, mask.data()) == 0
                               ? static_cast<unsigned>(CPU_COUNT_S(sizeof mask, mask.data()))
                               : std::thread::hardware_concurrency();
  return allowed <= 1 ? 1 : cores_within_quota(cgroups_of("cpu"), allowed);
}

}  // namespace dhom::detail::system
#endif
