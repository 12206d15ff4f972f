#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "formats/input.hpp"
#include "formats/source.hpp"

/// A reader for each format. `open_` gives the graphs of a format that can hold several.
namespace dhom::formats {

/// Edge lists, CSV and adjacency matrices.
InputGraph read_table(Source& source);
InputGraph read_hdf5(Source& source);
std::unique_ptr<GraphStream> open_graph6(Source source);

bool is_graph6_line(std::string_view line);

/// For a member that has no name of its own. Positions count from 1.
std::string member_name(const Source& source, std::uint64_t position);
/// The message of `error`, with the member's position after the file's name.
std::string in_member(const Error& error, const Source& source, std::uint64_t position);

}  // namespace dhom::formats
