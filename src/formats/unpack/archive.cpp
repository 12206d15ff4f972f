// What libarchive unpacks for us. Nothing is written to disk, and no other program is run.
#include <algorithm>
#include <exception>

#include "formats/unpack/bytes.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

#ifdef DHOM_WITH_LIBARCHIVE
#include <archive.h>
#include <archive_entry.h>
#endif

namespace dhom::detail::formats {
namespace {

#ifdef DHOM_WITH_LIBARCHIVE
/// One pass over packed bytes, member by member. A compressed stream has one member.
class Unpacking {
 public:
  /// Of an archive's `image`, or of a compressed `stream`.
  Unpacking(std::string_view kind, const Place& place, std::string_view image, ByteStream* stream = nullptr)
      : kind_(kind),
        stream_(stream),
        place_(place),
        library_(DHOM_LIBARCHIVE_FILE, fmt::format("packed with {}", kind), place),
        archive_(DHOM_FUNCTION(library_, archive_read_new)(), DHOM_FUNCTION(library_, archive_read_free)) {
    if (!archive_) throw std::bad_alloc();
    const bool is_archive = stream == nullptr;
    if (!is_archive) DHOM_FUNCTION(library_, archive_read_support_format_raw)(archive_.get());
    const std::string name =
        fmt::format("archive_read_support_{}_{}", is_archive ? "format" : "filter", kind == "7z" ? "7zip" : kind);
    // Anything less means that it would run another program to do the work.
    if (library_.find<int(archive*)>(name.c_str())(archive_.get()) != ARCHIVE_OK) {
      place.refuse("this is packed with {}, which the libarchive here was built without; unpack it first", kind);
    }
    check(is_archive ? DHOM_FUNCTION(library_, archive_read_open_memory)(archive_.get(), image.data(), image.size())
                     : DHOM_FUNCTION(library_, archive_read_open)(archive_.get(), this, nullptr, supply, nullptr));
  }

  /// The name of the next regular file.
  std::optional<std::string> next_member() {
    for (archive_entry* entry = nullptr;;) {
      const int status = DHOM_FUNCTION(library_, archive_read_next_header)(archive_.get(), &entry);
      if (status == ARCHIVE_EOF) return std::nullopt;
      if (status != ARCHIVE_WARN) check(status);  // it warns of a name that the locale cannot spell
      check_objects(++entries_, place_);
      if (DHOM_FUNCTION(library_, archive_entry_filetype)(entry) != AE_IFREG) continue;
      const char* name = DHOM_FUNCTION(library_, archive_entry_pathname)(entry);
      if (name == nullptr) name = DHOM_FUNCTION(library_, archive_entry_pathname_utf8)(entry);
      return name != nullptr ? as_utf8(name) : fmt::format("member-{}", entries_);
    }
  }

  /// `packed` is the size of the file, as far as it is known.
  std::size_t read(std::span<char> space, std::uint64_t packed) {
    const la_ssize_t count = DHOM_FUNCTION(library_, archive_read_data)(archive_.get(), space.data(), space.size());
    check(count);
    unpacked_ += static_cast<std::uint64_t>(count);
    check_expansion(unpacked_, packed, place_);
    return static_cast<std::size_t>(count);
  }

 private:
  /// An exception must not pass through libarchive, which is C.
  static la_ssize_t supply(archive* /*archive*/, void* self, const void** block) {
    auto& unpacking = *static_cast<Unpacking*>(self);
    try {
      const std::string_view bytes = unpacking.stream_->peek();
      unpacking.stream_->skip(bytes.size());
      *block = bytes.data();
      return std::ssize(bytes);
    } catch (...) {
      unpacking.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  void check(la_ssize_t status) const {
    if (failure_) std::rethrow_exception(failure_);
    if (status >= ARCHIVE_OK) return;
    const char* cause = DHOM_FUNCTION(library_, archive_error_string)(archive_.get());
    place_.refuse("the {} data is cut short or damaged ({})", kind_, terminal_text(cause != nullptr ? cause : "?"));
  }

  std::string kind_;
  ByteStream* stream_;
  Place place_;
  SharedLibrary library_;
  std::unique_ptr<archive, int (*)(archive*)> archive_;
  std::exception_ptr failure_;
  std::uint64_t entries_ = 0;
  std::uint64_t unpacked_ = 0;
};

#else
struct Unpacking {
  Unpacking(std::string_view kind, const Place& place, std::string_view /*image*/, ByteStream* /*stream*/ = nullptr) {
    refuse_without("libarchive", fmt::format("packed with {}", kind), place);
  }
  std::optional<std::string> next_member() { return std::nullopt; }
  std::size_t read(std::span<char> /*space*/, std::uint64_t /*packed*/) { return 0; }
};
#endif

/// It grows as the bytes come, whatever size the archive claims.
std::string member_content(Unpacking& unpacking, std::uint64_t file_size, std::size_t most_bytes) {
  std::string content;
  std::string block(std::size_t{1} << 16, '\0');
  for (std::size_t count = 1; count > 0 && content.size() < most_bytes;) {
    count = unpacking.read(block, file_size);
    content.append(block, 0, count);
  }
  return content;
}

}  // namespace

std::unique_ptr<ByteStream> decompressed(std::unique_ptr<ByteStream> bytes, std::string_view compression) {
  if (compression == "gzip") return gunzipped(std::move(bytes));
  const auto unpacking = std::make_shared<Unpacking>(compression, Place{bytes->file_name()}, "", bytes.get());
  unpacking->next_member();
  auto read = [unpacking, &inner = *bytes](std::span<char> space) {
    return unpacking->read(space, inner.read_from_file());
  };
  return std::make_unique<ByteStream>(std::move(bytes), std::move(read));
}

Archive::Archive(ByteStream& bytes, std::string_view kind)
    : file_name_(bytes.file_name()),
      kind_(kind),
      image_(std::make_shared<const std::string>(bytes.take_all())),
      file_size_(bytes.read_from_file()) {
  // Without the list at its end, libarchive would read a zip archive as far as it goes.
  if (kind == "zip" && image_->rfind("PK\x05\x06") == std::string::npos) place().refuse("the zip archive is cut short");
  Unpacking unpacking(kind_, place(), *image_);
  while (auto name = unpacking.next_member()) names_.push_back(name->substr(name->starts_with("./") ? 2 : 0));
}

std::optional<std::size_t> Archive::find(std::string_view name) const {
  auto found = std::ranges::find(names_, name);
  if (found == names_.end()) found = std::ranges::find(names_, lower_case(name), lower_case);
  return found == names_.end() ? std::nullopt : std::optional(static_cast<std::size_t>(found - names_.begin()));
}

std::string Archive::extract(std::size_t index, std::size_t most_bytes) const {
  Unpacking unpacking(kind_, place(), *image_);
  for (std::size_t at = 0; at <= index; ++at) unpacking.next_member();
  return member_content(unpacking, file_size_, most_bytes);
}

std::vector<std::string> Archive::extract_all() const {
  Unpacking unpacking(kind_, place(), *image_);
  std::vector<std::string> contents;
  while (unpacking.next_member()) contents.push_back(member_content(unpacking, file_size_, std::string::npos));
  return contents;
}

}  // namespace dhom::detail::formats
