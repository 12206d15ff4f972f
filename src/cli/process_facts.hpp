#pragma once

#include "system/process.hpp"

namespace dhom::detail::cli {

using system::facts_of_process;

}  // namespace dhom::detail::cli
