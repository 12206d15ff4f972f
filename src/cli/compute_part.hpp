#pragma once

#include <string>

#include "formats/input.hpp"
#include "topology/cone.hpp"

namespace dhom::detail::cli {

/// The graph of the file `path`, as a part of `whole`: vertices are matched by label. Refuses one that is no subgraph.
/// Doubts about its reading are logged, and added to `warnings`.
GraphPart read_part(const std::string& path, const ReadOptions& options, const Graph& whole, const Labels& labels,
                    std::vector<std::string>& warnings);

}  // namespace dhom::detail::cli
