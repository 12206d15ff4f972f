#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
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

/// The tightest of their limits on memory.
std::optional<std::uint64_t> memory_limit_of(const std::vector<Cgroup>& groups);
/// The least that any of them has left under its limit, or `otherwise` if that is less.
std::uint64_t memory_left_in(const std::vector<Cgroup>& groups, std::uint64_t otherwise);

}  // namespace dhom::detail::system
