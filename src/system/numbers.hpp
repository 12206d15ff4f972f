#pragma once

#include <charconv>

namespace dhom::detail::system {

/// As std::from_chars for a double, by way of the C library.
std::from_chars_result real_from_chars_in_c(const char* first, const char* last, double& value);

/// As std::from_chars, which libc++ has for a double only from version 20, and macOS only from 26.
inline std::from_chars_result from_chars(const char* first, const char* last, double& value) {
#ifdef __cpp_lib_to_chars
  return std::from_chars(first, last, value);
#else
  return real_from_chars_in_c(first, last, value);
#endif
}

template <class Whole>
std::from_chars_result from_chars(const char* first, const char* last, Whole& value) {
  return std::from_chars(first, last, value);
}

}  // namespace dhom::detail::system
