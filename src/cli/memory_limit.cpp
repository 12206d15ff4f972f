#include "cli/memory_limit.hpp"

#include <algorithm>
#include <cstdlib>
#include <string_view>

#include "cli/log.hpp"
#include "support/memory.hpp"
#include "system/memory.hpp"

namespace dhom::detail::cli {
namespace {

/// 0 if it is not set.
std::uint64_t variable(const char* name) {
  const char* text = std::getenv(name);
  return text == nullptr ? 0 : std::strtoull(text, nullptr, 10);
}

std::uint64_t slurm_share(std::uint64_t ranks) {
  constexpr std::uint64_t megabyte = 1 << 20;
  const std::uint64_t per_cpu = variable("SLURM_MEM_PER_CPU") * megabyte;
  // A job sets only one of the two. The other is inherited, most often from an allocation of whole nodes.
  if (per_cpu == 0) return variable("SLURM_MEM_PER_NODE") * megabyte / ranks;
  if (const std::uint64_t cpus = variable("SLURM_CPUS_ON_NODE")) return per_cpu * cpus / ranks;
  return per_cpu * std::max<std::uint64_t>(variable("SLURM_CPUS_PER_TASK"), 1);
}

}  // namespace

void limit_memory(Cluster& cluster, std::optional<std::uint64_t> chosen) {
  MemoryAccount& account = cluster.context().memory;
  if (chosen) return account.set_limit(*chosen, "--memory-limit");
  const auto ranks = static_cast<std::uint64_t>(cluster.host().size);
  std::uint64_t share = slurm_share(ranks);
  std::string_view origin = "a rank's share of the SLURM allocation";
  if (const std::uint64_t total = system::allowed_bytes()) {
    // Libraries count in the resident size of every rank, but only once against a cgroup.
    const std::uint64_t from_cgroup = (total + system::resident_library_bytes() * (ranks - 1)) / ranks;
    if (share == 0 || from_cgroup < share) {
      share = from_cgroup;
      origin = "a rank's share of the cgroup's limit";
    }
  }
  if (share == 0) return;
  log::debug("memory limit: {}, {}", memory::in_words(share), origin);
  account.set_limit(share, origin);
}

}  // namespace dhom::detail::cli
