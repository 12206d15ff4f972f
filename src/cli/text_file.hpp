#pragma once

#include <filesystem>
#include <string_view>

namespace dhom::detail::cli {

/// Whether an output was asked for, and not on standard output.
inline bool is_file_name(std::string_view output) { return !output.empty() && output != "-"; }

/// Writes a file that the user asked for, whole or not at all. "-" is standard output.
void write_text_file(const std::filesystem::path& path, std::string_view text);

}  // namespace dhom::detail::cli
