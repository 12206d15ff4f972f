#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "formats/account.hpp"
#include "formats/unpack/bytes.hpp"

namespace dhom::detail::formats {

/// What is left of a file once it is unpacked.
enum class Content { text, hdf5, numpy, numpy_archive, matlab, workbook, data_set };

/// Where some bytes came from, and what was done to get them.
struct Origin {
  std::string path;
  std::string extension;  ///< in lower case, without the dot; that of the member, if an archive held them
  std::string wrapping;   ///< like "gzip, UTF-16LE"; empty if the bytes are as the file has them
  Content content = Content::text;
  Account account;       ///< of the rest of an archive, say
  std::string location;  ///< where any process can read the very same bytes, if there is such a place
};

/// An input file, unpacked and, if it is text, decoded.
class Source {
 public:
  Source(const std::string& path, const ReadOptions& options);
  /// Of bytes that are already unpacked and decoded.
  Source(Origin origin, std::unique_ptr<ByteStream> bytes, ReadOptions options)
      : origin_(std::move(origin)), options_(std::move(options)), bytes_(std::move(bytes)) {}

  [[nodiscard]] const Origin& origin() const { return origin_; }
  [[nodiscard]] const std::string& path() const { return origin_.path; }
  [[nodiscard]] const std::string& extension() const { return origin_.extension; }
  [[nodiscard]] const std::string& wrapping() const { return origin_.wrapping; }
  [[nodiscard]] Content content() const { return origin_.content; }
  [[nodiscard]] const ReadOptions& options() const { return options_; }
  [[nodiscard]] std::uint64_t bytes_read() const { return bytes_->read_from_file(); }
  /// The size of a regular file whose bytes are read as they are.
  [[nodiscard]] std::optional<std::uint64_t> plain_size() const;

  ByteStream& bytes() { return *bytes_; }
  /// The next 64 KiB or so, not consumed.
  std::string_view head();
  /// Without its line feed. The view lasts until the next call.
  std::optional<std::string_view> next_line();
  /// The next that is neither blank nor a comment, trimmed.
  std::optional<std::string_view> next_content();
  /// The line that was given last will be given again.
  void put_back() { is_put_back_ = true; }
  /// All the lines that are left.
  std::string rest();

  [[nodiscard]] Place file() const { return {bytes_->file_name()}; }
  [[nodiscard]] Place at(std::uint64_t line) const { return {bytes_->file_name(), line}; }
  /// The line that `next_line` gave last.
  [[nodiscard]] Place here() const { return at(line_); }
  template <class... Args>
  [[noreturn]] void refuse(fmt::format_string<Args...> cause, Args&&... args) const {
    file().refuse(cause, std::forward<Args>(args)...);
  }

 private:
  void add_wrapping(std::string_view name);
  /// Takes off one layer of packing, if there is one.
  bool unpack();
  void decode();
  void leave_code_fence();

  Origin origin_;
  ReadOptions options_;
  std::unique_ptr<ByteStream> bytes_;
  std::uint64_t line_ = 0;
  std::string_view last_line_;
  bool is_put_back_ = false;
};

inline constexpr std::size_t head_bytes = std::size_t{1} << 16;

bool is_folder(const std::string& path);
/// The file's name less its folder and the extensions of compression, such as ".gz".
std::string_view unpacked_name(std::string_view path);
/// Of the unpacked name, in lower case and without the dot.
std::string extension_of(std::string_view path);
/// "zip", "7z" or "tar", if the bytes start as such an archive does.
std::string_view archive_kind_of(std::string_view head);
/// A file's bytes without their compression, for a format that has no signature.
std::unique_ptr<ByteStream> unpacked_bytes(const std::string& path, const ReadOptions& options);

}  // namespace dhom::detail::formats
