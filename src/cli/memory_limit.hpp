#pragma once

#include <cstdint>
#include <optional>

#include "cluster/cluster.hpp"

namespace dhom::detail::cli {

/// Sets this rank's limit: the one that the user chose (0 for none), or else its share of what SLURM or the cgroup
/// allows the host's ranks.
void limit_memory(Cluster& cluster, std::optional<std::uint64_t> chosen);

}  // namespace dhom::detail::cli
