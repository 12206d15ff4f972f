#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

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
class Bytes {
 public:
  explicit Bytes(std::string file_name) : file_name_(std::move(file_name)) {}
  Bytes(const Bytes&) = delete;
  Bytes& operator=(const Bytes&) = delete;
  virtual ~Bytes() = default;

  [[nodiscard]] const std::string& file_name() const { return file_name_; }
  /// At least `count` bytes, unless the stream ends first. The view lasts until the next call.
  std::string_view peek(std::size_t count = 1);
  void skip(std::size_t count) { first_ += count; }
  /// All that is left.
  std::string take_all();
  /// How much of the file itself has been read so far, under any packing.
  [[nodiscard]] virtual std::uint64_t read_from_file() const = 0;

 private:
  /// Fills some of `space`, and returns how much: 0 only at the end.
  virtual std::size_t produce(std::span<char> space) = 0;

  std::string file_name_;
  std::string buffer_;
  std::size_t first_ = 0;
  std::size_t last_ = 0;
  bool ended_ = false;
};

/// Bytes that are made from other bytes.
class Layer : public Bytes {
 public:
  explicit Layer(std::unique_ptr<Bytes> inner) : Bytes(inner->file_name()), inner_(std::move(inner)) {}
  [[nodiscard]] std::uint64_t read_from_file() const final { return inner_->read_from_file(); }

 protected:
  Bytes& inner() { return *inner_; }

 private:
  std::unique_ptr<Bytes> inner_;
};

/// What messages call the file at `path`.
std::string shown_name(const std::string& path);
/// Refuses `unpacked` bytes that came of too few `packed` ones.
void check_expansion(std::uint64_t unpacked, std::uint64_t packed, const Place& place);
/// For a format whose library was left out of the build.
[[noreturn]] void refuse_without(std::string_view library, std::string_view format, const Place& place);

/// From `offset` on. "-" is standard input.
std::unique_ptr<Bytes> file_bytes(const std::string& path, std::uint64_t offset = 0);
/// `content` came of `file_size` bytes of the file.
std::unique_ptr<Bytes> held_bytes(std::string file_name, std::shared_ptr<const std::string> content,
                                  std::uint64_t file_size);
std::unique_ptr<Bytes> held_bytes(std::string file_name, std::string content, std::uint64_t file_size);
/// From gzip's format, or from zlib's.
std::unique_ptr<Bytes> gunzipped(std::unique_ptr<Bytes> bytes);
/// As UTF-8, from an encoding that iconv knows.
std::unique_ptr<Bytes> decoded(std::unique_ptr<Bytes> bytes, const std::string& encoding);
std::unique_ptr<Bytes> with_line_feeds_for_returns(std::unique_ptr<Bytes> bytes);

}  // namespace dhom::detail::formats
