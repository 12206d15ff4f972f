#pragma once

#include <span>
#include <string_view>

#include "formats/unpack/bytes.hpp"

/// Formats that we know but do not read. Each is refused by its name, with a way to export it.
namespace dhom::detail::formats {

void refuse_foreign_binary(std::string_view head, std::string_view extension, const Place& file);
/// `lines` are the first that are neither blank nor comments. There is at least one.
void refuse_foreign_text(std::span<const std::string_view> lines, std::string_view extension, const Place& file);

}  // namespace dhom::detail::formats
