#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "graph/chains.hpp"
#include "graph/labels.hpp"

namespace dhom::detail::cli {

struct ShowOptions {
  std::string result;
  std::optional<std::uint64_t> cycle;
  std::string degree;
  std::string dot;
  std::string graphml;
  std::string plot;
  bool cocycles = false;
  bool json = false;
  bool all = false;  ///< an export has every cycle

  [[nodiscard]] bool exports() const { return !dot.empty() || !graphml.empty(); }
  [[nodiscard]] bool needs_cycles() const { return exports() || cycle || !degree.empty() || cocycles || all; }
};

struct NamedCycle {
  std::string title;
  const Chain* chain;
  unsigned degree = 1;  ///< up to 2, it makes no difference
};

/// Writes the union of the cycles' subgraphs to the files that the options name. Each vertex and edge says which
/// cycles it is in.
void export_cycles(const std::vector<NamedCycle>& cycles, const Labels& labels, const ShowOptions& options);
/// Writes the cycle's subgraph to the files that the options name.
void export_cycle(const Chain& cycle, const Labels& labels, const std::string& title, const ShowOptions& options,
                  unsigned degree = 1);

}  // namespace dhom::detail::cli
