#include "cli/commands.hpp"

namespace dhom::detail::cli {

ExitStatus run_local(const Invocation& /*invocation*/) { fail(ExitStatus::bad_input, "local is not built yet"); }

}  // namespace dhom::detail::cli
