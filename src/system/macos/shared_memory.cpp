#ifdef __APPLE__
#include "system/shared_memory.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <string>

namespace dhom::detail::system {
namespace {

std::string segment_name(std::int64_t process, std::int64_t descriptor) {
  return "/dhom-" + std::to_string(process) + "-" + std::to_string(descriptor);
}

}  // namespace

const char* SharedSegment::place() { return "shm_open"; }

SharedSegment::~SharedSegment() {
  if (descriptor_ >= 0) close(descriptor_);
  if (serial_ >= 0) shm_unlink(segment_name(getpid(), serial_).c_str());
}

/// No process can reach another's descriptor here, so the segment has a name for as long as this object lives.
SharedSegment::Address SharedSegment::create(std::size_t bytes) {
  for (int serial = 0; descriptor_ < 0; ++serial) {
    descriptor_ = shm_open(segment_name(getpid(), serial).c_str(), O_RDWR | O_CREAT | O_EXCL, 0600);
    error = descriptor_ < 0 ? errno : 0;
    if (error == 0) serial_ = serial;
    if (error != 0 && error != EEXIST) return {};
  }
  if (ftruncate(descriptor_, static_cast<off_t>(bytes)) != 0) error = errno;
  return error == 0 ? Address{getpid(), serial_, 0} : Address{};
}

void SharedSegment::attach(const Address& address) {
  if (address.descriptor < 0) return;
  descriptor_ = shm_open(segment_name(address.process, address.descriptor).c_str(), O_RDWR, 0600);
  error = descriptor_ < 0 ? errno : 0;
}

void SharedSegment::reserve(std::size_t /*first*/, std::size_t /*last*/) {}

std::byte* SharedSegment::map(std::size_t bytes) {
  if (error != 0 || descriptor_ < 0) return nullptr;
  void* const start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor_, 0);
  if (start != MAP_FAILED) return static_cast<std::byte*>(start);
  error = errno;
  return nullptr;
}

void SharedSegment::unmap(std::byte* start, std::size_t bytes) { munmap(start, bytes); }

}  // namespace dhom::detail::system
#endif
