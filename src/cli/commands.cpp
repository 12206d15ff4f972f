#include "cli/commands.hpp"

#include <array>

namespace dhom::cli {

std::span<const Command> commands() {
  static constexpr std::array all = {
      Command{"", "Compute the discrete homology of graphs", run_compute},
  };
  return all;
}

}  // namespace dhom::cli
