#include "support/invariant.hpp"

#include <cstdlib>
#include <string_view>

#include "support/error.hpp"

namespace dhom::detail {

bool environment_asks_for_checks() {
  const char* const wish = std::getenv("DHOM_CHECK_INVARIANTS");
  return wish != nullptr && std::string_view(wish) == "1";
}

void broken_invariant(const char* condition, const char* file, int line) {
  const std::string_view path = file;
  fail(ExitStatus::failure, "internal error: {} does not hold, at line {} of {}", condition, line,
       path.substr(path.find_last_of("/\\") + 1));
}

}  // namespace dhom::detail
