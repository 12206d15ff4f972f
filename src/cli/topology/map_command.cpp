#include "cli/commands.hpp"

namespace dhom::detail::cli {

ExitStatus run_map(const Invocation& /*invocation*/) { fail(ExitStatus::bad_input, "map is not built yet"); }

}  // namespace dhom::detail::cli
