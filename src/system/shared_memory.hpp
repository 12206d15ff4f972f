#pragma once

#include <cstddef>
#include <cstdint>

namespace dhom::detail::system {

/// Zeroed memory for several processes of one host. On Linux it has no name, so a killed job leaves nothing behind.
class SharedSegment {
 public:
  /// How other processes reach a segment, as long as its maker lives.
  struct Address {
    std::int64_t process = 0;
    std::int64_t descriptor = -1;
    std::uint64_t inode = 0;
  };

  /// Where segments lie, for messages.
  static const char* place();

  SharedSegment() = default;
  SharedSegment(const SharedSegment&) = delete;
  SharedSegment& operator=(const SharedSegment&) = delete;
  ~SharedSegment();

  Address create(std::size_t bytes);
  void attach(const Address& address);
  /// Claims the pages of a slice, which starts at a multiple of `huge_page`. Each process does its own, before `map`.
  void reserve(std::size_t first, std::size_t last);
  /// Null if there is no segment. The mapping outlives this object.
  std::byte* map(std::size_t bytes);
  static void unmap(std::byte* start, std::size_t bytes);

  int error = 0;  ///< as errno

 private:
  int descriptor_ = -1;
#ifdef __APPLE__
  int serial_ = -1;  ///< in the name of a segment that this object made
#endif
};

}  // namespace dhom::detail::system
