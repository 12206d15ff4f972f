#pragma once

#include "cli/arguments.hpp"
#include "formats/input.hpp"

namespace dhom::cli {

/// The options of every command that reads a graph.
void add_read_options(Arguments& arguments, ReadOptions& options);

}  // namespace dhom::cli
