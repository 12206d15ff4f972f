#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace dhom::detail::system {

struct Cgroup {
  std::filesystem::path folder;
  bool is_version_2;
};

/// The groups whose `controller` can limit this process: its own, and all above them.
std::vector<Cgroup> cgroups_of(const std::string& controller,
                               const std::filesystem::path& membership = "/proc/self/cgroup",
                               const std::filesystem::path& mount = "/sys/fs/cgroup");

/// The tightest quota of those groups, in cores and rounded up, or `otherwise` if that is less.
unsigned cores_within_quota(const std::vector<Cgroup>& groups, unsigned otherwise);

}  // namespace dhom::detail::system
