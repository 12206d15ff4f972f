#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "cluster/cluster.hpp"

namespace dhom::detail {

/// Zeroed memory that the ranks of a host have in common. It has no name, so a killed job leaves nothing behind. If
/// any host cannot provide it, the log says so, and each rank gets a copy of its own, as if alone on its host.
struct HostMemory {
  /// Collective. All ranks ask for the same size.
  static HostMemory share(Cluster& cluster, std::size_t bytes);

  /// Collective, straight after a roll call, as `Cluster::deliver`. Each rank has written the bytes from `starts[rank]`
  /// to `starts[rank + 1]`, counted in `unit`s from `at`, in its own copy. Then it has its wards' too, and after the
  /// next roll call every copy has them all.
  void mirror(Cluster& cluster, std::span<const std::uint64_t> starts, std::size_t unit, std::size_t at = 0) const;
  /// The ranks of other hosts whose bytes this rank receives for its own. So a host receives each byte once.
  [[nodiscard]] std::vector<int> wards(Cluster& cluster) const;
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
  /// For this rank alone, without a copy.
  explicit HostArray(std::vector<T> values) : size_(values.size()) {
    const auto owner = std::make_shared<std::vector<T>>(std::move(values));
    memory_.bytes = {owner, reinterpret_cast<std::byte*>(owner->data())};
  }

  [[nodiscard]] std::span<T> values() const { return {data(), size_}; }
  [[nodiscard]] T* data() const { return reinterpret_cast<T*>(memory_.bytes.get()); }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] T* begin() const { return data(); }
  [[nodiscard]] T* end() const { return data() + size_; }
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

/// Collective. The array whose entry i is `make(i)`. The ranks of a host share the work.
template <class T, class Make>
HostArray<T> host_array_of(Cluster& cluster, std::size_t size, Make&& make) {
  HostArray<T> array(cluster, size);
  const Share share = array.sharers().share_of(size);
  for (std::size_t i = share.first; i < share.last; ++i) array[i] = make(i);
  cluster.barrier();
  return array;
}

/// Collective. The array that `fill` writes, which one rank of each host calls with its values.
template <class T, class Fill>
HostArray<T> host_array_by_leader(Cluster& cluster, std::size_t size, Fill&& fill) {
  HostArray<T> array(cluster, size);
  if (array.sharers().is_leader()) fill(array.values());
  cluster.barrier();
  return array;
}

/// Collective. Rank 0's values, on every host.
template <class T>
HostArray<T> broadcast_to_hosts(Cluster& cluster, std::span<const T> values) {
  HostArray<T> copy(cluster, cluster.max(cluster.is_root() ? values.size() : 0));
  copy.memory().fill_from_root(cluster, std::as_bytes(values), copy.size() * sizeof(T));
  return copy;
}

/// Collective. Each array becomes rank 0's, once on each host.
template <class... T>
void share_from_root(Cluster& cluster, HostArray<T>&... arrays) {
  if (!cluster.is_alone()) ((arrays = broadcast_to_hosts<T>(cluster, arrays.values())), ...);
}

}  // namespace dhom::detail
