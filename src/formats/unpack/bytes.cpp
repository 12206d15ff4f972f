#include "formats/unpack/bytes.hpp"

#include <algorithm>
#include <cstring>

#include "formats/limits.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"
#include "system/files.hpp"
#include "system/libraries.hpp"
#include "system/text_decoder.hpp"

#ifdef DHOM_WITH_ZLIB
#define ZLIB_CONST
#include <zlib.h>
#endif

namespace dhom::detail::formats {
namespace {

constexpr std::size_t block_bytes = std::size_t{1} << 16;

#ifdef DHOM_WITH_ZLIB
class Inflater {
 public:
  explicit Inflater(ByteStream& packed) : packed_(packed), place_{packed.file_name(), 1} {
    constexpr int either_wrapper = 32;
    if (inflateInit2(&stream_, MAX_WBITS + either_wrapper) != Z_OK) throw std::bad_alloc();
  }
  Inflater(Inflater&&) = delete;
  ~Inflater() { inflateEnd(&stream_); }

  std::size_t fill(std::span<char> space) {
    space = space.first(std::min(space.size(), block_bytes));
    stream_.next_out = reinterpret_cast<Bytef*>(space.data());
    stream_.avail_out = static_cast<uInt>(space.size());
    while (stream_.avail_out == space.size() && (within_member_ || start_member())) {
      const std::string_view block = packed_.peek().substr(0, block_bytes);
      stream_.next_in = reinterpret_cast<const Bytef*>(block.data());
      stream_.avail_in = static_cast<uInt>(block.size());
      const int status = inflate(&stream_, Z_NO_FLUSH);
      if (status == Z_BUF_ERROR) place_.refuse("the gzip data is cut short");
      if (status != Z_OK && status != Z_STREAM_END)
        place_.refuse("the gzip data is damaged ({})", stream_.msg != nullptr ? stream_.msg : zError(status));
      within_member_ = status == Z_OK;
      packed_.skip(block.size() - stream_.avail_in);
    }
    const std::size_t made = space.size() - stream_.avail_out;
    place_.line += static_cast<std::uint64_t>(std::ranges::count(space.first(made), '\n'));
    check_expansion(bytes_out_ += made, packed_.read_from_file(), place_);
    return made;
  }

 private:
  /// A gzip file is any number of members, and perhaps zeros after them.
  bool start_member() {
    while (packed_.peek().starts_with('\0')) packed_.skip(1);
    within_member_ = !packed_.peek().empty();
    inflateReset(&stream_);
    return within_member_;
  }

  ByteStream& packed_;
  Place place_;
  z_stream stream_{};
  bool within_member_ = false;
  std::uint64_t bytes_out_ = 0;
};
#endif

}  // namespace

void Place::refuse_with(std::string_view cause) const {
  if (line == 0) fail(ExitStatus::bad_input, "{}: {}", file, cause);
  fail(ExitStatus::bad_input, "{}: {} {}: {}", file, unit, line, cause);
}

std::string_view ByteStream::peek(std::size_t count) {
  while (last_ - first_ < count && !ended_) {
    if (first_ > 0) std::memmove(buffer_.data(), buffer_.data() + first_, last_ - first_);
    last_ -= std::exchange(first_, 0);
    if (buffer_.size() < last_ + block_bytes) buffer_.resize(last_ + block_bytes);
    const std::size_t made = produce_(std::span(buffer_).subspan(last_));
    ended_ = made == 0;
    last_ += made;
    produced_ += made;
  }
  return {buffer_.data() + first_, last_ - first_};
}

std::string ByteStream::take_all() {
  std::string all;
  for (std::string_view block = peek(); !block.empty(); block = peek()) {
    all += block;
    skip(block.size());
  }
  return all;
}

std::uint64_t ByteStream::read_from_file() const {  // NOLINT(misc-no-recursion): the layers are few
  return inner_ ? inner_->read_from_file() : file_size_.value_or(produced_);
}

std::string shown_name(const std::string& path) { return path == "-" ? "stdin" : terminal_text(path); }

void check_expansion(std::uint64_t unpacked, std::uint64_t packed, const Place& place) {
  if (unpacked > limits::expansion_applies_from && unpacked / limits::expansion >= packed) {
    place.refuse("the packed data expands more than {} times, which is the limit", limits::expansion);
  }
}

void check_nesting(std::size_t depth, const Place& place) {
  if (depth > limits::nesting) place.refuse("nested deeper than the limit of {}", limits::nesting);
}

void check_objects(std::size_t count, const Place& place) {
  if (count > limits::objects) place.refuse("it has more than the limit of {} objects", limits::objects);
}

void refuse_without(std::string_view library, std::string_view format, const Place& place) {
  place.refuse("this is {0}, and this build of dhom leaves out {1}; convert the file, or build again with {1}", format,
               library);
}

std::unique_ptr<ByteStream> file_bytes(const std::string& path, std::uint64_t offset) {
  const std::string name = shown_name(path);
  const int descriptor = system::open_to_read(path);
  if (descriptor < 0) Place{name}.refuse("cannot open it: {}", std::strerror(errno));
  const std::shared_ptr<void> closer(nullptr, [descriptor](void* /*none*/) { system::close_file(descriptor); });
  if (offset > 0 && !system::seek(descriptor, offset)) Place{name}.refuse("cannot seek in it");
  return std::make_unique<ByteStream>(name, [name, descriptor, closer](std::span<char> space) {
    const std::int64_t count = system::read_some(descriptor, space);
    if (count < 0) Place{name}.refuse("cannot read it: {}", std::strerror(errno));
    return static_cast<std::size_t>(count);
  });
}

std::unique_ptr<ByteStream> held_bytes(std::string file_name, const std::shared_ptr<const std::string>& content,
                                       std::uint64_t file_size) {
  auto copy = [content, rest = std::string_view(*content)](std::span<char> space) mutable {
    const std::size_t count = rest.copy(space.data(), space.size());
    rest.remove_prefix(count);
    return count;
  };
  return std::make_unique<ByteStream>(std::move(file_name), std::move(copy), file_size);
}

std::unique_ptr<ByteStream> held_bytes(std::string file_name, std::string content, std::uint64_t file_size) {
  return held_bytes(std::move(file_name), std::make_shared<const std::string>(std::move(content)), file_size);
}

std::unique_ptr<ByteStream> decoded(std::unique_ptr<ByteStream> bytes, const std::string& encoding) {
  const auto decoder = std::make_shared<system::TextDecoder>(encoding);
  Place place{bytes->file_name()};
  if (!decoder->is_known())
    place.refuse("the encoding {} is unknown; give --encoding one that `iconv -l` lists", cited(encoding));
  place.line = 1;
  auto decode = [&inner = *bytes, decoder, encoding, place](std::span<char> space) mutable -> std::size_t {
    constexpr std::size_t longest_character = 16;
    system::TextDecoder::Step step;
    while (step.written == 0) {
      const std::string_view coded = inner.peek(longest_character);
      if (coded.empty()) return 0;
      step = decoder->decode(coded, space);
      if (step.taken == 0)
        place.refuse("the text is cut short, or is not {}; --encoding names another encoding", cited(encoding));
      inner.skip(step.taken);
    }
    place.line += static_cast<std::uint64_t>(std::ranges::count(space.first(step.written), '\n'));
    return step.written;
  };
  return std::make_unique<ByteStream>(std::move(bytes), std::move(decode));
}

std::unique_ptr<ByteStream> with_line_feeds_for_returns(std::unique_ptr<ByteStream> bytes) {
  const auto replace = [&inner = *bytes](std::span<char> space) {
    const std::string_view text = inner.peek().substr(0, space.size());
    std::ranges::replace_copy(text, space.begin(), '\r', '\n');
    inner.skip(text.size());
    return text.size();
  };
  return std::make_unique<ByteStream>(std::move(bytes), replace);
}

std::unique_ptr<ByteStream> gunzipped(std::unique_ptr<ByteStream> bytes) {
#ifdef DHOM_WITH_ZLIB
  const auto inflater = std::make_shared<Inflater>(*bytes);
  return std::make_unique<ByteStream>(std::move(bytes), std::bind_front(&Inflater::fill, inflater));
#else
  refuse_without("zlib", "packed with gzip", {bytes->file_name()});
#endif
}

SharedLibrary::SharedLibrary(std::string_view path, std::string_view format, const Place& place) {
  const std::string name(path.substr(path.rfind('/') + 1));
  std::string error;
  handle_ = system::load_library(std::string(path), error);
  if (handle_ == nullptr) handle_ = system::load_library(name, error);
  if (handle_ == nullptr) place.refuse("this is {}, which needs the library {}: {}", format, name, error);
}

void* SharedLibrary::address_of(const char* name) const {
  void* const address = system::function_in(handle_, name);
  if (address == nullptr)
    fail(ExitStatus::failure, "a library lacks the function {}: it is not the one built with", name);
  return address;
}

}  // namespace dhom::detail::formats
