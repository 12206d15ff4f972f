#ifndef _WIN32
#include "system/libraries.hpp"

#include <dlfcn.h>

namespace dhom::detail::system {

void* load_library(const std::string& path, std::string& error) {
  Dl_info own{};
  if (path.empty()) dladdr(reinterpret_cast<void*>(&function_in), &own);
  void* const library = dlopen(path.empty() ? own.dli_fname : path.c_str(), RTLD_LAZY | RTLD_LOCAL);
  if (library == nullptr) error = dlerror();
  return library;
}

void* function_in(void* library, const char* name) { return dlsym(library, name); }

}  // namespace dhom::detail::system
#endif
