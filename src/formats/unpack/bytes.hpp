#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/error.hpp"

namespace dhom::detail::formats {

/// Where in the input something is, for a message.
struct Place {
  std::string_view file;
  std::uint64_t line = 0;  ///< from 1, or 0 for the file as a whole
  std::string_view unit = "line";

  [[noreturn]] void refuse_with(std::string_view cause) const;
  template <class... Args>
  [[noreturn]] void refuse(fmt::format_string<Args...> cause, Args&&... args) const {
    refuse_with(fmt::format(cause, std::forward<Args>(args)...));
  }
};

/// A stream of bytes that can be looked at before it is consumed.
class ByteStream {
 public:
  /// Fills some of `space`, and returns how much: 0 only at the end.
  using Producer = std::function<std::size_t(std::span<char> space)>;

  /// Of the file itself, unless the bytes came of `file_size` bytes that were read from it before.
  ByteStream(std::string file_name, Producer produce, std::optional<std::uint64_t> file_size = {})
      : file_name_(std::move(file_name)), produce_(std::move(produce)), file_size_(file_size) {}
  /// Of what `produce` makes of another stream, which this one keeps.
  ByteStream(std::unique_ptr<ByteStream> inner, Producer produce)
      : file_name_(inner->file_name_), inner_(std::move(inner)), produce_(std::move(produce)) {}

  [[nodiscard]] const std::string& file_name() const { return file_name_; }
  /// At least `count` bytes, unless the stream ends first. The view lasts until the next call.
  std::string_view peek(std::size_t count = 1);
  void skip(std::size_t count) { first_ += count; }
  /// All that is left.
  std::string take_all();
  /// How much of the file itself has been read so far, under any packing.
  [[nodiscard]] std::uint64_t read_from_file() const;

 private:
  std::string file_name_;
  std::unique_ptr<ByteStream> inner_;
  Producer produce_;
  std::optional<std::uint64_t> file_size_;
  std::uint64_t produced_ = 0;
  std::string buffer_;
  std::size_t first_ = 0;
  std::size_t last_ = 0;
  bool ended_ = false;
};

/// What messages call the file at `path`.
std::string shown_name(const std::string& path);
/// Refuses `unpacked` bytes that came of too few `packed` ones.
void check_expansion(std::uint64_t unpacked, std::uint64_t packed, const Place& place);
void check_nesting(std::size_t depth, const Place& place);
/// Of the objects in an HDF5 or MATLAB file, or of the files in an archive or a folder.
void check_objects(std::size_t count, const Place& place);
/// For a format whose library was left out of the build.
[[noreturn]] void refuse_without(std::string_view library, std::string_view format, const Place& place);

/// From `offset` on. "-" is standard input.
std::unique_ptr<ByteStream> file_bytes(const std::string& path, std::uint64_t offset = 0);
/// `content` came of `file_size` bytes of the file.
std::unique_ptr<ByteStream> held_bytes(std::string file_name, const std::shared_ptr<const std::string>& content,
                                       std::uint64_t file_size);
std::unique_ptr<ByteStream> held_bytes(std::string file_name, std::string content, std::uint64_t file_size);
/// From gzip's format, or from zlib's.
std::unique_ptr<ByteStream> gunzipped(std::unique_ptr<ByteStream> bytes);
/// As UTF-8, from an encoding that iconv knows.
std::unique_ptr<ByteStream> decoded(std::unique_ptr<ByteStream> bytes, const std::string& encoding);
std::unique_ptr<ByteStream> with_line_feeds_for_returns(std::unique_ptr<ByteStream> bytes);
/// `compression` is "gzip", "bzip2", "xz", "zstd" or "lz4".
std::unique_ptr<ByteStream> decompressed(std::unique_ptr<ByteStream> bytes, std::string_view compression);

/// The regular files of an archive. It is held in memory as it is, and a member is unpacked when it is asked for.
class Archive {
 public:
  /// Takes all the bytes. `kind` is "zip", "tar" or "7z".
  Archive(ByteStream& bytes, std::string_view kind);

  [[nodiscard]] Place place() const { return {file_name_}; }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// In any case, if no name is just so: the parts of a workbook are named like that.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;
  /// No more than about `most_bytes` of a member.
  [[nodiscard]] std::string extract(std::size_t index, std::size_t most_bytes = std::string::npos) const;
  /// Every member, in order.
  [[nodiscard]] std::vector<std::string> extract_all() const;
  /// The archive's own bytes again.
  [[nodiscard]] std::unique_ptr<ByteStream> whole() const { return held_bytes(file_name_, image_, file_size_); }

 private:
  std::string file_name_;
  std::string kind_;
  std::shared_ptr<const std::string> image_;
  std::uint64_t file_size_;
  std::vector<std::string> names_;
};

/// A library that is loaded when a file needs it, and then stays. Linking it would slow the start of every run.
class SharedLibrary {
 public:
  /// `path` is where the build found it; failing that, the loader looks for its last name. `format` is what needs it.
  SharedLibrary(std::string_view path, std::string_view format, const Place& place);

  template <class Function>
  Function* find(const char* name) const {
    return reinterpret_cast<Function*>(address_of(name));
  }

 private:
  void* address_of(const char* name) const;

  void* handle_;
};

/// The library's function of this name, with the type that its header declares.
#define DHOM_FUNCTION(library, name) (library).find<decltype(name)>(#name)

}  // namespace dhom::detail::formats
