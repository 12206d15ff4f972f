#ifndef _WIN32
#include "system/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <new>

#include "system/posix/dialect.hpp"

namespace dhom::detail::system {
namespace {

/// macOS refuses to move 2 GB at once.
constexpr std::size_t most_bytes_a_call = std::size_t{1} << 30;

int open_with(const std::filesystem::path& path, int flags) { return open(path.c_str(), flags | O_CLOEXEC, 0666); }

}  // namespace

int open_file(const std::filesystem::path& path, Opening opening) {
  constexpr int own = O_RDWR | O_CREAT | O_NOFOLLOW;
  constexpr std::array flags = {O_RDONLY, O_WRONLY, O_WRONLY | O_CREAT | O_TRUNC, own, own | O_TRUNC};
  return open_with(path, flags.at(static_cast<std::size_t>(opening)));
}

int open_to_read(const std::string& path) {
  return path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open_with(path, O_RDONLY);
}

int open_to_write(const std::string& path) {
  return path == "-" ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0) : open_file(path, Opening::replace);
}

bool create_new_file(const std::filesystem::path& path) {
  const int descriptor = open_with(path, O_WRONLY | O_CREAT | O_EXCL);
  return descriptor >= 0 && close_file(descriptor);
}

bool close_file(int descriptor) { return close(descriptor) == 0; }

std::int64_t read_some(int descriptor, std::span<char> space) {
  while (true) {
    const ssize_t count = read(descriptor, space.data(), std::min(space.size(), most_bytes_a_call));
    if (count >= 0 || errno != EINTR) return count;
  }
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), std::min(bytes.size(), most_bytes_a_call));
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
  return true;
}

bool seek(int descriptor, std::uint64_t offset) { return lseek(descriptor, static_cast<off_t>(offset), SEEK_SET) >= 0; }

bool empty_file(int descriptor) { return ftruncate(descriptor, 0) == 0 && seek(descriptor, 0); }

bool sync_file(int descriptor) {
#ifdef F_FULLFSYNC  // on macOS, fsync stops at the drive's own cache
  if (fcntl(descriptor, F_FULLFSYNC) == 0) return true;
#endif
  return fsync(descriptor) == 0 || errno == EINVAL;
}

void sync_folder(const std::filesystem::path& folder) {
  const int descriptor = open_with(folder, O_RDONLY);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

bool rename_over(const std::filesystem::path& source, const std::filesystem::path& target) {
  return std::rename(source.c_str(), target.c_str()) == 0;
}

bool remove_file(const std::filesystem::path& path) { return unlink(path.c_str()) == 0; }

bool is_file_at(int descriptor, const std::filesystem::path& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(descriptor, &opened) == 0 && stat(path.c_str(), &named) == 0 && opened.st_ino == named.st_ino;
}

std::optional<std::uint64_t> regular_file_size(const std::filesystem::path& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  return static_cast<std::uint64_t>(status.st_size);
}

NamedCopy::NamedCopy(std::string_view bytes) {
  descriptor_ = open_nameless_file(name_);
  if (descriptor_ >= 0 && write_all(descriptor_, bytes) && seek(descriptor_, 0)) return;
  close_file(descriptor_);
  throw std::bad_alloc();
}

NamedCopy::~NamedCopy() { close_file(descriptor_); }

}  // namespace dhom::detail::system
#endif
