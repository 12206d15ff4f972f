#pragma once

#include <cstddef>
#include <functional>
#include <string>

struct gzFile_s;

namespace dhom::detail::formats {

/// Has `write` fill a new file beside `path`, and then renames it to `path`.
void replace_file(const std::string& path, const std::function<void(const std::string& scratch_path)>& write);

/// Buffered text on its way to a file, gzipped or not.
class Sink {
 public:
  /// `path` is "-" for standard output. Messages call the file `name`, which is gzipped if that ends in ".gz".
  Sink(const std::string& path, std::string name);
  Sink(const Sink&) = delete;
  Sink& operator=(const Sink&) = delete;
  ~Sink();

  template <class... Pieces>
  void write(const Pieces&... pieces) {
    ((buffer_ += pieces), ...);
    if (buffer_.size() >= flush_bytes) flush();
  }
  void close();

 private:
  static constexpr std::size_t flush_bytes = std::size_t{1} << 16;
  void flush();
  /// False if the last bytes could not be written.
  bool release();
  [[noreturn]] void fail_to_write() const;

  std::string name_;
  int plain_ = -1;
  gzFile_s* packed_ = nullptr;
  std::string buffer_;
};

/// Writes text to `path`: through `replace_file`, unless it is "-", a pipe or a device.
void write_text(const std::string& path, const std::function<void(Sink&)>& write);

}  // namespace dhom::detail::formats
