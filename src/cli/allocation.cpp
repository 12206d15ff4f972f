// The global operator new and delete, which report to the memory account. Only the program links this file.
// The standard library builds the array and nothrow forms on these.
#include "cli/allocation.hpp"

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <new>
#include <utility>

#include "system/heap.hpp"

namespace {

using dhom::detail::system::block_bytes;

// The threads of MPI, whose libraries may use operator new, have no account.
thread_local constinit dhom::detail::Context* charged = nullptr;
// The threads share one account, so each reports to it only in steps.
thread_local constinit std::int64_t unreported = 0;
constexpr std::int64_t step = 1 << 16;

thread_local constinit dhom::detail::system::HeapAdviser heap;

void* with_huge_pages(void* block, std::size_t bytes) {
  if (bytes >= 16384 && charged != nullptr) heap.advise(block, bytes);
  return block;
}

void* admitted(void* block, std::size_t bytes) {
  // A block that is not yet touched costs nothing. Where there is none, the account may have better words for it.
  const std::size_t size = block != nullptr ? block_bytes(block) : std::min(bytes, std::size_t{1} << 60);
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
  if (charged != nullptr && (unreported -= static_cast<std::int64_t>(block_bytes(block))) < -step)
    charged->memory.release(static_cast<std::size_t>(-std::exchange(unreported, 0)));
  std::free(block);
}

}  // namespace

void dhom::detail::cli::charge_allocations_to(Context* context) {
  static std::atomic_flag has_first_thread;
  if (!has_first_thread.test_and_set()) heap.is_of_first_thread = true;
  charged = context;
}

void* operator new(std::size_t bytes) { return admitted(std::malloc(std::max<std::size_t>(bytes, 1)), bytes); }

void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return admitted(
      dhom::detail::system::aligned_block(static_cast<std::size_t>(alignment), std::max<std::size_t>(bytes, 1)), bytes);
}

void operator delete(void* block) noexcept { release(block); }
void operator delete(void* block, std::size_t /*bytes*/) noexcept { release(block); }
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { release(block); }
void operator delete(void* block, std::size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept { release(block); }
