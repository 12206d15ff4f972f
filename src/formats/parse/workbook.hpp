#pragma once

#include "formats/parse/grid.hpp"

namespace dhom::detail::formats {

/// The sheet of an .xlsx workbook that --dataset names, or the only one that may hold a graph.
Grid sheet_of(Source& source);

}  // namespace dhom::detail::formats
