#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/escape.hpp"
#include "support/words.hpp"

/// What a field of text may hold, and the questions that the readers ask of many fields at once.
namespace dhom::detail::formats {

using std::ranges::all_of, std::ranges::any_of, std::ranges::none_of;

template <class Range, class Test>
std::size_t how_many(const Range& range, Test test) {
  return static_cast<std::size_t>(std::ranges::count_if(range, test));
}
template <class Range, class Test>
bool most_of(const Range& range, Test test) {
  return 2 * how_many(range, test) > range.size();
}
template <class Range, class Value>
bool has(const Range& range, const Value& value) {
  return std::find(range.begin(), range.end(), value) != range.end();
}
template <class Value>
bool are_distinct(std::vector<Value> values) {
  std::ranges::sort(values);
  return std::ranges::adjacent_find(values) == values.end();
}

using Fields = std::vector<std::string_view>;
inline constexpr double no_weight = std::numeric_limits<double>::quiet_NaN();

inline bool holds(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }
inline bool holds(std::string_view text, char c) { return text.find(c) != std::string_view::npos; }
inline bool is_number(std::string_view field) { return real_number(field).has_value(); }
inline bool is_count(std::string_view field) { return count_in(field).has_value(); }
inline bool is_fraction(std::string_view field) { return real_number(field) && !whole_number(field); }
inline bool is_whole(double value) { return value == std::floor(value); }
/// Of a matrix: neither zero nor missing.
inline bool is_entry(double value) { return value != 0 && !std::isnan(value); }
constexpr bool is_comment_mark(char c) { return c == '#' || c == '%'; }

/// Removes the text up to the first of `separators`, and returns it trimmed.
std::string_view take_field(std::string_view& text, std::string_view separators = ",");
/// The first `most` lines that are neither blank nor comments, trimmed.
Fields first_lines(std::string_view head, std::size_t most = 20);
/// Whether the fields are `first`, `first` + 1, …, as pandas calls the columns that have no names.
bool count_from(std::uint64_t first, std::span<const std::string_view> fields);
/// The first few, between commas, fit for a message.
std::string listing_of(const std::vector<std::string>& names);

/// As people write between the two ends of an edge.
bool is_arrow(std::string_view word);
/// A row that starts so looks like a comment, but is an edge that lost an end.
bool starts_with_spreadsheet_error(std::string_view text);
/// As NumPy, pandas, R, SQL and Excel write a missing value.
bool is_missing_value(std::string_view field);
/// A number, infinity or a truth value. A missing value, such as NA or nothing at all, is `no_weight`.
std::optional<double> numeric_value(std::string_view text);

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
