#pragma once

#include <optional>
#include <string>

#include "formats/parse/grid.hpp"
#include "formats/parse/json/json_value.hpp"

/// Tables in JSON: lists of rows, and pandas' data frames in each orientation.
namespace dhom::detail::formats {

/// A scalar's text. A tuple, which NetworkX writes as a list, is spelled as Python prints it.
std::string json_label(JsonTree::Value value);
/// Whether the list or object has members, and none is a list or an object.
bool is_flat(JsonTree::Value value);

/// Of a list of lists, or of objects. `syntax` is the format's name.
Grid grid_of_rows(JsonTree::Value rows, const std::string& syntax, const Source& source);
/// Nothing if the object is no data frame, but may be a set of neighbour lists. Refuses one that may be either.
/// `is_known` says that it is a table, if its shape allows.
std::optional<Grid> grid_of_frame(JsonTree::Value object, const std::string& syntax, const Source& source,
                                  bool is_known = false);

}  // namespace dhom::detail::formats
