#pragma once

#include <optional>
#include <string>

#include "store/hdf5.hpp"
#include "topology/null.hpp"

/// The group /null of a result.
namespace dhom::detail {

/// `statistic` says what was measured, as in "the Betti number".
void write_null(hdf5::Group& root, const NullSummary& summary, const std::string& statistic);
std::optional<NullSummary> read_null(const hdf5::Group& root);

}  // namespace dhom::detail
