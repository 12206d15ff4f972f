#include "support/file_descriptor.hpp"

#include <cerrno>
#include <cstring>
#include <utility>

#include "support/error.hpp"

namespace dhom::detail {

FileDescriptor::FileDescriptor(const std::filesystem::path& path, Opening opening, const std::string& shown_as)
    : name_(shown_as.empty() ? path.string() : shown_as), descriptor_(system::open_file(path, opening)) {
  check(descriptor_ >= 0, opening == Opening::read ? "read" : "write");
}

FileDescriptor::FileDescriptor(FileDescriptor&& other) noexcept
    : name_(std::move(other.name_)), descriptor_(std::exchange(other.descriptor_, -1)) {}

FileDescriptor::~FileDescriptor() {
  if (descriptor_ >= 0) system::close_file(descriptor_);
}

bool FileDescriptor::is_at(const std::filesystem::path& path) const { return system::is_file_at(descriptor_, path); }

void FileDescriptor::check(bool succeeded, std::string_view action) const {
  if (!succeeded) fail(ExitStatus::failure, "{}: cannot {}: {}", name_, action, std::strerror(errno));
}

void FileDescriptor::write(std::span<const std::byte> bytes) {
  check(system::write_all(descriptor_, {reinterpret_cast<const char*>(bytes.data()), bytes.size()}), "write");
}

std::string FileDescriptor::read(std::size_t most_bytes) {
  std::string text(most_bytes, '\0');
  const std::int64_t length = system::read_some(descriptor_, text);
  check(length >= 0, "read");
  text.resize(static_cast<std::size_t>(length));
  return text;
}

void FileDescriptor::truncate() { check(system::empty_file(descriptor_), "write"); }

void FileDescriptor::sync() { check(system::sync_file(descriptor_), "write"); }

void remove_files(const std::vector<std::filesystem::path>& paths) {
  for (const std::filesystem::path& path : paths) system::remove_file(path);
}

}  // namespace dhom::detail
