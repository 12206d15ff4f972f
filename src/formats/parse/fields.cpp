#include "formats/parse/fields.hpp"

#include <array>
#include <chrono>

namespace dhom::detail::formats {
namespace {

bool take_affix(std::string_view& text, std::initializer_list<std::string_view> affixes) {
  for (const std::string_view affix : affixes) {
    if (!text.starts_with(affix) && !text.ends_with(affix)) continue;
    text = trimmed(text.starts_with(affix) ? text.substr(affix.size()) : text.substr(0, text.size() - affix.size()));
    return true;
  }
  return false;
}

/// The figures, and what they are to be divided by.
std::pair<std::string_view, double> amount_in(std::string_view field) {
  if (!field.empty() && is_digit(field[0]) && is_digit(field.back())) return {field, 1};
  double divisor = 1;
  for (int round = 0; round < 2; ++round) {  // the sign may stand before the currency, or after it
    if (divisor > 0 && field.size() > 2 && field.starts_with('(') && field.ends_with(')') &&
        (!holds(field, ',') || field.find(',') + 4 < field.size()) && !holds(field, ", ")) {
      field = field.substr(1, field.size() - 2);
      divisor = -1;
    } else if (divisor > 0 && (field.starts_with('-') || field.starts_with("−"))) {
      field.remove_prefix(field[0] == '-' ? 1 : 3);
      divisor = -1;
    } else if (field.starts_with('+')) {
      field.remove_prefix(1);
    }
    if (round == 0)
      take_affix(field, {"US$", "R$", "C$", "A$", "$", "€", "£", "¥", "₹", "₩", "₽", "\x80", "\xA3", "USD", "EUR",
                         "GBP", "CHF", "JPY"});
  }
  if (field.ends_with('%') && take_affix(field, {"%"})) divisor *= 100;
  const bool is_amount = !field.empty() && (is_digit(field[0]) || field[0] == '.') && is_digit(field.back());
  return {is_amount ? field : std::string_view(), divisor};
}

/// Exactly `least` to `most` digits.
std::optional<int> take_figures(std::string_view& text, std::size_t least, std::size_t most) {
  const std::size_t length = std::min(text.find_first_not_of("0123456789"), text.size());
  if (length < least || length > most) return std::nullopt;
  const std::uint64_t value = count_in(text.substr(0, length)).value_or(0);
  text.remove_prefix(length);
  return static_cast<int>(value);
}

bool take_mark(std::string_view& text, std::string_view marks) {
  if (text.empty() || marks.find(text[0]) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

/// As 13:45, 1:45:10 PM or 13:45:10.5+02:00.
std::optional<double> seconds_of_day(std::string_view text) {
  const int hours = take_figures(text, 1, 2).value_or(99);
  const int minutes = take_mark(text, ":") ? take_figures(text, 2, 2).value_or(99) : 99;
  if (hours > 24 || minutes > 59) return std::nullopt;
  double seconds = 3600.0 * hours + 60.0 * minutes;
  if (take_mark(text, ":")) {
    const std::string_view figures = text.substr(0, text.find_first_not_of("0123456789."));
    seconds += real_number(figures).value_or(no_weight);
    text.remove_prefix(figures.size());
  }
  text = trimmed(text);
  if (is_one_of(text, {"AM", "am", "PM", "pm"}))
    return seconds + 43200.0 * ((text[0] | 0x20) == 'p' ? 1 : 0) - (hours == 12 ? 43200 : 0);
  if (is_one_of(text, {"", "Z", "UTC", "GMT"})) return seconds;
  const double sign = text[0] == '-' ? -1 : 1;
  if (!take_mark(text, "+-")) return std::nullopt;
  const bool is_tight = text.size() == 4;
  const int zone = take_figures(text, 2, 4).value_or(0);
  const int zone_minutes = is_tight ? zone % 100 : take_mark(text, ":") ? take_figures(text, 2, 2).value_or(0) : 0;
  if (!text.empty()) return std::nullopt;
  return seconds - sign * (3600.0 * (is_tight ? zone / 100 : zone) + 60.0 * zone_minutes);
}

}  // namespace

std::string_view take_field(std::string_view& text, std::string_view separators) {
  const std::string_view field = text.substr(0, text.find_first_of(separators));
  text.remove_prefix(std::min(text.size(), field.size() + 1));
  return trimmed(field);
}

Fields first_lines(std::string_view head, std::size_t most) {
  Fields lines;
  while (!head.empty() && lines.size() < most) {
    const std::string_view line = trimmed(take_line(head));
    if (!line.empty() && line[0] != '#' && line[0] != '%') lines.push_back(line);
  }
  return lines;
}

bool count_from(std::uint64_t first, std::span<const std::string_view> fields) {
  return all_of(fields, [&](std::string_view field) { return count_in(field) == first++; });
}

std::string listing_of(const std::vector<std::string>& names) {
  constexpr std::size_t most = 8;
  std::string text;
  for (std::size_t at = 0; at < std::min(names.size(), most); ++at)
    text += (at == 0 ? "" : ", ") + terminal_text(names[at].substr(0, 120));
  return names.size() > most ? text + ", ..." : text;
}

bool starts_with_spreadsheet_error(std::string_view text) {
  constexpr std::array<std::string_view, 9> errors = {"#N/A",  "#DIV/0!", "#NAME?",  "#NULL!", "#NUM!",
                                                      "#REF!", "#VALUE!", "#SPILL!", "#CALC!"};
  return any_of(errors, [text](std::string_view error) { return text.starts_with(error); });
}

bool is_arrow(std::string_view word) {
  return is_one_of(word, {"->", "--", "-", "<->", "=>", "<-", "~", ":", "→", "↔", "—", "–", "-->", "\\[UndirectedEdge]",
                          "\\[DirectedEdge]"});
}

bool is_missing_value(std::string_view field) {
  return starts_with_spreadsheet_error(field) ||
         is_one_of(field, {"", "NA", "N/A", "n/a", "<NA>", "nan", "NaN", "NULL", "null", "None", "\\N", "inf", "-inf",
                           "Inf", "-Inf"});
}

std::optional<double> numeric_value(std::string_view text) {
  if (const auto number = real_number(text)) return number;
  if (is_one_of(text, {"True", "TRUE", "true"})) return 1;
  if (is_one_of(text, {"False", "FALSE", "false"})) return 0;
  const bool negative = text.starts_with('-');
  const std::string word = lower_case(text.substr(negative || text.starts_with('+') ? 1 : 0, 9));
  if (is_one_of(word, {"inf", "infinity", "∞"})) return (negative ? -1 : 1) * std::numeric_limits<double>::infinity();
  return word == "nan" || is_missing_value(text) ? std::optional(no_weight) : std::nullopt;
}

std::string_view figures_of(std::string_view field) { return amount_in(field).first; }

bool groups_thousands(std::string_view figures, char mark) {
  figures = figures.substr(0, figures.find(mark == ',' ? '.' : ','));
  const std::size_t first = figures.find(mark);
  if (first == 0 || first > 3 || figures[0] == '0' || figures.rfind(mark) + 4 != figures.size()) return false;
  // India groups all but the last three digits in twos.
  for (std::size_t at = first, next = 0; (next = figures.find(mark, at + 1)) != std::string_view::npos; at = next) {
    if (next - at != 4 && next - at != 3) return false;
  }
  return all_of(figures, [&](char c) { return c == mark || is_digit(c); });
}

std::optional<double> Notation::number_of(std::string_view field) const {
  const char grouping = decimal == ',' ? '.' : ',';
  if (decimal == 0 || !holds(field, grouping)) {
    if (const auto plain = numeric_value(field)) return plain;
  }
  const auto [figures, divisor] = amount_in(field);
  if (figures.empty()) return std::nullopt;
  std::string spelling(figures);
  for (const std::string_view gap : {"\u00A0", "\u202F", "\u2009", "’", " "}) {
    for (std::size_t at = 0; (at = spelling.find(gap)) != std::string::npos;) spelling.replace(at, gap.size(), "'");
  }
  for (const char mark : {'\'', ',', '.'}) {
    const std::string_view whole =
        std::string_view(spelling).substr(0, mark == '\'' ? spelling.find('.') : spelling.size());
    if (mark != decimal && groups_thousands(whole, mark) && (mark == '\'' || decimal != 0 || !real_number(spelling))) {
      std::erase(spelling, mark);
      break;
    }
  }
  if (decimal != 0 && holds(spelling, grouping)) return std::nullopt;
  const auto number = real_number(spelling);
  return number ? std::optional(*number / divisor) : std::nullopt;
}

std::optional<double> Notation::seconds_of(std::string_view field) const {
  std::string_view rest = field;
  const auto first = take_figures(rest, 1, 4);
  const bool is_year_first = field.size() - rest.size() == 4;
  const char mark = rest.empty() ? ' ' : rest[0];
  if (!first || !take_mark(rest, "-/.")) return seconds_of_day(field);
  const auto second = take_figures(rest, 1, 2);
  const bool is_month = is_year_first && mark == '-' && field.size() == 7 && rest.empty();
  if (!second || (!is_month && !take_mark(rest, {&mark, 1}))) return std::nullopt;
  const int third = is_month ? 1 : take_figures(rest, is_year_first ? 1 : 4, is_year_first ? 2 : 4).value_or(-1);
  const std::optional<bool> day_leads = mark == '.' ? true : is_day_first;
  if (third < 0 || (!is_year_first && !day_leads)) return std::nullopt;
  const bool month_leads = !is_year_first && !day_leads.value_or(false);
  const int month = month_leads ? *first : *second;
  const int day = is_year_first ? third : month_leads ? *second : *first;
  const std::chrono::year_month_day date{std::chrono::year(is_year_first ? *first : third),
                                         std::chrono::month(static_cast<unsigned>(month)),
                                         std::chrono::day(static_cast<unsigned>(day))};
  if (!date.ok()) return std::nullopt;
  const double midnight = 86400.0 * static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
  if (rest.empty()) return midnight;
  if (!take_mark(rest, "T ")) return std::nullopt;
  const auto time = seconds_of_day(rest);
  return time ? std::optional(midnight + *time) : std::nullopt;
}

std::optional<double> Notation::value_of(std::string_view field) const {
  const auto number = number_of(field);
  return number ? number : seconds_of(field);
}

bool is_date_or_time(std::string_view field) {
  return Notation{0, true}.seconds_of(field) || Notation{0, false}.seconds_of(field);
}

}  // namespace dhom::detail::formats
