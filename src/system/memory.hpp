#pragma once

#include <cstddef>
#include <cstdint>

/// What the system says of memory. A size is 0 if it is not known.
namespace dhom::detail::system {

inline constexpr std::size_t huge_page = std::size_t{2} << 20;

/// What this process could still take before the system, or the limit of its container or batch job, ends it.
std::uint64_t available_bytes();
/// The tightest limit that a container or a batch job puts on this process and its fellows together.
std::uint64_t allowed_bytes();

// Nothing below allocates, since operator new calls it.

std::uint64_t physical_bytes();
std::uint64_t resident_bytes();
std::uint64_t peak_resident_bytes();
/// The part of the resident bytes that lies in shared segments.
std::uint64_t resident_shared_bytes();
/// The part that other processes may hold too, which is mostly libraries.
std::uint64_t resident_library_bytes();

/// Hands the heap's free pages back.
void trim_heap();
/// Asks for huge pages, for memory that is read at random. It is only a hint.
void advise_huge_pages(void* start, std::size_t bytes);

}  // namespace dhom::detail::system
