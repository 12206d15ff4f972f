#pragma once

#include <cstdint>
#include <functional>
#include <map>

#include "verify/subject.hpp"

namespace dhom::detail::verify {

/// A sparse vector over F_p, with no zero entry.
template <class Key>
using Vector = std::map<Key, std::uint64_t>;

template <class Key>
void add(Vector<Key>& vector, const Key& key, std::uint64_t value, Scalar p) {
  const auto entry = vector.try_emplace(key, 0).first;
  entry->second = (entry->second + value) % p;
  if (entry->second == 0) vector.erase(entry);
}

/// Refutes the certificate unless the pairing is invertible, and returns whether it is the identity. `row_of` gives the
/// value of each cocycle on a cycle.
bool check_pairing(const Subject& subject, int degree, std::size_t cycle_count,
                   const std::function<Vector<std::size_t>(std::size_t)>& row_of);

}  // namespace dhom::detail::verify
