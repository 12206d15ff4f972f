#pragma once

#include <cstdint>

#include "cluster/host_array.hpp"
#include "support/random.hpp"

namespace dhom::detail {

/// A map from 64-bit keys, other than 2⁶⁴ − 1, that is kept once for each host and never changes.
template <class Value>
class HostMap {
 public:
  HostMap() = default;
  /// Collective. One rank of each host calls `fill` with a function, to which it passes `count` distinct keys and their
  /// values.
  template <class Fill>
  HostMap(Cluster& cluster, std::size_t count, Fill&& fill) : slots_(cluster, count + count / 2 + 1) {
    if (slots_.sharers().is_leader())
      fill([this](std::uint64_t key, const Value& value) { slot_of(key) = {key + 1, value}; });
    cluster.barrier();
  }

  [[nodiscard]] const Value* find(std::uint64_t key) const {
    const Slot& slot = slot_of(key);
    return slot.key_plus_one != 0 ? &slot.value : nullptr;
  }

 private:
  struct Slot {
    std::uint64_t key_plus_one;  // so zeroed memory is vacant
    Value value;
  };

  [[nodiscard]] Slot& slot_of(std::uint64_t key) const {
    __extension__ using Wide = unsigned __int128;
    auto at = static_cast<std::size_t>(Wide{mix(key)} * slots_.size() >> 64);
    while (slots_[at].key_plus_one != key + 1 && slots_[at].key_plus_one != 0)
      at = at + 1 == slots_.size() ? 0 : at + 1;
    return slots_[at];
  }

  HostArray<Slot> slots_;
};

}  // namespace dhom::detail
