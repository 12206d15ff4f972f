#include "cli/commands.hpp"

namespace dhom::detail::cli {

ExitStatus run_group(const Invocation& /*invocation*/) { fail(ExitStatus::bad_input, "group is not built yet"); }

}  // namespace dhom::detail::cli
