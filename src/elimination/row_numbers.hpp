#pragma once

#include "algebra/packed_columns.hpp"
#include "support/index.hpp"

/// A row of an elimination has three numbers. A `Row` counts through the whole matrix, and is the same on every rank.
/// The entries of packed columns hold a plain number, and whoever has the columns says which.
namespace dhom::detail {

/// Among the rows that a rank owns.
using OwnRow = Index<struct OwnRowTag>;
/// Among the rows that a rank holds.
using HeldRow = Index<struct HeldRowTag>;

}  // namespace dhom::detail
