#pragma once

#include <optional>
#include <string_view>

namespace dhom::detail::formats {

/// How a table writes its values. Besides plain numbers, a cell may hold an amount such as $1,035.47, (12.50) or 3%,
/// or a date or a time of day, whose value is in seconds: since 1970 in UTC, or since midnight.
struct Notation {
  char decimal = 0;                  ///< '.' or ',', and then the other separates thousands; 0 for either
  std::optional<bool> is_day_first;  ///< in 03/04/2024. Without it, such a date has no value

  /// NaN for a missing value. Nothing for text, dates included.
  [[nodiscard]] std::optional<double> number_of(std::string_view field) const;
  [[nodiscard]] std::optional<double> seconds_of(std::string_view field) const;
  [[nodiscard]] std::optional<double> value_of(std::string_view field) const;
};

/// The digits and marks of an amount, without its sign, currency or percent sign. Empty if it is no amount.
std::string_view figures_of(std::string_view field);
/// Whether `figures` are a number in which `mark` separates the thousands at least once.
bool groups_thousands(std::string_view figures, char mark);
bool is_date_or_time(std::string_view field);

}  // namespace dhom::detail::formats
