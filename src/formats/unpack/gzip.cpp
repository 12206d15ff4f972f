#include <algorithm>

#include "formats/unpack/bytes.hpp"

#ifdef DHOM_WITH_ZLIB
#define ZLIB_CONST
#include <zlib.h>

namespace dhom::detail::formats {
namespace {

class Gunzipped : public Layer {
 public:
  explicit Gunzipped(std::unique_ptr<Bytes> packed) : Layer(std::move(packed)) {
    constexpr int either_wrapper = 32;
    if (inflateInit2(&stream_, MAX_WBITS + either_wrapper) != Z_OK) throw std::bad_alloc();
  }
  ~Gunzipped() override { inflateEnd(&stream_); }

 private:
  static constexpr std::size_t step_bytes = std::size_t{1} << 16;

  std::size_t produce(std::span<char> space) override {
    space = space.first(std::min(space.size(), step_bytes));
    std::size_t made = 0;
    while (made == 0 && (within_member_ || start_member())) made = inflate_some(space);
    lines_ += static_cast<std::uint64_t>(std::ranges::count(space.first(made), '\n'));
    bytes_out_ += made;
    check_expansion(bytes_out_, read_from_file(), {file_name(), lines_ + 1});
    return made;
  }

  /// A gzip file is any number of members, and perhaps zeros after them.
  bool start_member() {
    while (inner().peek().starts_with('\0')) inner().skip(1);
    within_member_ = !inner().peek().empty();
    inflateReset(&stream_);
    return within_member_;
  }

  std::size_t inflate_some(std::span<char> space) {
    const std::string_view packed = inner().peek().substr(0, step_bytes);
    stream_.next_in = reinterpret_cast<const Bytef*>(packed.data());
    stream_.avail_in = static_cast<uInt>(packed.size());
    stream_.next_out = reinterpret_cast<Bytef*>(space.data());
    stream_.avail_out = static_cast<uInt>(space.size());
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status == Z_BUF_ERROR) refuse("the gzip data is cut short");
    if (status != Z_OK && status != Z_STREAM_END) {
      refuse(fmt::format("the gzip data is damaged ({})", stream_.msg != nullptr ? stream_.msg : zError(status)));
    }
    within_member_ = status == Z_OK;
    inner().skip(packed.size() - stream_.avail_in);
    return space.size() - stream_.avail_out;
  }

  [[noreturn]] void refuse(std::string_view cause) const { Place{file_name(), lines_ + 1}.refuse_with(cause); }

  z_stream stream_{};
  bool within_member_ = false;
  std::uint64_t bytes_out_ = 0;
  std::uint64_t lines_ = 0;
};

}  // namespace

std::unique_ptr<Bytes> gunzipped(std::unique_ptr<Bytes> bytes) { return std::make_unique<Gunzipped>(std::move(bytes)); }

}  // namespace dhom::detail::formats
#else
namespace dhom::detail::formats {

std::unique_ptr<Bytes> gunzipped(std::unique_ptr<Bytes> bytes) {
  refuse_without("zlib", "packed with gzip", {bytes->file_name()});
}

}  // namespace dhom::detail::formats
#endif
