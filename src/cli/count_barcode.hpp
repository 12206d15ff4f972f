#pragma once

#include "cli/arguments.hpp"
#include "support/error.hpp"

namespace dhom::detail::cli {

/// `count persist`, which is given the words of the planned `persist`.
ExitStatus count_barcode(const Invocation& invocation);

}  // namespace dhom::detail::cli
