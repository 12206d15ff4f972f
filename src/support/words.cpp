#include "support/words.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

#include "support/escape.hpp"
#include "system/numbers.hpp"

namespace dhom::detail {
namespace {

constexpr std::array<std::string_view, 3> unicode_blanks = {"\u00A0", "\u200B", "\uFEFF"};

std::string_view take_digits(std::string_view& text) {
  const auto length = static_cast<std::size_t>(std::ranges::find_if_not(text, is_digit) - text.begin());
  const std::string_view digits = text.substr(0, length);
  text.remove_prefix(length);
  return digits;
}

bool take_one_of(std::string_view& text, char one, char other) {
  if (text.empty() || (text[0] != one && text[0] != other)) return false;
  text.remove_prefix(1);
  return true;
}

struct Decimal {
  bool negative = false;
  std::string_view before_point;
  std::string_view after_point;
  std::int64_t exponent = 0;
};

std::optional<Decimal> decimal_in(std::string_view text) {
  Decimal number{text.starts_with('-')};
  take_one_of(text, '-', '+');
  number.before_point = take_digits(text);
  if (take_one_of(text, '.', ',')) number.after_point = take_digits(text);
  if (number.before_point.empty() && number.after_point.empty()) return std::nullopt;
  if (take_one_of(text, 'e', 'E')) {
    const std::int64_t sign = text.starts_with('-') ? -1 : 1;
    take_one_of(text, '-', '+');
    const auto exponent = count_in(take_digits(text));
    if (!exponent || *exponent > 9999) return std::nullopt;
    number.exponent = sign * static_cast<std::int64_t>(*exponent);
  }
  return text.empty() ? std::optional(number) : std::nullopt;
}

/// In magnitude. The number must not be zero.
bool is_below_one(const Decimal& number) {
  const std::size_t zeros = number.before_point.find_first_not_of('0');
  if (zeros != std::string_view::npos) return std::ssize(number.before_point.substr(zeros)) + number.exponent <= 0;
  return number.exponent <= static_cast<std::int64_t>(number.after_point.find_first_not_of('0'));
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    if (text.empty() || static_cast<unsigned char>(text.front() | text.back()) < 0x80) break;
    before = text.size();
    for (const std::string_view blank : unicode_blanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string_view take_word(std::string_view& text) {
  std::size_t first = 0;
  while (first < text.size() && is_blank(text[first])) ++first;
  std::size_t last = first;
  while (last < text.size() && !is_blank(text[last])) ++last;
  const std::string_view word = text.substr(first, last - first);
  text.remove_prefix(last);
  return word;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  for (auto word = take_word(text); !word.empty(); word = take_word(text)) words.push_back(word);
  return words;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

void append_utf8(std::string& text, char32_t code) {
  const unsigned following = (code >= 0x80 ? 1U : 0U) + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  constexpr std::array<unsigned, 4> leads = {0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(leads[following] | code >> (6 * following));
  for (unsigned i = following; i-- > 0;) text += static_cast<char>(0x80U | (code >> (6 * i) & 0x3FU));
}

std::optional<std::uint64_t> count_in(std::string_view text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

std::optional<std::int64_t> whole_number(std::string_view text) {
  const auto number = decimal_in(text);
  if (!number) return std::nullopt;
  std::int64_t places = std::ssize(number->before_point) + number->exponent;
  std::int64_t value = 0;
  const auto append = [&](int digit) {
    return !__builtin_mul_overflow(value, 10, &value) &&
           !__builtin_add_overflow(value, number->negative ? -digit : digit, &value);
  };
  for (const std::string_view digits : {number->before_point, number->after_point}) {
    for (const char digit : digits) {
      if (places-- > 0 ? !append(digit - '0') : digit != '0') return std::nullopt;
    }
  }
  for (; places > 0 && value != 0; --places) {
    if (!append(0)) return std::nullopt;
  }
  return value;
}

std::optional<double> real_number(std::string_view text) {
  if (text.size() == 1 && is_digit(text[0])) return text[0] - '0';
  const auto number = decimal_in(text);
  if (!number) return std::nullopt;
  text.remove_prefix(text.starts_with('+') ? 1 : 0);
  std::string spelling;
  if (text.find(',') != std::string_view::npos) {
    spelling = text;
    std::replace(spelling.begin(), spelling.end(), ',', '.');
    text = spelling;
  }
  double value = 0;
  if (system::from_chars(text.data(), text.data() + text.size(), value).ec == std::errc()) return value;
  // Out of range: the nearest double that is not zero.
  value = is_below_one(*number) ? std::numeric_limits<double>::denorm_min() : std::numeric_limits<double>::infinity();
  return text.starts_with('-') ? -value : value;
}

std::string cited(std::string_view text) {
  std::size_t length = 40;
  if (text.size() <= length) return '"' + terminal_text(text) + '"';
  while (length > 36 && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80) --length;
  return '"' + terminal_text(text.substr(0, length)) + "...\"";
}

std::string counted(std::uint64_t count, std::string_view one, std::string_view several) {
  std::string text = std::to_string(count) + ' ';
  text += count == 1 || several.empty() ? one : several;
  return count != 1 && several.empty() ? text + 's' : text;
}

}  // namespace dhom::detail
