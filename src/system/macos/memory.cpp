#ifdef __APPLE__
#include "system/memory.hpp"

#include <mach/mach.h>
#include <malloc/malloc.h>
#include <sys/sysctl.h>

#include <algorithm>
#include <cstdlib>

#include "system/heap.hpp"

namespace dhom::detail::system {
namespace {

task_vm_info_data_t memory_of_task() {
  task_vm_info_data_t facts{};
  mach_msg_type_number_t count = TASK_VM_INFO_COUNT;
  task_info(mach_task_self(), TASK_VM_INFO, reinterpret_cast<task_info_t>(&facts), &count);
  return facts;
}

}  // namespace

/// macOS packs and swaps other programs' pages to make room, so what is free at the moment says little.
std::uint64_t available_bytes() {
  const std::uint64_t all = physical_bytes();
  return all == 0 ? 0 : all - std::min(all - 1, resident_bytes());
}

std::uint64_t allowed_bytes() { return 0; }

std::uint64_t physical_bytes() {
  std::uint64_t bytes = 0;
  std::size_t size = sizeof bytes;
  return sysctlbyname("hw.memsize", &bytes, &size, nullptr, 0) == 0 ? bytes : 0;
}

/// The footprint counts packed pages, and leaves out those that were freed but are not yet taken back.
std::uint64_t resident_bytes() { return memory_of_task().phys_footprint; }

std::uint64_t peak_resident_bytes() {
  const task_vm_info_data_t facts = memory_of_task();
  return std::max(facts.resident_size_peak, facts.phys_footprint);
}

std::uint64_t resident_shared_bytes() { return 0; }

std::uint64_t resident_library_bytes() { return 0; }

void trim_heap() { malloc_zone_pressure_relief(nullptr, 0); }

void advise_huge_pages(void* /*start*/, std::size_t /*bytes*/) {}

void* aligned_block(std::size_t alignment, std::size_t bytes) {
  void* block = nullptr;
  return posix_memalign(&block, std::max(alignment, sizeof block), bytes) == 0 ? block : nullptr;
}

std::size_t block_bytes(void* block) { return malloc_size(block); }

void HeapAdviser::advise(void* /*new_block*/, std::size_t /*bytes*/) {}

}  // namespace dhom::detail::system
#endif
