#include "formats/table/column_values.hpp"

#include <algorithm>
#include <limits>

#include "formats/parse/weights.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {

std::set<std::string_view> values_of(Rows rows, std::size_t column) {
  std::set<std::string_view> values;
  for (const Row& row : rows) values.insert(row[column]);
  values.erase("");
  return values;
}

bool share_a_value(Rows rows, std::size_t column, std::size_t other) {
  const auto values = values_of(rows, column);
  return std::ranges::any_of(rows, [&](const Row& row) { return values.contains(row[other]); });
}

std::size_t count_loops(Rows rows, std::size_t column, std::size_t other) {
  return static_cast<std::size_t>(
      std::ranges::count_if(rows, [&](const Row& row) { return row[column] == row[other]; }));
}

bool look_like_ends(Rows rows, std::size_t column, std::size_t other) {
  return share_a_value(rows, column, other) && 4 * count_loops(rows, column, other) <= rows.size() &&
         !holds_fractions(rows, column) && !holds_dates(rows, column);
}

bool counts_rows(Rows rows, std::size_t column, bool gaps) {
  std::optional<std::uint64_t> previous;
  for (const Row& row : rows) {
    const auto number = count_in(row[column]);
    if (!number) return false;
    if (previous ? *number <= *previous || (!gaps && *number != *previous + 1) : !gaps && *number > 1) return false;
    previous = number;
  }
  return true;
}

bool is_path(Rows rows, std::size_t column, std::size_t next) {
  const auto steps = [&](const Row& row) { return count_in(row[next]) == count_in(row[column]).value_or(0) + 1; };
  return std::ranges::count_if(rows, steps) + 1 >= std::max<std::ptrdiff_t>(std::ssize(rows), 3);
}

bool holds_words(Rows rows, std::size_t column) {
  return std::ranges::any_of(
      rows, [&](const Row& row) { return !real_number(row[column]) && !is_missing_value(row[column]); });
}

bool holds_whole_numbers(Rows rows, std::size_t column) {
  return std::ranges::all_of(rows, [&](const Row& row) { return whole_number(row[column]).has_value(); });
}

bool holds_fractions(Rows rows, std::size_t column) {
  // An id that is too large to be exact is no fraction, nor is one with a separator of thousands.
  const auto is_fraction = [&](const Row& row) {
    const std::string_view field = row[column];
    const std::size_t point = field.find_first_of(".,");
    return point != std::string_view::npos && !whole_number(field) && real_number(field).value_or(1e18) < 1e18 &&
           field.substr(point + 1, 1) != "E";
  };
  // Zeros, which fill most of a sparse table of measurements, count against a lone fraction only.
  const auto fractions = std::ranges::count_if(rows, is_fraction);
  const auto zeros = std::ranges::count_if(rows, [&](const Row& row) { return real_number(row[column]) == 0; });
  return 2 * fractions > std::ssize(rows) - (fractions > 1 ? zeros : 0) && !holds_words(rows, column);
}

bool holds_dates(Rows rows, std::size_t column) {
  return std::ranges::all_of(rows, [&](const Row& row) {
    std::string pattern(row[column].substr(0, 11));
    std::ranges::replace_if(pattern, is_digit, '9');
    if (pattern.ends_with('T') || pattern.ends_with(' ')) pattern.pop_back();
    return is_one_of(pattern, {"9999-99-99", "9999/99/99", "99/99/9999", "99.99.9999", "99:99", "99:99:99"});
  });
}

bool holds_weights(Rows rows, std::size_t column) {
  return std::ranges::any_of(rows, [&](const Row& row) { return !is_missing_value(row[column]); }) &&
         std::ranges::all_of(rows, [&](const Row& row) { return numeric_value(row[column]).has_value(); });
}

bool rises(Rows rows, std::size_t column) {
  const auto number = [&](const Row& row) { return real_number(row[column]).value_or(0); };
  return std::ranges::is_sorted(rows, {}, number) && holds_whole_numbers(rows, column) &&
         values_of(rows, column).size() > 4;
}

Extremes extremes_of(Rows rows, std::size_t column) {
  Extremes extremes{std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};
  for (const Row& row : rows) {
    const auto number = real_number(row[column]);
    if (number) extremes = {std::min(extremes.least, *number), std::max(extremes.most, *number)};
  }
  return extremes;
}

bool lie_apart(Rows rows, std::size_t column, std::size_t other) {
  const Extremes one = extremes_of(rows, column);
  const Extremes two = extremes_of(rows, other);
  return one.most < two.least || two.most < one.least;
}

std::optional<std::pair<std::string_view, std::string_view>> joined_ends(std::string_view name) {
  const std::size_t open = name.find(" (");
  const std::size_t close = name.find(") ");
  if (open == std::string_view::npos || close == std::string_view::npos || close < open || open != name.rfind(" (")) {
    return std::nullopt;
  }
  return std::pair(name.substr(0, open), name.substr(close + 2));
}

}  // namespace dhom::detail::formats
