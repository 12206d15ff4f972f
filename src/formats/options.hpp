#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/distances/filtration_input.hpp"

namespace dhom::detail {

/// The options of reading by their names, as the command line has them less the dashes. A flag is "true" or "false".

/// Those that are set.
std::vector<std::pair<std::string, std::string>> given_options(const FiltrationOptions& options);
void set_option(FiltrationOptions& options, std::string_view name, const std::string& value);

}  // namespace dhom::detail
