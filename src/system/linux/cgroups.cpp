#ifdef __linux__
#include "system/linux/cgroups.hpp"

#include <algorithm>
#include <cstdint>
#include <fstream>

namespace dhom::detail::system {
namespace {

std::optional<std::uint64_t> own_memory_limit(const Cgroup& group) {
  constexpr std::uint64_t unlimited = std::uint64_t{1} << 62;  // version 1 says so with a larger number
  std::ifstream file(group.folder / (group.is_version_2 ? "memory.max" : "memory.limit_in_bytes"));
  std::uint64_t bytes = 0;
  return file >> bytes && bytes < unlimited ? std::optional(bytes) : std::nullopt;
}

/// Without the files' pages, which the kernel can drop.
std::uint64_t memory_held_by(const Cgroup& group) {
  std::ifstream figures(group.folder / "memory.stat");
  std::string name;
  for (std::uint64_t bytes = 0; figures >> name >> bytes;) {
    if (name == (group.is_version_2 ? "anon" : "total_rss")) return bytes;
  }
  return 0;
}

}  // namespace

std::vector<Cgroup> cgroups_of(const std::string& controller, const std::filesystem::path& membership,
                               const std::filesystem::path& mount) {
  std::vector<Cgroup> groups;
  std::ifstream lines(membership);
  for (std::string id, controllers, group;
       std::getline(lines, id, ':') && std::getline(lines, controllers, ':') && std::getline(lines, group);) {
    const bool is_version_2 = controllers.empty();
    if (!is_version_2 && ("," + controllers + ",").find("," + controller + ",") == std::string::npos) continue;
    for (auto inner = std::filesystem::path(group).relative_path();; inner = inner.parent_path()) {
      groups.push_back({is_version_2 ? mount / inner : mount / controller / inner, is_version_2});
      if (inner.empty()) break;
    }
  }
  return groups;
}

unsigned cores_within_quota(const std::vector<Cgroup>& groups, unsigned otherwise) {
  std::int64_t cores = otherwise;
  for (const auto& [folder, is_version_2] : groups) {
    std::int64_t quota = 0;
    std::int64_t period = 0;
    if (is_version_2) {
      std::ifstream(folder / "cpu.max") >> quota >> period;
    } else {
      std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
      std::ifstream(folder / "cpu.cfs_period_us") >> period;
    }
    if (quota > 0 && period > 0) cores = std::min(cores, (quota + period - 1) / period);
  }
  return static_cast<unsigned>(cores);
}

std::optional<std::uint64_t> memory_limit_of(const std::vector<Cgroup>& groups) {
  std::optional<std::uint64_t> tightest;
  for (const Cgroup& group : groups) {
    if (const auto limit = own_memory_limit(group)) tightest = std::min(*limit, tightest.value_or(*limit));
  }
  return tightest;
}

std::uint64_t memory_left_in(const std::vector<Cgroup>& groups, std::uint64_t otherwise) {
  for (const Cgroup& group : groups) {
    if (const auto limit = own_memory_limit(group))
      otherwise = std::min(otherwise, *limit - std::min(*limit, memory_held_by(group)));
  }
  return otherwise;
}

}  // namespace dhom::detail::system
#endif
