#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

#include "cluster/cluster.hpp"

namespace dhom::detail {

enum class Reduction { sum_16, sum_32, sum_64, min_32 };

/// What moves bytes between the ranks of a Cluster: MPI, or threads in one process. Every operation is collective, and
/// no span is longer than 2³⁰ bytes. An operation that fails does not return: it ends in `abandon`.
class Transport {
 public:
  virtual ~Transport() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;
  [[nodiscard]] virtual std::string host_name() const = 0;

  /// Rank r has filled `counts[r]` bytes from `starts[r]` on, and gets the rest.
  virtual void all_gather_in_place(std::span<std::byte> all, std::span<const int> starts,
                                   std::span<const int> counts) = 0;
  /// Each rank has an equal part of both spans.
  virtual void all_to_all(std::span<const std::uint64_t> sent, std::span<std::uint64_t> received) = 0;
  virtual void broadcast(std::span<std::byte> bytes, int root) = 0;
  /// In place, on unsigned integers.
  virtual void all_reduce(std::span<std::byte> values, Reduction reduction) = 0;
  /// Messages between two ranks arrive in order.
  virtual void exchange(std::span<const Message<const std::byte>> sent,
                        std::span<const Message<std::byte>> received) = 0;

  /// Local, for a failure of which the other ranks cannot be told in good order. It ends the whole job, or throws.
  [[noreturn]] virtual void abandon(const Error& error) = 0;
};

}  // namespace dhom::detail
