#include "formats/infer/notations.hpp"

#include "support/words.hpp"

namespace dhom::detail::formats {

namespace {

/// What the fields of a table show about its marks.
struct MarksSeen {
  bool decimal_point = false;
  bool decimal_comma = false;
  std::string_view open_comma;  ///< such as 1,035
  std::string_view open_point;
  bool has_hundreds = false;  ///< beside which 1,035 is likelier a thousand than 1
  std::string_view open_date;
  std::optional<bool> is_day_first;

  void see(std::string_view field) {
    if (field.find_first_of("/-", 1) <= 2 && is_date_or_time(field) && !Notation{}.seconds_of(field)) {
      const bool by_day = Notation{0, true}.seconds_of(field).has_value();
      if (by_day != Notation{0, false}.seconds_of(field).has_value()) is_day_first = by_day;
      open_date = field;
    }
    const std::string_view figures = figures_of(field);
    const std::size_t last = figures.find_last_of(".,");
    has_hundreds = has_hundreds || (figures.size() == 3 && count_in(figures));
    if (last == std::string_view::npos || (decimal_point && figures.find(',') == std::string_view::npos) ||
        !Notation{}.number_of(field))
      return;
    const bool is_comma = figures[last] == ',';
    if (figures.find_first_of(".,") == last && groups_thousands(figures, figures[last])) {
      (is_comma ? open_comma : open_point) = field;
    } else {
      (is_comma == (figures.find(figures[last]) == last) ? decimal_comma : decimal_point) = true;
    }
  }
};

char decimal_mark_of(const MarksSeen& seen, const Table& table, Account& account) {
  if (seen.decimal_point != seen.decimal_comma) return seen.decimal_point ? '.' : ',';
  const std::string_view open = seen.open_comma.empty() ? seen.open_point : seen.open_comma;
  const char separator = table.dialect().separator;
  if (seen.open_comma.empty() && separator == ',' && !seen.decimal_comma) return '.';
  if (open.empty() || (seen.open_comma.empty() && (separator != ';' || !seen.has_hundreds))) return 0;
  const bool is_grouping = separator == ',' && !seen.decimal_comma;
  if (is_grouping != seen.has_hundreds || seen.decimal_comma) {
    account.doubts
        .emplace_back(fmt::format(
            "the mark in {} was read as {}; say which is the decimal one with --decimal point or --decimal comma",
            cited(open), is_grouping ? "a separator of thousands" : "the decimal one"))
        .rule = "notation";
  }
  return is_grouping || seen.open_comma.empty() ? '.' : seen.decimal_point ? '\0' : ',';
}

}  // namespace

Notation notation_of(const Table& table, std::span<const Row> rows, const std::vector<std::size_t>& columns,
                     Account& account) {
  const ReadOptions& options = table.options();
  MarksSeen seen;
  for (const Row& row : rows) {
    for (const std::size_t column : columns) seen.see(row[column]);
  }
  Notation notation{options.decimal.empty()      ? decimal_mark_of(seen, table, account)
                    : options.decimal == "comma" ? ','
                                                 : '.',
                    options.dates.empty() ? seen.is_day_first : options.dates == "day-first"};
  if (!seen.open_date.empty() && !notation.is_day_first) {
    table.source().file().refuse("the date {} may be read in two ways; give --dates day-first or --dates month-first",
                                 cited(seen.open_date));
  }
  return notation;
}

}  // namespace dhom::detail::formats
