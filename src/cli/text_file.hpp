#pragma once

#include <filesystem>
#include <string_view>

namespace dhom::cli {

/// Writes a small file that the user asked for. "-" is standard output.
void write_text_file(const std::filesystem::path& path, std::string_view text);

}  // namespace dhom::cli
