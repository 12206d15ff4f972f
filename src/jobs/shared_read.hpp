#pragma once

#include <optional>
#include <string>

#include "cluster/cluster.hpp"
#include "formats/input.hpp"

namespace dhom::detail {

/// Reads a large plain edge list of integers with all ranks and their threads, each parsing a slice of the file. Every
/// rank gets the graph that `open_graphs` would give; only rank 0 gets the labels and `how_read`. For any other input,
/// or for a single worker, every rank gets nothing, and the caller turns to `open_graphs`. Collective.
std::optional<InputGraph> read_on_all_ranks(Cluster& cluster, const std::string& path, const ReadOptions& options);

}  // namespace dhom::detail
