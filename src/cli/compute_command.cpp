#include "cli/commands.hpp"

namespace dhom::cli {

ExitStatus run_compute(const Invocation& invocation) {
  Arguments arguments("", "Compute the discrete homology of graphs.");
  if (!arguments.parse(invocation)) return ExitStatus::done;
  fail(ExitStatus::bad_input, "no graph was given");
}

}  // namespace dhom::cli
