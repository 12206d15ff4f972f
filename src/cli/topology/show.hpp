#pragma once

#include <string>

#include "cli/show_options.hpp"
#include "store/hdf5.hpp"

namespace dhom::detail::cli {

/// Whether `local`, `group` or `map` wrote it.
bool is_topology_result(const hdf5::Group& file);
void show_topology(const hdf5::Group& file, const ShowOptions& options);
/// For `verify`, which has no check for such a result. Any other passes.
void refuse_unverifiable(const hdf5::Group& file, const std::string& path);

}  // namespace dhom::detail::cli
