#pragma once

#include <cstddef>

/// For a program's own operator new, on Linux and macOS. The blocks are those of malloc and free.
namespace dhom::detail::system {

/// Null if there is no memory.
void* aligned_block(std::size_t alignment, std::size_t bytes);
/// At least what was asked for, and 0 for null.
std::size_t block_bytes(void* block);

/// Asks for huge pages for one thread's heap as it grows, where the system has them. Arrays are large, short-lived and
/// read at random, so huge pages save both page faults and misses in the TLB.
struct HeapAdviser {
  void advise(void* new_block, std::size_t bytes);

  bool is_of_first_thread = false;
  char* first_advised = nullptr;
  char* advised = nullptr;
};

}  // namespace dhom::detail::system
