#pragma once

#include <cstdint>

namespace dhom::detail::system {

std::int64_t process_id();

/// Of a process on this host. All zero if it has ended.
struct ProcessFacts {
  std::int64_t parent = 0;
  /// In the system's own unit. It tells a process from a later one with its number.
  std::uint64_t start = 0;
};
ProcessFacts facts_of_process(std::int64_t process);

/// Whether that process has a terminal for its standard error. False if the system does not tell.
bool reports_to_terminal(std::int64_t process);

}  // namespace dhom::detail::system
