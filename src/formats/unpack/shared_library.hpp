#pragma once

#include <string_view>

#include "formats/unpack/bytes.hpp"

namespace dhom::detail::formats {

/// A library that is loaded when a file needs it, and then stays. Linking it would slow the start of every run.
class SharedLibrary {
 public:
  /// `path` is where the build found it; failing that, the loader looks for its last name. `format` is what needs it.
  SharedLibrary(std::string_view path, std::string_view format, const Place& place);

  template <class Function>
  Function* find(const char* name) const {
    return reinterpret_cast<Function*>(address_of(name));
  }

 private:
  void* address_of(const char* name) const;

  void* handle_;
};

}  // namespace dhom::detail::formats

/// The library's function of this name, with the type that its header declares.
#define DHOM_FUNCTION(library, name) (library).find<decltype(name)>(#name)
