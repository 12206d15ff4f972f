#include "system/numbers.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <string>
#include <string_view>

namespace dhom::detail::system {
namespace {

bool begins_with_word(const char* first, const char* last, std::string_view word) {
  return last - first >= std::ssize(word) &&
         std::equal(word.begin(), word.end(), first, [](char lower, char any) { return lower == (any | 0x20); });
}

const char* after_digits(const char* first, const char* last) {
  return std::find_if(first, last, [](char c) { return c < '0' || c > '9'; });
}

/// Adds the exponent that starts at `first`, if there is one, and gives its end.
const char* after_exponent(const char* first, const char* last, std::int64_t& exponent) {
  if (!begins_with_word(first, last, "e")) return first;
  const char* const digits = first + (first + 1 < last && (first[1] == '-' || first[1] == '+') ? 2 : 1);
  const char* const end = after_digits(digits, last);
  if (end == digits) return first;
  std::int64_t size = 0;
  for (const char* at = digits; at < end; ++at) size = std::min(10 * size + (*at - '0'), std::int64_t{1} << 40);
  exponent += first[1] == '-' ? -size : size;
  return end;
}

}  // namespace

std::from_chars_result real_from_chars_in_c(const char* first, const char* last, double& value) {
  const bool is_negative = first < last && *first == '-';
  const char* const start = first + (is_negative ? 1 : 0);
  for (const std::string_view word : {"infinity", "inf", "nan"}) {
    if (!begins_with_word(start, last, word)) continue;
    using Limits = std::numeric_limits<double>;
    value = std::copysign(word == "nan" ? Limits::quiet_NaN() : Limits::infinity(), is_negative ? -1 : 1);
    return {start + word.size(), std::errc{}};
  }
  // The point goes into the exponent, since strtod would take the locale's.
  const char* end = after_digits(start, last);
  std::string digits(start, end);
  std::int64_t exponent = 0;
  if (end < last && *end == '.') {
    const char* const fraction = end + 1;
    end = after_digits(fraction, last);
    digits.append(fraction, end);
    exponent = fraction - end;
  }
  if (digits.empty()) return {first, std::errc::invalid_argument};
  end = after_exponent(end, last, exponent);
  const bool is_zero = digits.find_first_not_of('0') == std::string::npos;
  const double size = std::strtod(digits.append("e").append(std::to_string(exponent)).c_str(), nullptr);
  if (std::isinf(size) || (size == 0 && !is_zero)) return {end, std::errc::result_out_of_range};
  value = is_negative ? -size : size;
  return {end, std::errc{}};
}

}  // namespace dhom::detail::system
