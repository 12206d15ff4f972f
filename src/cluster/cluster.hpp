#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include "support/context.hpp"
#include "support/error.hpp"

namespace dhom::detail {

class Transport;
enum class Reduction;

/// The part [first, last) of a range of indices.
struct Share {
  std::size_t first;
  std::size_t last;
};

/// Of `count` things, the even share of number `part` among `parts`.
Share even_share(std::size_t count, int part, int parts);

/// Numbers that travel with a roll call.
using Tally = std::array<std::uint64_t, 3>;

/// What a rank learns at a roll call.
struct Roll {
  std::vector<std::uint64_t> values;  ///< what each rank said to this one
  Tally sums{};
  Tally maxima{};
};

/// Bytes on their way to or from one rank.
template <class Byte>
struct Message {
  int peer;
  std::span<Byte> bytes;
};

/// Messages whose sizes both ends know. Those between two ranks arrive in order.
struct Deliveries {
  std::vector<Message<const std::byte>> sent;
  std::vector<Message<std::byte>> received;
};

/// The ranks that have some memory in common.
struct Sharers {
  int rank = 0;  ///< among them
  int size = 1;
  int leader = 0;  ///< the first of them, as a rank of the cluster

  [[nodiscard]] bool is_leader() const { return rank == 0; }
  [[nodiscard]] Share share_of(std::size_t count) const { return even_share(count, rank, size); }
};

/// Lists from each rank, end to end.
template <class T>
struct Gathered {
  std::vector<T> values;
  std::vector<std::uint64_t> offsets;

  [[nodiscard]] std::span<const T> from(int mpi_rank) const {
    const auto at = static_cast<std::size_t>(mpi_rank);
    return std::span(values).subspan(offsets[at], offsets[at + 1] - offsets[at]);
  }
};

/// The workers of a job, and their collective operations on plain data of any size. A worker is an MPI process or one
/// of its threads; the algorithms cannot tell which, and call either a rank.
///
/// Every operation opens with the same roll call, in which a rank may answer that it has failed. All ranks then throw
/// that Error, so none waits for a rank that will never come.
class Cluster {
 public:
  /// One rank alone.
  explicit Cluster(Context& context) : context_(&context) {}
  /// Every `threads` ranks in a row are one process.
  Cluster(Context& context, Transport& transport, int threads = 1);
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;

  [[nodiscard]] Context& context() const { return *context_; }
  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool is_root() const { return rank_ == 0; }
  [[nodiscard]] bool is_alone() const { return size_ == 1; }
  /// The ranks that run on this rank's host. Collective.
  Sharers host();
  /// The ranks of each host, ascending. Collective.
  const std::vector<std::vector<int>>& hosts();
  /// The ranks that are threads of this rank's process.
  [[nodiscard]] Sharers process() const { return {rank_ % threads_, threads_, rank_ - rank_ % threads_}; }
  /// Null for one rank that no launcher started.
  [[nodiscard]] Transport* transport() const { return transport_; }
  /// This rank's even share of `count` things.
  [[nodiscard]] Share share_of(std::size_t count) const { return even_share(count, rank_, size_); }
  /// Whether thing number `index` falls to this rank when things are dealt out in turn.
  [[nodiscard]] bool is_dealt(std::uint64_t index) const { return dealt_to(index) == rank_; }
  [[nodiscard]] int dealt_to(std::uint64_t index) const {
    return static_cast<int>(index % static_cast<std::uint64_t>(size_));
  }
  /// No message is longer than this; longer exchanges go in several. It must be the same on all ranks.
  void set_chunk_bytes(std::size_t bytes);
  [[nodiscard]] std::size_t chunk_bytes() const { return chunk_bytes_; }

  /// Says a value to each rank, or with no values 0. A value must be below 2⁶⁴ − 1.
  Roll tallied_roll_call(std::span<const std::uint64_t> values, const Tally& tally = {});
  /// Call it straight after a roll call, with nothing that may throw between them. If `plan` throws, the job ends.
  void deliver(const std::function<void(Deliveries&)>& plan);
  Tally sums(const Tally& tally) { return tallied_roll_call({}, tally).sums; }
  /// Each rank's value, which must be below 2⁶⁴ − 1.
  std::vector<std::uint64_t> roll_call(std::uint64_t value = 0);
  void barrier() { roll_call(); }
  std::uint64_t sum(std::uint64_t value);
  std::uint64_t max(std::uint64_t value);
  bool any(bool condition) { return max(condition ? 1 : 0) != 0; }
  /// Tells the other ranks of this rank's error, at their next operation, and returns the error that all agree on.
  /// Call it from the handler that ends the job, on every rank that caught something.
  Error agree_on(const Error& error);

  /// Element by element, in place.
  void sum_each(std::span<std::uint16_t> values);
  void sum_each(std::span<std::uint32_t> values);
  void sum_each(std::span<std::uint64_t> values);
  void min_each(std::span<std::uint32_t> values);

  /// `values` is a vector or a string.
  template <class Container>
  void broadcast(Container& values, int root = 0) {
    if (is_alone()) return;
    const std::uint64_t count = roll_call(values.size())[static_cast<std::size_t>(root)];
    allocate([&] { values.resize(count); });
    broadcast_bytes(std::as_writable_bytes(std::span(values)), root);
  }
  /// All ranks pass the same number of values.
  template <class T>
  void broadcast_in_place(std::span<T> values, int root) {
    static_assert(std::is_trivially_copyable_v<T>);
    if (is_alone()) return;
    barrier();
    broadcast_bytes(std::as_writable_bytes(values), root);
  }
  template <class T>
  void broadcast_value(T& value, int root = 0) {
    broadcast_in_place(std::span<T>(&value, 1), root);
  }

  template <class T>
  Gathered<T> all_gather(std::vector<T> values) {
    const std::uint64_t count = values.size();
    if (is_alone()) return {std::move(values), {0, count}};
    Gathered<T> result;
    all_gather(std::span<const T>(values), result);
    return result;
  }
  /// Reuses the memory of `result`.
  template <class T>
  void all_gather(std::span<const T> values, Gathered<T>& result) {
    static_assert(std::is_trivially_copyable_v<T>);
    result.offsets = prefix_sums(roll_call(values.size()));
    if (is_alone()) return result.values.assign(values.begin(), values.end());
    allocate([&] { result.values.resize(result.offsets.back()); });
    all_gather_bytes(std::as_bytes(values), std::as_writable_bytes(std::span(result.values)), result.offsets,
                     sizeof(T));
  }

  /// Sends `outgoing[r]` to rank r. `tally` becomes the sum of all ranks' tallies.
  template <class T>
  Gathered<T> exchange(std::vector<std::vector<T>> outgoing, Tally* tally = nullptr) {
    static_assert(std::is_trivially_copyable_v<T>);
    if (is_alone()) {
      const std::uint64_t count = outgoing[0].size();
      return {std::move(outgoing[0]), {0, count}};
    }
    std::vector<std::span<const std::byte>> parts;
    parts.reserve(outgoing.size());
    for (const auto& list : outgoing) parts.push_back(std::as_bytes(std::span(list)));
    Gathered<T> result;
    exchange_bytes(parts, sizeof(T), tally, result.offsets, [&] {
      result.values.resize(result.offsets.back());
      return reinterpret_cast<std::byte*>(result.values.data());
    });
    return result;
  }

  /// Empty on ranks other than `root`.
  template <class T>
  Gathered<T> gather(std::vector<T> values, int root = 0) {
    std::vector<std::vector<T>> outgoing(static_cast<std::size_t>(size_));
    outgoing[static_cast<std::size_t>(root)] = std::move(values);
    return exchange(std::move(outgoing));
  }

  /// False once shared memory has failed. It must be the same on all ranks.
  bool may_share_memory = true;

 private:
  static std::vector<std::uint64_t> prefix_sums(const std::vector<std::uint64_t>& counts);
  /// Past the roll call the others cannot be told of a failure, so it ends the job.
  template <class Allocation>
  void allocate(Allocation&& allocation) {
    try {
      allocation();
    } catch (...) {
      abandon(current_error());
    }
  }
  [[noreturn]] void abandon(const Error& error);
  template <class T>
  void reduce_each(std::span<T> values, Reduction reduction);
  void broadcast_bytes(std::span<std::byte> bytes, int root);
  void all_gather_bytes(std::span<const std::byte> own, std::span<std::byte> all,
                        std::span<const std::uint64_t> offsets, std::size_t unit);
  void exchange_bytes(std::span<const std::span<const std::byte>> parts, std::size_t unit, Tally* tally,
                      std::vector<std::uint64_t>& offsets, const std::function<std::byte*()>& make_room);

  Context* context_;
  Transport* transport_ = nullptr;
  std::optional<Error> agreed_error_;
  std::optional<Error> own_error_;
  std::vector<std::vector<int>> hosts_;
  Sharers host_;
  int rank_ = 0;
  int size_ = 1;
  int threads_ = 1;
  std::size_t chunk_bytes_ = std::size_t{1} << 30;
};

}  // namespace dhom::detail
