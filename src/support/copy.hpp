#pragma once

#include <cstring>
#include <type_traits>

namespace dhom::detail {

/// For a vector or a span. Below -O3, GCC's std::ranges::copy takes constant values one at a time.
template <class Range, class T>
void copy_plain(const Range& from, T* to) {
  static_assert(std::is_trivially_copyable_v<T> && std::is_same_v<typename Range::value_type, T>);
  if (!from.empty()) std::memcpy(to, from.data(), from.size() * sizeof(T));
}

}  // namespace dhom::detail
