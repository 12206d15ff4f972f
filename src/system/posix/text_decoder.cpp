#ifndef _WIN32
#include "system/text_decoder.hpp"

#include <iconv.h>

#include <cstdint>

namespace dhom::detail::system {

TextDecoder::TextDecoder(const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) != -1) state_ = converter;
}

TextDecoder::~TextDecoder() {
  if (is_known()) iconv_close(static_cast<iconv_t>(state_));
}

TextDecoder::Step TextDecoder::decode(std::string_view coded, std::span<char> space) {
  char* in = const_cast<char*>(coded.data());  // iconv only reads it
  char* out = space.data();
  std::size_t left = coded.size();
  std::size_t room = space.size();
  iconv(static_cast<iconv_t>(state_), &in, &left, &out, &room);
  return {coded.size() - left, space.size() - room};
}

}  // namespace dhom::detail::system
#endif
