#ifdef __linux__
#include "system/shared_memory.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <string>

#include "system/memory.hpp"

namespace dhom::detail::system {
namespace {

/// Like mmap, at the start of a huge page.
void* map_aligned(int descriptor, std::size_t bytes, std::size_t offset = 0) {
  void* const room = mmap(nullptr, bytes + huge_page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (room == MAP_FAILED) return room;
  munmap(room, bytes + huge_page);
  // Without MAP_FIXED it is only a hint, so another thread that takes the room does no harm.
  void* const hint = static_cast<std::byte*>(room) + -reinterpret_cast<std::uintptr_t>(room) % huge_page;
  return mmap(hint, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, static_cast<off_t>(offset));
}

/// The arrays are read at random, and shared memory has small pages unless an administrator says otherwise. From Linux
/// 6.1 a process may ask for huge ones, wherever a file has a page already. If that fails, the small ones serve.
void ask_for_huge_pages(int descriptor, std::size_t first, std::size_t bytes) {
  constexpr int collapse = 25;  // MADV_COLLAPSE, which older headers lack
  bytes -= bytes % huge_page;
  if (bytes == 0) return;
  for (std::size_t at = first; at < first + bytes; at += huge_page) {
    if (pwrite(descriptor, "", 1, static_cast<off_t>(at)) != 1) return;
  }
  if (void* const start = map_aligned(descriptor, bytes, first); start != MAP_FAILED) {
    madvise(start, bytes, collapse);
    munmap(start, bytes);
  }
}

std::uint64_t inode_of(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 ? status.st_ino : 0;
}

}  // namespace

const char* SharedSegment::place() { return "/dev/shm"; }

SharedSegment::~SharedSegment() {
  if (descriptor_ >= 0) close(descriptor_);
}

SharedSegment::Address SharedSegment::create(std::size_t bytes) {
  descriptor_ = open(place(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
  error = descriptor_ < 0 || ftruncate(descriptor_, static_cast<off_t>(bytes)) != 0 ? errno : 0;
  return error == 0 ? Address{getpid(), descriptor_, inode_of(descriptor_)} : Address{};
}

void SharedSegment::attach(const Address& address) {
  if (address.descriptor < 0) return;
  const std::string path = "/proc/" + std::to_string(address.process) + "/fd/" + std::to_string(address.descriptor);
  descriptor_ = open(path.c_str(), O_RDWR | O_CLOEXEC);
  error = descriptor_ < 0 ? errno : 0;
  if (error == 0 && inode_of(descriptor_) != address.inode) error = ESRCH;  // they are in containers of their own
}

/// A full tmpfs would otherwise kill the process that touches a page.
void SharedSegment::reserve(std::size_t first, std::size_t last) {
  if (error != 0 || descriptor_ < 0 || first >= last) return;
  ask_for_huge_pages(descriptor_, first, last - first);
  do {
    error = posix_fallocate(descriptor_, static_cast<off_t>(first), static_cast<off_t>(last - first));
  } while (error == EINTR);
}

std::byte* SharedSegment::map(std::size_t bytes) {
  if (error != 0 || descriptor_ < 0) return nullptr;
  void* const start = map_aligned(descriptor_, bytes);
  if (start == MAP_FAILED) {
    error = errno;
    return nullptr;
  }
  advise_huge_pages(start, bytes);
  return static_cast<std::byte*>(start);
}

void SharedSegment::unmap(std::byte* start, std::size_t bytes) { munmap(start, bytes); }

}  // namespace dhom::detail::system
#endif
