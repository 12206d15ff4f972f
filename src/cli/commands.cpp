#include "cli/commands.hpp"

#include <array>

namespace dhom::cli {

std::span<const Command> commands() {
  static constexpr std::array all = {
      Command{"", "Compute the discrete homology of graphs", run_compute},
      Command{"convert", "Write a graph in another format", run_convert},
      Command{"shapes", "Derive the basic shapes, or test a list for universality", run_shapes},
  };
  return all;
}

}  // namespace dhom::cli
