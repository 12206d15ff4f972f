#ifdef __linux__
#include "system/memory.hpp"

#include <fcntl.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>

#include "system/linux/cgroups.hpp"

namespace dhom::detail::system {
namespace {

/// The number that follows `mark` in a file of /proc, or 0.
std::uint64_t number_in(const char* path, const char* mark) {
  std::array<char, 4096> text{};
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  const auto length = read(file, text.data(), text.size() - 1);
  close(file);
  const char* found = length > 0 ? std::strstr(text.data(), mark) : nullptr;
  return found == nullptr ? 0 : std::strtoull(found + std::strlen(mark), nullptr, 10);
}

std::uint64_t page_bytes() { return static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE)); }

}  // namespace

std::uint64_t available_bytes() {
  const std::uint64_t kilobytes = number_in("/proc/meminfo", "MemAvailable:") + number_in("/proc/meminfo", "SwapFree:");
  return kilobytes == 0 ? 0 : std::max<std::uint64_t>(1, memory_left_in(cgroups_of("memory"), 1024 * kilobytes));
}

std::uint64_t allowed_bytes() { return memory_limit_of(cgroups_of("memory")).value_or(0); }

std::uint64_t physical_bytes() { return static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * page_bytes(); }

std::uint64_t resident_bytes() { return number_in("/proc/self/statm", " ") * page_bytes(); }

std::uint64_t peak_resident_bytes() {
  // getrusage would start from the size of the parent that forked this process.
  if (const std::uint64_t kilobytes = number_in("/proc/self/status", "VmHWM:")) return kilobytes * 1024;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
}

std::uint64_t resident_shared_bytes() { return 1024 * number_in("/proc/self/status", "RssShmem:"); }

std::uint64_t resident_library_bytes() {
  return 1024 * number_in("/proc/self/status", "RssFile:") + resident_shared_bytes();
}

void trim_heap() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

void advise_huge_pages(void* start, std::size_t bytes) {
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(start) % page_bytes();
  if (bytes > skipped) madvise(static_cast<char*>(start) + skipped, bytes - skipped, MADV_HUGEPAGE);
}

}  // namespace dhom::detail::system
#endif
