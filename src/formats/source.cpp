#include "formats/source.hpp"

#include <array>
#include <filesystem>

#include "formats/limits.hpp"
#include "formats/readers.hpp"
#include "system/files.hpp"

namespace dhom::detail::formats {
namespace {

using namespace std::string_view_literals;

/// The name of the compression that the bytes start with, if any.
std::string_view compression_of(std::string_view head) {
  if (head.starts_with("\x1F\x8B")) return "gzip";
  if (head.starts_with("BZh") && head.size() > 10 && head.substr(4).starts_with("1AY&SY")) return "bzip2";
  if (head.starts_with("\xFD\x37zXZ")) return "xz";
  if (head.starts_with("\x28\xB5\x2F\xFD")) return "zstd";
  if (head.starts_with("\x04\x22\x4D\x18")) return "lz4";
  return {};
}

std::unique_ptr<ByteStream> raw_bytes(const std::string& path, const ReadOptions& options) {
  if (options.held) return held_bytes(shown_name(path), options.held, options.held->size());
  return is_folder(path) ? held_bytes(shown_name(path), "", 0) : file_bytes(path);
}

Content content_of(std::string_view head) {
  if (head.starts_with("\x93NUMPY")) return Content::numpy;
  // HDF5's signature may follow a user block, as in MATLAB's files.
  for (std::size_t at = 0; at < head.size(); at = std::max<std::size_t>(512, 2 * at)) {
    if (head.substr(at).starts_with("\x89HDF\r\n\x1A\n")) return Content::hdf5;
  }
  const bool marked = head.size() >= 128 && is_one_of(head.substr(124, 4), {"\0\1IM"sv, "\1\0MI"sv});
  return marked || head.starts_with("MATLAB 5.0") ? Content::matlab : Content::text;
}

std::string declared_by_xml(std::string_view head) {
  if (!head.starts_with("<?xml")) return {};
  std::string_view rest = head.substr(0, head.find("?>"));
  rest.remove_prefix(std::min(rest.find("encoding"), rest.size()));
  const std::size_t quote = rest.find_first_of("\"'");
  if (quote == std::string_view::npos) return {};
  const std::string_view name = rest.substr(quote + 1, rest.find(rest[quote], quote + 1) - quote - 1);
  // We could read the declaration, so the text is not UTF-16 whatever it says.
  return lower_case(name).starts_with("utf") ? "" : std::string(name);
}

/// Empty for UTF-8, or for a code page that the file does not name.
std::string encoding_of(std::string_view head) {
  if (head.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (head.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (head.find('\0') == std::string_view::npos) return declared_by_xml(head);
  // UTF-16 without its mark is mostly ASCII, so every other byte is zero.
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < head.size(); ++i) zeros[i % 2] += head[i] == '\0' ? 1U : 0U;
  if (zeros[1] > head.size() / 8 && zeros[0] <= zeros[1] / 16) return "UTF-16LE";
  return zeros[0] > head.size() / 8 && zeros[1] <= zeros[0] / 16 ? "UTF-16BE" : "";
}

}  // namespace

std::string_view archive_kind_of(std::string_view head) {
  if (head.starts_with("PK\x03\x04") || head.starts_with("PK\x05\x06")) return "zip";
  if (head.starts_with("7z\xBC\xAF\x27\x1C")) return "7z";
  if (head.size() > 262 && head.substr(257, 5) == "ustar" && head[256] == '\0') return "tar";
  return {};
}

bool is_folder(const std::string& path) {
  std::error_code missing;
  return path != "-" && std::filesystem::is_directory(path, missing);
}

std::string_view unpacked_name(std::string_view path) {
  const std::string_view name = path.substr(path.rfind('/') + 1);
  const std::size_t dot = name.rfind('.');
  const bool packed = dot != std::string_view::npos && dot > 0 &&
                      is_one_of(lower_case(name.substr(dot + 1)), {"gz", "bz2", "xz", "zst", "lz4"});
  return packed ? name.substr(0, dot) : name;
}

std::string extension_of(std::string_view path) {
  const std::string_view name = unpacked_name(path);
  const std::size_t dot = name.rfind('.');
  return dot == std::string_view::npos ? "" : lower_case(name.substr(dot + 1));
}

std::unique_ptr<ByteStream> unpacked_bytes(const std::string& path, const ReadOptions& options) {
  std::unique_ptr<ByteStream> bytes = raw_bytes(path, options);
  const std::string_view compression = compression_of(bytes->peek(16));
  return compression.empty() ? std::move(bytes) : decompressed(std::move(bytes), compression);
}

Source::Source(const std::string& path, const ReadOptions& options)
    : origin_{path, extension_of(path)}, options_(options), bytes_(raw_bytes(path, options)) {
  if (!options.held && is_folder(path)) origin_.content = Content::data_set;
  if (!options.held && options.format.empty() && content() == Content::text)
    doubt_part_of_data_set(path, file(), origin_.account);
  for (std::size_t layers = 0; content() == Content::text && unpack();) {
    if (++layers > limits::packing_layers)
      file().refuse("it is packed more than {} times over", limits::packing_layers);
  }
  if (content() == Content::text) origin_.content = content_of(head());
  if (content() == Content::text) decode();
  std::error_code unresolved;
  if (content() != Content::text && plain_size())
    origin_.location = std::filesystem::canonical(path, unresolved).string();
}

bool Source::unpack() {
  if (const std::string_view compression = compression_of(head()); !compression.empty()) {
    bytes_ = decompressed(std::move(bytes_), compression);
    add_wrapping(compression);
    return true;
  }
  const std::string_view kind = archive_kind_of(head());
  if (kind.empty()) return false;
  const Archive archive(*bytes_, kind);
  origin_.content = content_of_archive(archive, options_);
  if (content() != Content::text) {
    bytes_ = archive.whole();
    return true;
  }
  const std::size_t member = graph_member_of(archive, options_.dataset, origin_.account);
  const std::string& name = archive.names()[member];
  origin_.extension = extension_of(name);
  add_wrapping(fmt::format("{} in {}", cited(unpacked_name(name)), kind));
  bytes_ = held_bytes(fmt::format("{}: {}", file().file, terminal_text(name.substr(0, 200))), archive.extract(member),
                      bytes_read());
  return true;
}

void Source::decode() {
  refuse_foreign_binary(head(), extension(), file());
  const std::string encoding =
      options_.encoding.empty() && !head().starts_with("ply") ? encoding_of(head()) : options_.encoding;
  if (!encoding.empty()) {
    bytes_ = decoded(std::move(bytes_), encoding);
    add_wrapping(encoding);
  }
  if (head().starts_with("\uFEFF")) {
    bytes_->skip(3);
    if (encoding.empty()) add_wrapping("byte-order mark");
  }
  if (head().empty()) refuse("the file is empty");
  if (head().starts_with("ply\n") || head().starts_with("ply\r")) return;  // whose data may be binary
  const std::size_t controls = how_many(head(), [](char c) { return (c & 0xE0) == 0 && !is_blank(c); });
  if (controls > 8 && controls > head().size() / 16) refuse("this is neither text nor a binary format that dhom reads");
  const std::string_view text = head().substr(0, head().size() - 1);
  if (!holds(text, '\n') && holds(text, '\r') && !head().ends_with("\r\n")) {
    bytes_ = with_line_feeds_for_returns(std::move(bytes_));
    add_wrapping("CR line ends");
  }
  leave_code_fence();
}

/// Text that was copied from Markdown. The lines around the fence are blanked, so that the others keep their numbers.
void Source::leave_code_fence() {
  const std::size_t open = head().starts_with("```") ? 0 : head().substr(0, 1000).find("\n```");
  if (open == std::string_view::npos || head().find('{') < open || head().find('<') < open) return;
  std::string text = bytes_->take_all();
  const std::size_t first = std::min(text.find('\n', open + 1), text.size());
  const std::size_t close = std::min(text.find("\n```", first), text.size());
  if (text.find("\n```", close + 1) != std::string::npos) refuse("it has several fenced blocks; keep just one");
  if (!trimmed(std::string_view(text).substr(0, open)).empty() ||
      trimmed(std::string_view(text).substr(close)).size() > 3)
    origin_.account.doubt("only the fenced block was read, and not the text around it");
  text.resize(close);
  text.replace(0, first, static_cast<std::size_t>(std::ranges::count(std::string_view(text).substr(0, first), '\n')),
               '\n');
  bytes_ = held_bytes(std::string(file().file), std::move(text), bytes_read());
  add_wrapping("code fence");
}

void Source::add_wrapping(std::string_view name) {
  if (!wrapping().empty()) origin_.wrapping += ", ";
  origin_.wrapping += terminal_text(name);  // an XML file names its own encoding
}

std::optional<std::uint64_t> Source::plain_size() const {
  if (path() == "-" || options_.held || !wrapping().empty()) return std::nullopt;
  return system::regular_file_size(path());
}

std::string_view Source::head() { return bytes_->peek(head_bytes).substr(0, head_bytes); }

std::optional<std::string_view> Source::next_line() {
  if (std::exchange(is_put_back_, false)) return last_line_;
  std::string_view text;
  std::size_t length = std::string_view::npos;
  while (length == std::string_view::npos) {
    const std::size_t seen = text.size();
    if (seen > limits::line_bytes) at(line_ + 1).refuse("longer than the limit of {} MiB", limits::line_bytes >> 20);
    text = bytes_->peek(seen + 1);
    length = text.size() == seen ? seen : text.find('\n', seen);
  }
  if (text.empty()) return std::nullopt;
  ++line_;
  bytes_->skip(std::min(length + 1, text.size()));
  text = text.substr(0, length);
  if (holds(text, '\0')) here().refuse("a zero byte in the text: the file is damaged");
  if (text.ends_with('\x1A')) text.remove_suffix(1);  // DOS's end of file
  return last_line_ = text;
}

std::optional<std::string_view> Source::next_content() {
  while (const auto line = next_line()) {
    if (const std::string_view text = trimmed(*line); !text.empty() && !is_comment_mark(text[0])) return text;
  }
  return std::nullopt;
}

std::string Source::rest() {
  std::string text;
  while (const auto line = next_line()) {
    text.append(*line).push_back('\n');
    // The whole lines that are at hand go in one piece.
    std::string_view block = bytes_->peek();
    block = block.substr(0, block.find('\0'));
    block = block.substr(0, block.rfind('\n') + 1);
    line_ += static_cast<std::uint64_t>(std::ranges::count(block, '\n'));
    text += block;
    bytes_->skip(block.size());
  }
  return text;
}

}  // namespace dhom::detail::formats
