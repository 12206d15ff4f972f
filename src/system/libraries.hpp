#pragma once

#include <string>

namespace dhom::detail::system {

/// Loads a shared library for good. An empty path stands for the libraries that this code is linked with.
/// Null if that fails, and `error` says why.
void* load_library(const std::string& path, std::string& error);
/// Null if it has none of that name.
void* function_in(void* library, const char* name);

}  // namespace dhom::detail::system
