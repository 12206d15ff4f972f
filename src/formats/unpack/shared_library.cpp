#include "formats/unpack/shared_library.hpp"
#include "support/error.hpp"
#include "system/libraries.hpp"

#include <string>

namespace dhom::detail::formats {

SharedLibrary::SharedLibrary(std::string_view path, std::string_view format, const Place& place) {
  const std::string name(path.substr(path.rfind('/') + 1));
  std::string error;
  handle_ = system::load_library(std::string(path), error);
  if (handle_ == nullptr) handle_ = system::load_library(name, error);
  if (handle_ == nullptr) place.refuse("this is {}, which needs the library {}: {}", format, name, error);
}

void* SharedLibrary::address_of(const char* name) const {
  void* const address = system::function_in(handle_, name);
  if (address == nullptr)
    fail(ExitStatus::failure, "a library lacks the function {}: it is not the one built with", name);
  return address;
}

}  // namespace dhom::detail::formats
