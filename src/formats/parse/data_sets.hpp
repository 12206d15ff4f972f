#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/unpack/bytes.hpp"

namespace dhom::detail::formats {

/// TUDataset's and OGB's data sets keep many graphs in a few files: the edges of all, and which vertices are whose.

/// Whether the files of a folder or an archive, by their paths, make one.
bool names_data_set(const std::vector<std::string>& paths);

/// For a file that lies in one. Refuses a file that is no graph at all without the others.
std::optional<std::string> doubt_about_part_of_data_set(const std::string& path, const Place& file);

}  // namespace dhom::detail::formats
