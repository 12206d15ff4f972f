#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "system/files.hpp"

namespace dhom::detail {

using system::Opening;

/// An open file. Failures throw an Error that names the file and gives the system's reason.
class FileDescriptor {
 public:
  /// Messages call the file `shown_as`, if that is given.
  FileDescriptor(const std::filesystem::path& path, Opening opening, const std::string& shown_as = {});
  FileDescriptor(FileDescriptor&& other) noexcept;
  FileDescriptor& operator=(FileDescriptor&&) = delete;
  ~FileDescriptor();

  [[nodiscard]] int number() const { return descriptor_; }
  /// Whether `path` still names this file.
  [[nodiscard]] bool is_at(const std::filesystem::path& path) const;

  void write(std::span<const std::byte> bytes);
  void write(std::string_view text) { write(std::as_bytes(std::span(text))); }
  /// Empty at the end of the file.
  std::string read(std::size_t most_bytes);
  /// Empties the file.
  void truncate();
  void sync();

 private:
  void check(bool succeeded, std::string_view action) const;

  std::string name_;
  int descriptor_;
};

/// As far as it can: what cannot be removed stays.
void remove_files(const std::vector<std::filesystem::path>& paths);

}  // namespace dhom::detail
