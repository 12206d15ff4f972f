#include "cli/text_file.hpp"

#include <fmt/core.h>

#include "cli/staged_file.hpp"

namespace dhom::detail::cli {

void write_text_file(const std::filesystem::path& path, std::string_view text) {
  if (path == "-") return fmt::print("{}", text);
  StagedFile staged(path);
  staged.file().write(text);
  staged.commit();
}

}  // namespace dhom::detail::cli
