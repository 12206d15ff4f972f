// How a table's text splits into fields, and how its numbers and dates are written.
#include "formats/infer/rules.hpp"

namespace dhom::detail::formats {
namespace {

Fields sample_lines(std::string_view text) {
  constexpr std::size_t most_lines = 200;
  constexpr std::size_t most_bytes = 2048;
  Fields lines;
  Fields marked;
  while (!text.empty() && lines.size() < most_lines) {
    const std::string_view line = take_line(text).substr(0, most_bytes);
    const std::string_view content = trimmed(line);
    if (content.empty() || (!lines.empty() && std::ranges::count(line, '"') % 2 != 0)) continue;
    Fields& list = is_comment_mark(content[0]) ? marked : lines;
    if (list.size() < most_lines) list.push_back(line);
  }
  return lines.empty() ? marked : lines;
}

/// How the lines look when they are split at one separator.
struct Split {
  Split() = default;
  Split(const Fields& lines, char at) : separator(at) {
    std::map<std::size_t, std::size_t> widths;
    for (const std::string_view line : lines) {
      if (at != ' ' && !separates(line)) continue;
      const Row row = split_line(line, at);
      if (row.fields.size() < 2) continue;
      ++with_two_fields;
      with_usual_width = std::max(with_usual_width, ++widths[row.fields.size()]);
      if (is_number(row[0]) && is_number(row[1]) && !row[0].ends_with(',') && !row[1].ends_with(','))
        ++with_two_numbers;
      if (holds(row[0], ' ') || holds(row[1], ' ')) ++with_inner_space;
    }
  }

  /// Not if it is only in quotes, or in groups, as in "(0, 1) (0, 2)" and "a b {'weight': 1, 'colour': 2}".
  [[nodiscard]] bool separates(std::string_view line) const {
    bool quoted = false;
    if (none_of(trimmed(line), [&](char c) { return !(quoted = quoted != (c == '"')) && c == separator; }))
      return false;
    if (separator == '\t' || line.find_first_of("({'") == std::string_view::npos) return true;
    const Row row = split_line(line, ' ');
    const auto is_bare = [&](std::string_view field) {
      return holds(field, separator) && !is_one_of(std::string{field.front(), field.back()}, {"()", "{}"});
    };
    return row.fields.size() < 2 || any_of(row.fields, is_bare);
  }

  char separator = ' ';
  std::size_t with_two_fields = 0;
  std::size_t with_usual_width = 0;
  std::size_t with_two_numbers = 0;  ///< as their first two fields
  std::size_t with_inner_space = 0;
};

/// Of a header that says source and target, or the like; or else 0.
char separator_of_header(const Fields& lines) {
  for (std::size_t at = 0; at < std::min<std::size_t>(lines.size(), 4); ++at) {
    for (const char separator : {';', ',', '|'}) {
      const bool continues = at == 0 || any_of(std::span(lines).subspan(at + 1),
                                               [&](std::string_view line) { return holds(line, separator); });
      if (continues && name_the_ends(split_line(lines[at], separator).fields, Evidence::standard)) return separator;
    }
  }
  return 0;
}

/// As in "0,1 0,2", where the labels are coordinates.
bool labels_hold(std::string_view line, char separator) {
  const Row row = split_line(line, ' ');
  const auto fits = [&](std::string_view field) {
    return holds(field, separator) && !holds(field, '"') && field[0] != separator && is_digit(field.back()) &&
           std::ranges::count(field, separator) == std::ranges::count(row[0], separator);
  };
  return row.fields.size() == 2 && all_of(row.fields, fits);
}

/// Tabs that only line up the columns, or that some lines have and others lack, are blanks like any other.
bool tabs_are_blanks(const Fields& lines, const Split& tabs, const Split& blanks) {
  if (blanks.with_two_numbers > tabs.with_two_numbers && 2 * blanks.with_two_numbers > lines.size()) {
    const auto empty_cell = [](std::string_view line) { return holds(line, "\t\t"); };
    return tabs.with_inner_space > 0 || blanks.with_usual_width >= tabs.with_usual_width || none_of(lines, empty_cell);
  }
  return tabs.with_inner_space == 0 && blanks.with_usual_width > tabs.with_usual_width + 1;
}

/// As in "3-14". A date has two dashes, or a padded month.
bool is_dashed_pair(std::string_view line) {
  line = trimmed(line);
  const std::string_view second = line.substr(line.find('-') + 1);
  return holds(line, '-') && is_count(line.substr(0, line.find('-'))) && is_count(second) &&
         (second == "0" || second[0] != '0');
}

/// As in "1,2;5", where the comma is no decimal comma: the lines start with different vertices, and list one another.
bool lists_neighbours_after_comma(const Fields& lines) {
  std::map<std::string_view, Row> lists;
  for (const std::string_view line : lines) {
    const std::size_t comma = line.find(',');
    if (std::ranges::count(line, ',') != 1 || line.find(';') < comma) return false;
    if (!lists.emplace(trimmed(line.substr(0, comma)), split_line(line.substr(comma + 1), ';')).second) return false;
  }
  std::size_t listed = 0;
  std::size_t known = 0;
  std::size_t mutual = 0;
  for (const auto& [vertex, neighbours] : lists) {
    for (const std::string_view neighbour : neighbours.filled()) {
      ++listed;
      const auto theirs = lists.find(neighbour);
      if (theirs == lists.end() || neighbour == vertex) continue;
      ++known;
      if (has(theirs->second.fields, vertex)) ++mutual;
    }
  }
  return known > 2 && (known == listed || known == mutual);
}

/// Whether # or % starts labels, as in "#cats,#dogs", and not only comments.
bool mark_starts_labels(char mark, Table& table) {
  constexpr std::size_t enough = 20;
  const auto is_label = [&](std::string_view field) {
    return field.size() > 1 && field[0] == mark && !is_blank(field[1]) && !is_missing_value(field);
  };
  // The marked lines that could be rows. The first field of each lacks the mark.
  Row last;
  std::size_t count = 0;
  std::string_view text = holds(table.text(), mark) ? table.text() : "";
  for (std::uint64_t number = 1; !text.empty() && count < enough; ++number) {
    const std::string_view line = trimmed(take_line(text));
    Row row = is_label(line) ? split_line(line, table.dialect().separator) : Row();
    if (row.fields.size() != table.dialect().width) continue;
    if (is_label(row[1])) return true;
    ++count;
    last = std::move(row);
    last.line = number;
  }
  Row row;
  for (RowReader rows = table.rows_from(row); count > 0 && rows.next(row);) {
    if (is_label(row[0]) || is_label(row[1])) return true;
  }
  // Below the first row, such a line is a comment only if it is a row that was commented out: CSV has no others.
  if (count == 0 || table.sample().empty() || last.line <= table.sample()[0].line || table.recurs(Row{}, last[0]))
    return false;
  if (!table.is_spreadsheet())
    table.account().doubt("line {} was taken for a comment (quote a label that starts so)", last.line).rule =
        "marked-labels";
  return table.is_spreadsheet();
}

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
    if (decimal_point && field.size() > 3 && all_of(field, [](char c) { return is_digit(c) || c == '.'; })) return;
    if (field.find_first_of("/-", 1) <= 2 && is_date_or_time(field) && !Notation{}.seconds_of(field)) {
      const bool by_day = Notation{0, true}.seconds_of(field).has_value();
      if (by_day != Notation{0, false}.seconds_of(field).has_value()) is_day_first = by_day;
      open_date = field;
    }
    const std::string_view figures = figures_of(field);
    const std::size_t last = figures.find_last_of(".,");
    has_hundreds = has_hundreds || (figures.size() == 3 && count_in(figures));
    if (last == std::string_view::npos || (decimal_point && !holds(figures, ',')) || !Notation{}.number_of(field))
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
    const char* const role = is_grouping ? "a separator of thousands" : "the decimal one";
    account
        .doubt("the mark in {} was read as {}; say which is the decimal one with --decimal point or --decimal comma",
               cited(open), role)
        .rule = "notation";
  }
  return is_grouping || seen.open_comma.empty() ? '.' : seen.decimal_point ? '\0' : ',';
}

}  // namespace

Dialect dialect_of(std::string_view text, const Source& source) {
  const Fields lines = sample_lines(text);
  const std::string& format = source.options().format;
  if (format == "tsv") return {'\t'};
  if (const char separator = separator_of_header(lines)) return {separator};
  if (!lines.empty() && all_of(lines, is_dashed_pair)) return {'-'};
  const Split blanks(lines, ' ');
  Split best;
  for (const char separator : {'\t', ';', ',', '|'}) {
    const Split split(lines, separator);
    if (2 * split.with_two_fields < lines.size()) continue;
    // On a tie the earlier wins, as a comma may be a decimal comma or part of a label. A title decides nothing.
    const bool numbers_appear = best.with_two_numbers == 0 && 2 * split.with_two_numbers > lines.size() &&
                                best.separator != '\t' && best.with_two_fields < lines.size();
    const std::size_t margin = best.separator == ' ' ? 0 : lines.size() / 4;
    if (split.with_two_fields > best.with_two_fields + margin || numbers_appear) best = split;
  }
  if (best.separator == ' ') return {};
  if (best.separator == ';' && lists_neighbours_after_comma(lines)) return {','};
  const bool hinted = format == "csv" || source.extension() == "csv";
  if (best.separator == '\t') {
    if (!hinted && source.extension() != "tsv" && tabs_are_blanks(lines, best, blanks)) return {};
    return {.separator = '\t', .spaces_if_no_tab = best.with_inner_space == 0};
  }
  const bool fits_only_some =
      best.with_usual_width + lines.size() / 4 < blanks.with_usual_width && best.with_two_fields < lines.size();
  const auto has_coordinates = [&](std::string_view line) { return labels_hold(line, best.separator); };
  if (!hinted && (blanks.with_two_numbers > best.with_two_numbers || fits_only_some || all_of(lines, has_coordinates)))
    return {};
  return {best.separator};
}

Table table_of(std::string_view text, const Source& source) {
  const bool is_ours = text.starts_with(edge_list_banner);
  std::string_view below = text;
  const std::string first_line = lower_case(take_line(below).substr(0, 10));
  const bool has_hint =
      first_line.starts_with("sep=") && first_line.size() > 4 && trimmed(first_line).size() <= 5;  // Excel's
  const std::size_t start = has_hint ? text.size() - below.size() : 0;
  Table table(text, has_hint ? Dialect{first_line[4]} : is_ours ? Dialect{} : dialect_of(text, source), start, source);
  Dialect dialect = table.dialect();
  const bool has_numbers =
      most_of(table.sample(), [](const Row& row) { return is_number(row[0]) && is_number(row[1]); });
  for (const char mark : {'#', '%'}) {
    if (!is_ours && !has_numbers && mark_starts_labels(mark, table)) dialect.label_marks += mark;
  }
  if (!dialect.label_marks.empty()) table = Table(text, std::move(dialect), start, source);
  if (table.sample().empty()) source.refuse("there is no vertex in it");
  return table;
}

Notation notation_of(const Table& table, Rows rows, const std::vector<std::size_t>& columns, Account& account) {
  const ReadOptions& options = table.options();
  MarksSeen seen;
  for (const Row& row : rows) {
    for (const std::size_t column : columns) seen.see(row[column]);
  }
  Notation notation{options.decimal == "comma" ? ',' : '.',
                    options.dates.empty() ? seen.is_day_first : options.dates == "day-first"};
  if (options.decimal.empty()) notation.decimal = decimal_mark_of(seen, table, account);
  if (!seen.open_date.empty() && !notation.is_day_first) {
    table.source().refuse("the date {} may be read in two ways; give --dates day-first or --dates month-first",
                          cited(seen.open_date));
  }
  return notation;
}

}  // namespace dhom::detail::formats
