#ifdef _WIN32
#include "system/text_decoder.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <utility>

#include "system/windows/api.hpp"

namespace dhom::detail::system {
namespace {

struct Encoding {
  unsigned page = 0;
  std::size_t unit_bytes = 1;  ///< 2 and 4 are Unicode's own, which Windows has no code pages for
  bool is_big_endian = false;
  bool may_have_mark = false;
};

/// `name` is in lower case, with only its letters and digits.
unsigned code_page(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, unsigned>, 16> named = {{{"utf8", 65001},
                                                                            {"ascii", 20127},
                                                                            {"usascii", 20127},
                                                                            {"latin1", 28591},
                                                                            {"latin2", 28592},
                                                                            {"latin9", 28605},
                                                                            {"macintosh", 10000},
                                                                            {"macroman", 10000},
                                                                            {"koi8r", 20866},
                                                                            {"shiftjis", 932},
                                                                            {"eucjp", 20932},
                                                                            {"euckr", 949},
                                                                            {"gbk", 936},
                                                                            {"gb2312", 936},
                                                                            {"gb18030", 54936},
                                                                            {"big5", 950}}};
  for (const auto& [known, page] : named) {
    if (name == known) return page;
  }
  for (const std::string_view prefix : {"iso8859", "windows", "cp", "ibm"}) {
    unsigned number = 0;
    const char* const end = name.data() + name.size();
    if (name.starts_with(prefix) && std::from_chars(name.data() + prefix.size(), end, number).ptr == end && number > 0)
      return prefix == "iso8859" ? 28590 + number : number;
  }
  return 0;
}

/// The first character, in UTF-16.
struct Character {
  std::size_t taken = 0;
  std::array<wchar_t, 2> units{};
  int length = 0;
};

Character unicode_character(const Encoding& encoding, std::string_view coded) {
  const std::size_t bytes = encoding.unit_bytes;
  const auto unit = [&](std::size_t index) {
    std::uint32_t value = 0;
    for (std::size_t i = 0; i < bytes; ++i)
      value =
          value << 8 | static_cast<unsigned char>(coded[index * bytes + (encoding.is_big_endian ? i : bytes - 1 - i)]);
    return value;
  };
  if (coded.size() < bytes || unit(0) > 0x10FFFF) return {};
  const std::uint32_t code = unit(0);
  if (code > 0xFFFF)
    return {bytes, {static_cast<wchar_t>(0xD7C0 + (code >> 10)), static_cast<wchar_t>(0xDC00 | (code & 0x3FF))}, 2};
  if (code >> 11 != 0xD800 >> 11) return {bytes, {static_cast<wchar_t>(code)}, 1};
  if (bytes != 2 || coded.size() < 4 || code >> 10 != 0xD800 >> 10 || unit(1) >> 10 != 0xDC00 >> 10) return {};
  return {4, {static_cast<wchar_t>(code), static_cast<wchar_t>(unit(1))}, 2};
}

Character first_character(const Encoding& encoding, std::string_view coded) {
  if (encoding.unit_bytes > 1) return unicode_character(encoding, coded);
  Character next;
  while (next.taken < std::min<std::size_t>(4, coded.size())) {
    next.length = MultiByteToWideChar(encoding.page, MB_ERR_INVALID_CHARS, coded.data(), static_cast<int>(++next.taken),
                                      next.units.data(), 2);
    if (next.length > 0) return next;
  }
  return {};
}

}  // namespace

TextDecoder::TextDecoder(const std::string& encoding) {
  std::string name;
  for (const char c : encoding) {
    if (c != '-' && c != '_' && c != ' ') name += c >= 'A' && c <= 'Z' ? static_cast<char>(c | 0x20) : c;
  }
  const std::string order = name.substr(std::min<std::size_t>(5, name.size()));
  if ((name.starts_with("utf16") || name.starts_with("utf32")) && (order.empty() || order == "le" || order == "be")) {
    state_ = new Encoding{0, name.starts_with("utf16") ? 2U : 4U, order == "be", order.empty()};
  } else if (const unsigned page = code_page(name); page != 0 && IsValidCodePage(page) != 0) {
    state_ = new Encoding{page};
  }
}

TextDecoder::~TextDecoder() { delete static_cast<Encoding*>(state_); }

TextDecoder::Step TextDecoder::decode(std::string_view coded, std::span<char> space) {
  Encoding& encoding = *static_cast<Encoding*>(state_);
  Step step;
  if (coded.size() >= encoding.unit_bytes && std::exchange(encoding.may_have_mark, false)) {
    encoding.is_big_endian = coded.substr(encoding.unit_bytes - 2).starts_with("\xFE\xFF");
    if (first_character(encoding, coded).units[0] == 0xFEFF) step.taken = encoding.unit_bytes;
  }
  while (step.written < space.size()) {
    const Character next = first_character(encoding, coded.substr(step.taken));
    const int room = static_cast<int>(std::min<std::size_t>(8, space.size() - step.written));
    const int written = next.length == 0 ? 0
                                         : WideCharToMultiByte(CP_UTF8, 0, next.units.data(), next.length,
                                                               &space[step.written], room, nullptr, nullptr);
    if (written <= 0) break;
    step.taken += next.taken;
    step.written += static_cast<std::size_t>(written);
  }
  return step;
}

}  // namespace dhom::detail::system
#endif
