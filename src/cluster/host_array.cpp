#include "cluster/host_array.hpp"

#include <cstdlib>
#include <cstring>
#include <new>

#include "support/copy.hpp"
#include "system/memory.hpp"
#include "system/shared_memory.hpp"

namespace dhom::detail {
namespace {

using SharedBytes = std::shared_ptr<std::byte>;

/// Pages of a large array cost nothing until they are written.
SharedBytes private_bytes(std::size_t bytes, Context& context) {
  constexpr std::size_t cache_line = 64;
  MemoryAccount& account = context.memory;
  account.admit(bytes, context.meter.phase());
  void* const block = std::calloc(bytes + cache_line, 1);
  if (block == nullptr) {
    account.release(bytes);
    throw std::bad_alloc();
  }
  if (bytes >= 2 * system::huge_page) system::advise_huge_pages(block, bytes);
  return {static_cast<std::byte*>(block) + -reinterpret_cast<std::uintptr_t>(block) % cache_line,
          [block, bytes, &account](std::byte* /*start*/) {
            std::free(block);
            account.release(bytes);
          }};
}

SharedBytes mapped_bytes(system::SharedSegment& segment, std::size_t bytes, int processes, Context& context) {
  MemoryAccount& account = context.memory;
  account.admit_shared(bytes, processes, context.meter.phase());
  std::byte* const start = segment.map(bytes);
  if (start == nullptr) {
    account.release_shared(bytes, processes);
    return nullptr;
  }
  return {start, [bytes, processes, &account](std::byte* mapped) {
            system::SharedSegment::unmap(mapped, bytes);
            account.release_shared(bytes, processes);
          }};
}

/// Collective. What the first thread among `sharers` passes.
SharedBytes of_first_thread(Cluster& cluster, const Sharers& sharers, const SharedBytes& own) {
  if (cluster.process().size == 1) return own;
  const auto first = static_cast<std::size_t>(std::max(sharers.leader, cluster.process().leader));
  const std::uint64_t address = cluster.roll_call(reinterpret_cast<std::uintptr_t>(&own))[first];
  SharedBytes bytes = *reinterpret_cast<const SharedBytes*>(address);  // NOLINT(performance-no-int-to-ptr)
  cluster.barrier();
  return bytes;
}

template <class Use>
void for_each_other_host(Cluster& cluster, const HostMemory& memory, Use&& use) {
  if (memory.is_for_host) {
    for (const std::vector<int>& ranks : cluster.hosts()) {
      if (ranks.front() != memory.sharers.leader) use(ranks);
    }
    return;
  }
  for (int rank = 0; rank < cluster.size(); ++rank) {
    if (rank != cluster.rank()) use(std::span(&rank, 1));
  }
}

}  // namespace

HostMemory HostMemory::share(Cluster& cluster, std::size_t bytes) {
  Context& context = cluster.context();
  if (cluster.is_alone() || bytes == 0 || !cluster.may_share_memory)
    return {private_bytes(bytes, context), {0, 1, cluster.rank()}};
  const Sharers host = cluster.host();
  const int threads = cluster.process().size;
  const bool is_first_thread = host.is_leader() || cluster.process().is_leader();
  SharedBytes own;
  if (std::ranges::any_of(cluster.hosts(),
                          [&](const auto& ranks) { return ranks.front() / threads != ranks.back() / threads; })) {
    using Address = system::SharedSegment::Address;
    const int processes = (host.size + threads - 1) / threads;
    system::SharedSegment segment;
    const Address made = processes > 1 && host.is_leader() ? segment.create(bytes) : Address{};
    const Address address = cluster.all_gather(std::vector{made}).values[static_cast<std::size_t>(host.leader)];
    if (is_first_thread && !host.is_leader()) segment.attach(address);
    if (is_first_thread && processes > 1) {
      // To clear the pages takes longer than most uses of them, so each process does its part.
      const Share pages =
          even_share((bytes - 1) / system::huge_page + 1, (host.rank + threads - 1) / threads, processes);
      segment.reserve(pages.first * system::huge_page, std::min(pages.last * system::huge_page, bytes));
      own = mapped_bytes(segment, bytes, processes, context);
    }
    if (const std::uint64_t error = cluster.max(static_cast<std::uint64_t>(segment.error)); error != 0) {
      context.log.warning("{}: no shared memory for {} ({}), so each rank keeps a copy of its own",
                          system::SharedSegment::place(), memory::in_words(bytes),
                          std::strerror(static_cast<int>(error)));
      cluster.may_share_memory = false;
      own.reset();
      return share(cluster, bytes);
    }
  }
  if (!own && is_first_thread) own = private_bytes(bytes, context);
  return {of_first_thread(cluster, host, own), host, true};
}

std::vector<int> HostMemory::wards(Cluster& cluster) const {
  std::vector<int> ranks;
  for_each_other_host(cluster, *this, [&](std::span<const int> host) {
    for (auto place = static_cast<std::size_t>(sharers.rank); place < host.size();
         place += static_cast<std::size_t>(sharers.size))
      ranks.push_back(host[place]);
  });
  return ranks;
}

void HostMemory::mirror(Cluster& cluster, std::span<const std::uint64_t> starts, std::size_t unit,
                        std::size_t at) const {
  if (sharers.size == cluster.size()) return;
  const auto part_of = [&](int rank) {
    const auto index = static_cast<std::size_t>(rank);
    return std::span(bytes.get() + (at + starts[index]) * unit, (starts[index + 1] - starts[index]) * unit);
  };
  const auto plan = [&](Deliveries& deliveries) {
    for_each_other_host(cluster, *this, [&](std::span<const int> host) {
      deliveries.sent.push_back({host[static_cast<std::size_t>(sharers.rank) % host.size()], part_of(cluster.rank())});
    });
    for (const int ward : wards(cluster)) deliveries.received.push_back({ward, part_of(ward)});
  };
  cluster.deliver(std::cref(plan));
}

/// Rank 0 sends each byte once: a slice to each rank, which passes it on to the other hosts.
void HostMemory::fill_from_root(Cluster& cluster, std::span<const std::byte> of_root, std::size_t size) const {
  if (sharers.size == cluster.size()) {
    if (cluster.is_root()) copy_plain(of_root, bytes.get());
    return cluster.barrier();
  }
  std::vector<std::uint64_t> starts{0};
  for (int rank = 0; rank < cluster.size(); ++rank) starts.push_back(even_share(size, rank, cluster.size()).last);
  const Share own = cluster.share_of(size);
  cluster.barrier();
  const auto plan = [&](Deliveries& deliveries) {
    if (!cluster.is_root()) return deliveries.received.push_back({0, {bytes.get() + own.first, own.last - own.first}});
    copy_plain(of_root.first(own.last), bytes.get());
    for (std::size_t rank = 1; rank + 1 < starts.size(); ++rank)
      deliveries.sent.push_back(
          {static_cast<int>(rank), of_root.subspan(starts[rank], starts[rank + 1] - starts[rank])});
  };
  cluster.deliver(std::cref(plan));
  cluster.barrier();
  mirror(cluster, starts, 1);
  cluster.barrier();
}

}  // namespace dhom::detail
