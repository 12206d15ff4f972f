#pragma once

#include <string_view>

#include "formats/parse/json/json_value.hpp"

namespace dhom::detail::formats {

/// Parses lists and dictionaries as Python, NumPy, Sage, Mathematica, Julia and MATLAB print them. Nothing is
/// evaluated. Tuples and sets become lists, and so does an edge such as 1 <-> 2.
JsonTree tree_of_printed(std::string_view text, const Place& file);

}  // namespace dhom::detail::formats
