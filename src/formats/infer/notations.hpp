#pragma once

#include <span>
#include <vector>

#include "formats/parse/table.hpp"

namespace dhom::detail::formats {

/// The notation that fits the sample's values in these columns. Refuses dates that may be read in two ways.
Notation notation_of(const Table& table, std::span<const Row> rows, const std::vector<std::size_t>& columns,
                     Account& account);

}  // namespace dhom::detail::formats
