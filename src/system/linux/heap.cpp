#ifdef __linux__
#include "system/heap.hpp"

#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <utility>

#include "system/memory.hpp"

namespace dhom::detail::system {

void* aligned_block(std::size_t alignment, std::size_t bytes) { return memalign(alignment, bytes); }

std::size_t block_bytes(void* block) { return malloc_usable_size(block); }

void HeapAdviser::advise(void* new_block, std::size_t bytes) {
  if (bytes >= 4 * huge_page) advise_huge_pages(new_block, bytes);
#ifdef __GLIBC__
  if (is_of_first_thread) {
    if (first_advised == nullptr) {
      mallopt(M_TOP_PAD, 2 * huge_page);
      mallopt(M_MMAP_THRESHOLD, 4 * huge_page);
      mallopt(M_TRIM_THRESHOLD, 16 * huge_page);
      // The first megabytes are left alone, so that a small run stays small.
      advised = first_advised = static_cast<char*>(sbrk(0)) + 3 * huge_page;
    }
    char* const heap_end = std::max(first_advised, static_cast<char*>(sbrk(0)));
    char* const start = std::exchange(advised, heap_end);
    if (heap_end > start) advise_huge_pages(start, static_cast<std::size_t>(heap_end - start));
  } else if (bytes < 4 * huge_page) {
    // glibc gives the other threads heaps of 64 MB, at multiples of that size.
    constexpr std::uintptr_t heap_bytes = 64 << 20;
    char* const heap = static_cast<char*>(new_block) - reinterpret_cast<std::uintptr_t>(new_block) % heap_bytes;
    if (std::exchange(advised, heap) != heap) advise_huge_pages(heap + huge_page, heap_bytes - huge_page);
  }
#endif
}

}  // namespace dhom::detail::system
#endif
