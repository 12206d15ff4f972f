#pragma once

#include "cli/show_options.hpp"
#include "store/hdf5.hpp"

namespace dhom::detail::cli {

/// Whether `local`, `group` or `map` wrote it.
bool is_topology_result(const hdf5::Group& file);
void show_topology(const hdf5::Group& file, const ShowOptions& options);

}  // namespace dhom::detail::cli
