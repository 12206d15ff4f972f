#pragma once

#include <deque>
#include <string>

#include "formats/number_table.hpp"

namespace dhom::detail::formats {

/// Formats that say what their numbers are: points in XYZ, OFF and PLY, and PHYLIP's distances. XYZ and PHYLIP may
/// hold one table after another. False if the file is of none of these.
bool read_stated_tables(const std::string& path, const ReadOptions& options, std::deque<NumberTable>& tables);

}  // namespace dhom::detail::formats
