#ifdef _WIN32
#include "system/memory.hpp"

#include <malloc.h>

#include <algorithm>
#include <cerrno>

#include "system/shared_memory.hpp"
#include "system/windows/api.hpp"

namespace dhom::detail::system {
namespace {

MEMORYSTATUSEX memory_of_machine() {
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof status;
  GlobalMemoryStatusEx(&status);
  return status;
}

PROCESS_MEMORY_COUNTERS memory_of_process() {
  PROCESS_MEMORY_COUNTERS counters{};
  K32GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters);
  return counters;
}

}  // namespace

/// What can still be committed, in memory and in the page file together.
std::uint64_t available_bytes() {
  const MEMORYSTATUSEX status = memory_of_machine();
  return std::max(status.ullAvailPageFile, status.ullAvailPhys);
}

std::uint64_t allowed_bytes() { return 0; }

std::uint64_t physical_bytes() { return memory_of_machine().ullTotalPhys; }

std::uint64_t resident_bytes() { return memory_of_process().WorkingSetSize; }

std::uint64_t peak_resident_bytes() { return memory_of_process().PeakWorkingSetSize; }

std::uint64_t resident_shared_bytes() { return 0; }

std::uint64_t resident_library_bytes() { return 0; }

void trim_heap() { _heapmin(); }

void advise_huge_pages(void* /*start*/, std::size_t /*bytes*/) {}

// Without MPI a job is one process, whose threads share memory as it is.

const char* SharedSegment::place() { return "Windows"; }

SharedSegment::~SharedSegment() = default;

SharedSegment::Address SharedSegment::create(std::size_t /*bytes*/) {
  error = ENOSYS;
  return {0, descriptor_, 0};
}

void SharedSegment::attach(const Address& /*address*/) { error = ENOSYS; }

void SharedSegment::reserve(std::size_t /*first*/, std::size_t /*last*/) {}

std::byte* SharedSegment::map(std::size_t /*bytes*/) { return nullptr; }

void SharedSegment::unmap(std::byte* /*start*/, std::size_t /*bytes*/) {}

}  // namespace dhom::detail::system
#endif
