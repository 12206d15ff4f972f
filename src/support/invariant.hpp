#pragma once

namespace dhom::detail {

/// Whether the environment has DHOM_CHECK_INVARIANTS=1, as every test's has. One build thus serves users and tests.
bool environment_asks_for_checks();

inline bool checks_invariants() {
  static const bool is_asked_for = environment_asks_for_checks();
  return is_asked_for;
}

[[noreturn]] void broken_invariant(const char* condition, const char* file, int line);

}  // namespace dhom::detail

/// States what the code relies on. The condition is evaluated only on request, so it may be costly, but not collective.
#define DHOM_INVARIANT(...)                                                 \
  (::dhom::detail::checks_invariants() && !static_cast<bool>(__VA_ARGS__)   \
       ? ::dhom::detail::broken_invariant(#__VA_ARGS__, __FILE__, __LINE__) \
       : void())
