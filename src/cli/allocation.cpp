// The global operator new and delete, which report to the memory account. Only the program links this file.
// The standard library builds the array and nothrow forms on these.
#include <malloc.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <new>

#include "support/memory.hpp"

namespace {

/// The large arrays are read at random, so huge pages save both page faults and misses in the TLB. It is only advice.
void* with_huge_pages(void* block, std::size_t bytes) {
  constexpr std::size_t page = 4096;
  if (bytes < (std::size_t{4} << 20)) return block;
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(block) % page;
  madvise(static_cast<char*>(block) + skipped, (bytes - skipped) / page * page, MADV_HUGEPAGE);
  return block;
}

void* admitted(void* block, std::size_t bytes) {
  try {
    // A block that is not yet touched costs nothing. Where there is none, the account may have better words for it.
    dhom::memory::admit(block != nullptr ? malloc_usable_size(block) : bytes);
  } catch (...) {
    std::free(block);
    throw;
  }
  if (block != nullptr) return with_huge_pages(block, bytes);
  dhom::memory::release(bytes);
  throw std::bad_alloc();
}

void release(void* block) noexcept {
  dhom::memory::release(malloc_usable_size(block));
  std::free(block);
}

}  // namespace

void* operator new(std::size_t bytes) { return admitted(std::malloc(std::max<std::size_t>(bytes, 1)), bytes); }

void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return admitted(memalign(static_cast<std::size_t>(alignment), std::max<std::size_t>(bytes, 1)), bytes);
}

void operator delete(void* block) noexcept { release(block); }
void operator delete(void* block, std::size_t /*bytes*/) noexcept { release(block); }
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { release(block); }
void operator delete(void* block, std::size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept { release(block); }
