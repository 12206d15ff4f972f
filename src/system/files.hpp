#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>

/// Files by their descriptors: always binary, and never inherited. A failure gives -1 or false, and sets errno.
namespace dhom::detail::system {

enum class Opening {
  read,
  write,     ///< a file that exists
  replace,   ///< makes or empties it
  own,       ///< a job's own file: makes it if need be, to read and write, and follows no link
  own_empty  ///< the same, and empties it
};
int open_file(const std::filesystem::path& path, Opening opening);
/// "-" gives a copy of standard input.
int open_to_read(const std::string& path);
/// Makes or empties the file. "-" gives a copy of standard output.
int open_to_write(const std::string& path);
/// Makes an empty file, unless the name is taken.
bool create_new_file(const std::filesystem::path& path);
bool close_file(int descriptor);

/// 0 only at the end of the file.
std::int64_t read_some(int descriptor, std::span<char> space);
bool write_all(int descriptor, std::string_view bytes);
bool seek(int descriptor, std::uint64_t offset);
bool empty_file(int descriptor);

/// Waits until the disk has the file. A file that cannot be synced, such as a pipe, counts as done.
bool sync_file(int descriptor);
/// Where the file system can do it.
void sync_folder(const std::filesystem::path& folder);
/// In one step, even if `target` exists.
bool rename_over(const std::filesystem::path& source, const std::filesystem::path& target);
bool remove_file(const std::filesystem::path& path);

/// Whether `path` still names the open file.
bool is_file_at(int descriptor, const std::filesystem::path& path);
/// Nothing for a pipe, a device, a folder or a missing file.
std::optional<std::uint64_t> regular_file_size(const std::filesystem::path& path);

/// Bytes for a library that opens only by name.
class NamedCopy {
 public:
  /// Throws std::bad_alloc if there is no room.
  explicit NamedCopy(std::string_view bytes);
  NamedCopy(const NamedCopy&) = delete;
  NamedCopy& operator=(const NamedCopy&) = delete;
  ~NamedCopy();

  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  int descriptor_ = -1;
  std::string name_;
};

}  // namespace dhom::detail::system
