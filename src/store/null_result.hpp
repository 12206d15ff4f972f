#pragma once

#include <array>
#include <optional>
#include <string>
#include <utility>

#include "store/hdf5.hpp"
#include "topology/null.hpp"

/// The group /null of a result.
namespace dhom::detail {

/// Under their names in a result file and in JSON.
inline constexpr std::array<std::pair<const char*, Statistic NullSummary::*>, 4> null_summary_parts = {
    {{"mean", &NullSummary::mean},
     {"deviation", &NullSummary::deviation},
     {"p", &NullSummary::p},
     {"p_below", &NullSummary::p_below}}};

/// `statistic` says what was measured, as in "the Betti number".
void write_null(hdf5::Group& root, const NullSummary& summary, const std::string& statistic);
std::optional<NullSummary> read_null(const hdf5::Group& root);

}  // namespace dhom::detail
