#pragma once

namespace dhom::detail::system {

/// The cores that this process may keep busy: on Linux, what its affinity mask and its cgroup allow. At least 1.
unsigned usable_cores();

/// The CPU time of the calling thread.
double thread_cpu_seconds();

}  // namespace dhom::detail::system
