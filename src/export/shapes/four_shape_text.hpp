#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "shapes/four_shapes.hpp"
#include "third/derivation/test_graphs.hpp"

namespace dhom::detail {

/// A list of 4-shapes, and how it came about.
struct FourDerivation {
  std::vector<FourShape> basic;
  std::uint32_t field = 0;  ///< 0 for the integers
  four::TestCounts counts;
};

/// The text of a shape file: one JSON object, on one line or with a line for each shape.
std::string shape_file_text(const FourDerivation& derivation, bool one_line);

/// One shape as a JSON object on one line. shapes/four_shapes.cpp relies on the order of its keys.
std::string shape_json(const FourShape& shape);

/// Such as "+prism(0 1 2 3 4 5)" or "-2 diamond(0 1 2 3)".
std::string term_text(const CellTerm& term);

}  // namespace dhom::detail
