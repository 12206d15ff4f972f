#include "cli/commands.hpp"

namespace dhom::detail::cli {

ExitStatus run_inspect(const Invocation& /*invocation*/) { fail(ExitStatus::bad_input, "inspect is not built yet"); }

}  // namespace dhom::detail::cli
