// The global operator new and delete, which report to the memory account. Only the program links this file.
// The standard library builds the array and nothrow forms on these.
#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "support/memory.hpp"

namespace {

void* admitted(void* block, std::size_t bytes) {
  try {
    // A block that is not yet touched costs nothing. Where there is none, the account may have better words for it.
    dhom::memory::admit(block != nullptr ? malloc_usable_size(block) : bytes);
  } catch (...) {
    std::free(block);
    throw;
  }
  if (block != nullptr) return block;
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
