#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace dhom::detail::system {

/// Turns text into UTF-8, from an encoding that is named as iconv names it.
class TextDecoder {
 public:
  explicit TextDecoder(const std::string& encoding);
  TextDecoder(const TextDecoder&) = delete;
  TextDecoder& operator=(const TextDecoder&) = delete;
  ~TextDecoder();

  [[nodiscard]] bool is_known() const { return state_ != nullptr; }

  struct Step {
    std::size_t taken = 0;
    std::size_t written = 0;
  };
  /// Stops before a character that is wrong, is cut short, or has no room.
  Step decode(std::string_view coded, std::span<char> space);

 private:
  void* state_ = nullptr;
};

}  // namespace dhom::detail::system
