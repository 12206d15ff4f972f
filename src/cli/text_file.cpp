#include "cli/text_file.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>

#include "support/error.hpp"

namespace dhom::cli {

void write_text_file(const std::filesystem::path& path, std::string_view text) {
  if (path == "-") return fmt::print("{}", text);
  std::ofstream out(path, std::ios::binary);
  if (!out) fail(ExitStatus::bad_input, "{}: cannot create it: {}", path.string(), std::strerror(errno));
  out << text;
  out.close();
  if (!out) fail(ExitStatus::failure, "{}: cannot write it: {}", path.string(), std::strerror(errno));
}

}  // namespace dhom::cli
