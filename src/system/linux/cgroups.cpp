#include "system/linux/cgroups.hpp"

#include <algorithm>
#include <cstdint>
#include <fstream>

namespace dhom::detail::system {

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

}  // namespace dhom::detail::system
