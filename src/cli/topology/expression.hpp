#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "formats/input.hpp"
#include "support/context.hpp"

namespace dhom::detail::cli {

/// What `generate` is asked for.
struct GraphDescription {
  std::vector<std::string> words;  ///< one expression in prefix notation
  std::string output = "-";
  std::uint64_t seed = 1;
  /// Whether labels say what the vertices are. By default they do if a word is other than those for numbered graphs.
  std::optional<bool> keeps_labels;
  ReadOptions read;
};

struct DescribedGraph {
  Graph graph;
  Labels labels{};
};

DescribedGraph build_described(Context& context, const GraphDescription& description);

}  // namespace dhom::detail::cli
