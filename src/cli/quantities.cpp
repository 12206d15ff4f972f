#include "cli/quantities.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <span>

#include "support/error.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"
#include "system/numbers.hpp"

namespace dhom::detail::cli {
namespace {

struct Unit {
  std::string_view spellings;
  double size;
};

std::optional<double> quantity(std::string_view text, std::span<const Unit> units) {
  double amount = 0;
  const auto [end, error] = system::from_chars(text.data(), text.data() + text.size(), amount);
  if (error != std::errc{} || !std::isfinite(amount) || amount < 0) return std::nullopt;
  const std::string suffix = lower_case(trimmed({end, text.data() + text.size()}));
  if (suffix.empty()) return amount;
  for (const Unit& unit : units) {
    if (std::ranges::count(words_of(unit.spellings), suffix) > 0) return amount * unit.size;
  }
  return std::nullopt;
}

}  // namespace

std::uint64_t parse_bytes(std::string_view text, std::string_view option) {
  constexpr std::array units = {Unit{"b", 1}, Unit{"k kb kib", 0x1p10}, Unit{"m mb mib", 0x1p20},
                                Unit{"g gb gib", 0x1p30}, Unit{"t tb tib", 0x1p40}};
  const std::optional<double> bytes = quantity(text, units);
  if (!bytes || *bytes > 0x1p60) {
    fail(ExitStatus::bad_input, "{}: '{}' is not a size, such as 500M or 4G", option, terminal_text(text));
  }
  return static_cast<std::uint64_t>(std::ceil(*bytes));
}

double parse_seconds(std::string_view text, std::string_view option) {
  constexpr std::array units = {Unit{"ms", 0.001}, Unit{"s sec", 1}, Unit{"m min", 60}, Unit{"h", 3600},
                                Unit{"d", 86400}};
  const std::optional<double> seconds = quantity(text, units);
  if (!seconds) {
    fail(ExitStatus::bad_input, "{}: '{}' is not a time, such as 90s, 10m or 1h", option, terminal_text(text));
  }
  return *seconds;
}

std::string grouped(std::uint64_t number) {
  return number < 1000 ? std::to_string(number) : fmt::format("{},{:03}", grouped(number / 1000), number % 1000);
}

std::string amount_of(std::uint64_t count, std::string_view one, std::string_view several) {
  const std::string plain = counted(count, one, several);
  return grouped(count) + plain.substr(plain.find(' '));
}

std::string duration_text(double seconds) {
  if (seconds < 59.5) return fmt::format("{:.{}f} s", seconds, seconds < 1 ? 3 : (seconds < 10 ? 1 : 0));
  const auto whole = std::llround(std::min(seconds, 1e12));
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

}  // namespace dhom::detail::cli
