#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>

#include "cluster/cluster.hpp"

namespace dhom::detail {

/// Zeroed memory that the ranks of a host have in common. It has no name, so a killed job leaves nothing behind. If
/// any host cannot provide it, the log says so, and each rank gets a copy of its own, as if alone on its host.
struct HostMemory {
  /// Collective. All ranks ask for the same size.
  static HostMemory share(Cluster& cluster, std::size_t bytes);

  /// Collective. Each rank has written the bytes from `starts[rank]` to `starts[rank + 1]`, counted in `unit`s from
  /// `at`, in its own copy. Then every copy has them all. A host receives each byte once, spread over its ranks.
  /// Call it straight after a roll call, as `Cluster::deliver`.
  void mirror(Cluster& cluster, std::span<const std::uint64_t> starts, std::size_t unit, std::size_t at = 0) const;
  /// Collective. Gives every copy the `size` bytes that rank 0 passes.
  void fill_from_root(Cluster& cluster, std::span<const std::byte> of_root, std::size_t size) const;

  std::shared_ptr<std::byte> bytes;
  Sharers sharers;
  bool is_for_host = false;  ///< else each rank has a copy of its own
};

/// An array kept once for each host. What one rank writes, the others see after the next collective operation. Hosts
/// do not see each other's writes.
template <class T>
class HostArray {
  static_assert(std::is_trivially_copyable_v<T> && alignof(T) <= 64);

 public:
  HostArray() = default;
  /// Collective.
  HostArray(Cluster& cluster, std::size_t size) : memory_(HostMemory::share(cluster, size * sizeof(T))), size_(size) {}

  [[nodiscard]] std::span<T> values() const { return {data(), size_}; }
  [[nodiscard]] T* data() const { return reinterpret_cast<T*>(memory_.bytes.get()); }
  [[nodiscard]] std::size_t size() const { return size_; }
  T& operator[](std::size_t index) const { return data()[index]; }
  /// The ranks that have this copy.
  [[nodiscard]] const Sharers& sharers() const { return memory_.sharers; }
  [[nodiscard]] const HostMemory& memory() const { return memory_; }
  /// Keeps the memory alive.
  [[nodiscard]] const std::shared_ptr<std::byte>& owner() const { return memory_.bytes; }

 private:
  HostMemory memory_;
  std::size_t size_ = 0;
};

/// Collective. Rank 0's values, on every host.
template <class T>
HostArray<T> broadcast_to_hosts(Cluster& cluster, std::span<const T> values) {
  HostArray<T> copy(cluster, cluster.max(cluster.is_root() ? values.size() : 0));
  copy.memory().fill_from_root(cluster, std::as_bytes(values), copy.size() * sizeof(T));
  return copy;
}

}  // namespace dhom::detail
