#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/unpack/bytes.hpp"

/// What libarchive unpacks for us. Nothing is written to disk, and no other program is run.
namespace dhom::detail::formats {

/// `compression` is "bzip2", "xz", "zstd" or "lz4".
std::unique_ptr<Bytes> decompressed(std::unique_ptr<Bytes> bytes, std::string_view compression);

/// The regular files of an archive. It is held in memory as it is, and a member is unpacked when it is asked for.
class Archive {
 public:
  /// Takes all the bytes. `kind` is "zip", "tar" or "7z".
  Archive(Bytes& bytes, std::string_view kind);

  [[nodiscard]] Place place() const { return {file_name_}; }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// In any case, if no name is just so: the parts of a workbook are named like that.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;
  /// No more than about `most_bytes` of a member.
  [[nodiscard]] std::string extract(std::size_t index, std::size_t most_bytes = std::string::npos) const;
  /// Every member, in order.
  [[nodiscard]] std::vector<std::string> extract_all() const;
  /// The archive's own bytes again.
  [[nodiscard]] std::unique_ptr<Bytes> whole() const { return held_bytes(file_name_, image_, file_size_); }

 private:
  std::string file_name_;
  std::string kind_;
  std::shared_ptr<const std::string> image_;
  std::uint64_t file_size_;
  std::vector<std::string> names_;
};

}  // namespace dhom::detail::formats
