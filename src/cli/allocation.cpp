// The global operator new and delete, which report to the memory account. Only the program links this file.
// The standard library builds the array and nothrow forms on these.
#include "cli/allocation.hpp"

#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <new>
#include <utility>
#include "system/memory.hpp"

namespace {

using dhom::detail::system::advise_huge_pages;
using dhom::detail::system::huge_page;

// The threads of MPI, whose libraries may use operator new, have no account.
thread_local constinit dhom::detail::Context* charged = nullptr;
// The threads share one account, so each reports to it only in steps.
thread_local constinit std::int64_t unreported = 0;
constexpr std::int64_t step = 1 << 16;

thread_local constinit bool has_main_heap = false;

/// The heap of the first thread is advised as it grows. Its first megabytes are left alone, so that a small run stays
/// small.
void advise_main_heap() {
  static char* const first_advised =
      (mallopt(M_TOP_PAD, 2 * huge_page), mallopt(M_MMAP_THRESHOLD, 4 * huge_page),
       mallopt(M_TRIM_THRESHOLD, 16 * huge_page), static_cast<char*>(sbrk(0)) + 3 * huge_page);
  static char* advised_end = first_advised;
  char* const heap_end = std::max(first_advised, static_cast<char*>(sbrk(0)));
  char* const start = std::exchange(advised_end, heap_end);
  if (heap_end > start) advise_huge_pages(start, static_cast<std::size_t>(heap_end - start));
}

/// glibc gives the other threads heaps of 64 MB, at multiples of that size.
void advise_thread_heap(void* block) {
  constexpr std::uintptr_t heap_bytes = 64 << 20;
  thread_local constinit char* advised = nullptr;
  char* const heap = static_cast<char*>(block) - reinterpret_cast<std::uintptr_t>(block) % heap_bytes;
  if (std::exchange(advised, heap) != heap) advise_huge_pages(heap + huge_page, heap_bytes - huge_page);
}

/// Arrays are large, short-lived and read at random, so huge pages save both page faults and misses in the TLB.
void* with_huge_pages(void* block, std::size_t bytes) {
  if (bytes < 16384 || charged == nullptr) return block;
  if (has_main_heap) advise_main_heap();
  if (bytes >= 4 * huge_page) {
    advise_huge_pages(block, bytes);
  } else if (!has_main_heap) {
    advise_thread_heap(block);
  }
  return block;
}

void* admitted(void* block, std::size_t bytes) {
  // A block that is not yet touched costs nothing. Where there is none, the account may have better words for it.
  const std::size_t size = block != nullptr ? malloc_usable_size(block) : std::min(bytes, std::size_t{1} << 60);
  if (charged != nullptr && (unreported += static_cast<std::int64_t>(size)) > step) {
    try {
      charged->memory.admit(static_cast<std::size_t>(std::exchange(unreported, 0)), charged->meter.phase());
    } catch (...) {
      std::free(block);
      throw;
    }
  }
  if (block != nullptr) return with_huge_pages(block, bytes);
  if (charged != nullptr) charged->memory.release(size);
  throw std::bad_alloc();
}

void release(void* block) noexcept {
  if (charged != nullptr && (unreported -= static_cast<std::int64_t>(malloc_usable_size(block))) < -step)
    charged->memory.release(static_cast<std::size_t>(-std::exchange(unreported, 0)));
  std::free(block);
}

}  // namespace

void dhom::detail::cli::charge_allocations_to(Context* context) {
  static std::atomic_flag has_first_thread;
  if (!has_first_thread.test_and_set()) has_main_heap = true;
  charged = context;
}

void* operator new(std::size_t bytes) { return admitted(std::malloc(std::max<std::size_t>(bytes, 1)), bytes); }

void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return admitted(memalign(static_cast<std::size_t>(alignment), std::max<std::size_t>(bytes, 1)), bytes);
}

void operator delete(void* block) noexcept { release(block); }
void operator delete(void* block, std::size_t /*bytes*/) noexcept { release(block); }
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { release(block); }
void operator delete(void* block, std::size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept { release(block); }
