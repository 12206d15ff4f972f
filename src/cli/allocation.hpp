#pragma once

#include "support/context.hpp"

namespace dhom::detail::cli {

/// Makes operator new on this thread report to the context's account, or to none. The main thread calls it first.
void charge_allocations_to(Context* context);

}  // namespace dhom::detail::cli
