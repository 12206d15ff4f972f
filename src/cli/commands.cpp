#include "cli/commands.hpp"

#include <array>

namespace dhom::detail::cli {

std::span<const Command> commands() {
  static constexpr std::array all = {
      Command{"", "Compute the discrete homology of graphs", run_compute},
      Command{"persist", "Compute the barcode of a weighted graph, distances, points or series", run_persist},
      Command{"local", "Give each vertex its local homology", run_local},
      Command{"group", "Present the fundamental group of a graph", run_group},
      Command{"map", "Compute what a map of graphs does to homology", run_map},
      Command{"inspect", "Show how a file is read, and the options that pin that", run_inspect},
      Command{"count", "Count a graph's cells, and estimate the memory and ranks that it needs", run_count},
      Command{"generate", "Write a graph of a named family", run_generate},
      Command{"merge", "Join result files into one table", run_merge},
      Command{"convert", "Write a graph in another format", run_convert},
      Command{"shapes", "Derive the basic shapes, or test a list for universality", run_shapes},
      Command{"show", "Print a result and its cycles, or export one cycle", run_show},
      Command{"verify", "Check the cycles of a result exactly", run_verify},
      Command{"experiment", "Time both methods on random graphs, as the paper does", run_experiment},
  };
  return all;
}

}  // namespace dhom::detail::cli
