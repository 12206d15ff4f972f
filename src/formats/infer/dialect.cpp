#include <algorithm>
#include <map>

#include "formats/infer/names.hpp"
#include "formats/infer/rules.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

using Lines = std::vector<std::string_view>;

Lines sample_lines(std::string_view text) {
  constexpr std::size_t most_lines = 200;
  constexpr std::size_t most_bytes = 2048;
  Lines lines;
  Lines marked;
  while (!text.empty() && lines.size() < most_lines) {
    const std::string_view line = take_line(text).substr(0, most_bytes);
    const std::string_view content = trimmed(line);
    if (content.empty() || (!lines.empty() && std::ranges::count(line, '"') % 2 != 0)) continue;
    Lines& list = is_comment_mark(content[0]) ? marked : lines;
    if (list.size() < most_lines) list.push_back(line);
  }
  return lines.empty() ? marked : lines;
}

/// How the lines look when they are split at one separator.
struct Split {
  char separator = ' ';
  std::size_t with_two_fields = 0;
  std::size_t with_usual_width = 0;
  std::size_t with_two_numbers = 0;  ///< as their first two fields
  std::size_t with_inner_space = 0;
};

bool is_outside_quotes(std::string_view line, char separator) {
  bool quoted = false;
  return std::ranges::any_of(line, [&](char c) {
    quoted = quoted != (c == '"');
    return c == separator && !quoted;
  });
}

/// As in "(0, 1) (0, 2)" and "a b {'weight': 1, 'colour': 2}".
bool is_only_in_groups(std::string_view line, char separator) {
  if (is_blank(separator) || line.find_first_of("({'") == std::string_view::npos) return false;
  const Row row = split_line(line, ' ');
  return row.fields.size() >= 2 && std::ranges::all_of(row.fields, [&](std::string_view field) {
           return field.find(separator) == std::string_view::npos ||
                  is_one_of(std::string{field.front(), field.back()}, {"()", "{}"});
         });
}

/// The separator of a header that says source and target, or the like.
std::optional<char> separator_of_header(const Lines& lines) {
  for (std::size_t at = 0; at < std::min<std::size_t>(lines.size(), 4); ++at) {
    for (const char separator : {';', ',', '|'}) {
      const auto ends = end_columns_among(split_line(lines[at], separator).fields);
      const auto has_separator = [&](std::string_view line) { return line.find(separator) != std::string_view::npos; };
      const bool continues = at == 0 || std::ranges::any_of(std::span(lines).subspan(at + 1), has_separator);
      if (ends && ends->evidence == EndColumns::Evidence::standard && continues) return separator;
    }
  }
  return std::nullopt;
}

Split split_at(const Lines& lines, char separator) {
  Split split{separator};
  std::map<std::size_t, std::size_t> widths;
  for (const std::string_view line : lines) {
    if (separator != ' ' && (!is_outside_quotes(line, separator) || is_only_in_groups(line, separator))) continue;
    const Row row = split_line(line, separator);
    if (row.fields.size() < 2 || (separator == '\t' && trimmed(line).find('\t') == std::string_view::npos)) continue;
    ++split.with_two_fields;
    split.with_usual_width = std::max(split.with_usual_width, ++widths[row.fields.size()]);
    const auto is_number = [](std::string_view field) { return !field.ends_with(',') && real_number(field); };
    if (is_number(row[0]) && is_number(row[1])) ++split.with_two_numbers;
    const auto has_space = [](std::string_view field) { return field.find(' ') != std::string_view::npos; };
    if (has_space(row[0]) || has_space(row[1])) ++split.with_inner_space;
  }
  return split;
}

/// As in "0,1 0,2", where the labels are coordinates.
bool labels_hold(const Lines& lines, char separator) {
  return std::ranges::all_of(lines, [&](std::string_view line) {
    const Row row = split_line(line, ' ');
    const auto inside = [&](std::string_view field) {
      return field.find('"') == std::string_view::npos && !field.ends_with(separator) && !field.starts_with(separator)
                 ? std::ranges::count(field, separator)
                 : 0;
    };
    return row.fields.size() == 2 && inside(row[0]) > 0 && inside(row[0]) == inside(row[1]) &&
           is_digit(row[0].back()) && is_digit(row[1].back());
  });
}

/// Tabs that only line up the columns, or that some lines have and others lack, are blanks like any other.
bool tabs_are_blanks(const Lines& lines, const Split& tabs, const Split& blanks) {
  if (blanks.with_two_numbers > tabs.with_two_numbers && 2 * blanks.with_two_numbers > lines.size()) {
    const auto empty_cell = [](std::string_view line) { return line.find("\t\t") != std::string_view::npos; };
    return tabs.with_inner_space > 0 || blanks.with_usual_width >= tabs.with_usual_width ||
           std::ranges::none_of(lines, empty_cell);
  }
  return tabs.with_inner_space == 0 && blanks.with_usual_width > tabs.with_usual_width + 1;
}

/// As in "3-14". A date has two dashes, or a padded month.
bool is_dashed_pair(std::string_view line) {
  line = trimmed(line);
  const std::size_t dash = line.find('-');
  if (dash == std::string_view::npos) return false;
  const std::string_view second = line.substr(dash + 1);
  return count_in(line.substr(0, dash)) && count_in(second) && (second == "0" || second[0] != '0');
}

/// As in "1,2;5", where the comma is no decimal comma: the lines start with different vertices, and list one another.
bool lists_neighbours_after_comma(const Lines& lines) {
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
      if (std::ranges::count(theirs->second.fields, vertex) > 0) ++mutual;
    }
  }
  return known > 2 && (known == listed || known == mutual);
}

bool starts_marked_label(std::string_view field, char mark) {
  return field.size() > 1 && field[0] == mark && !is_blank(field[1]) && !is_missing_value(field);
}

/// A line that starts with a mark and could be a row, as "#cats,#dogs" could.
struct MarkedLine {
  std::uint64_t line;
  Row row;  ///< its first field lacks the mark
};

std::vector<MarkedLine> marked_lines(std::string_view text, char mark, const Dialect& dialect) {
  constexpr std::size_t enough = 20;
  std::vector<MarkedLine> found;
  if (text.find(mark) == std::string_view::npos) return found;
  for (std::uint64_t number = 1; !text.empty() && found.size() < enough; ++number) {
    const std::string_view line = trimmed(take_line(text));
    if (!starts_marked_label(line, mark)) continue;
    Row row = split_line(line, dialect.separator);
    if (row.fields.size() == dialect.width) found.push_back({number, std::move(row)});
  }
  return found;
}

/// Those of # and % that start labels, and not only comments.
std::string label_marks_of(Table& table) {
  const Rows sample = table.sample();
  const auto is_numeric = [](const Row& row) { return real_number(row[0]) && real_number(row[1]); };
  if (2 * std::ranges::count_if(sample, is_numeric) > std::ssize(sample)) return {};
  std::string marks;
  for (const char mark : {'#', '%'}) {
    const std::vector<MarkedLine> marked = marked_lines(table.text(), mark, table.dialect());
    if (marked.empty()) continue;
    const auto is_label = [&](std::string_view field) { return starts_marked_label(field, mark); };
    bool starts_labels = std::ranges::any_of(marked, [&](const MarkedLine& line) { return is_label(line.row[1]); });
    Row row;
    for (RowReader rows = table.rows_from(Row{}); !starts_labels && rows.next(row);)
      starts_labels = is_label(row[0]) || is_label(row[1]);
    // Below the first row, such a line is a comment only if it is a row that was commented out: CSV has no others.
    const MarkedLine& last = marked.back();
    if (!starts_labels && !sample.empty() && last.line > sample[0].line && !table.recurs(Row{}, last.row[0])) {
      starts_labels = table.is_spreadsheet();
      if (!starts_labels) {
        table.account()
            .doubts
            .emplace_back(fmt::format("line {} was taken for a comment (quote a label that starts so)", last.line))
            .rule = "marked-labels";
      }
    }
    if (starts_labels) marks += mark;
  }
  return marks;
}

}  // namespace

Dialect dialect_of(std::string_view text, const Source& source) {
  const Lines lines = sample_lines(text);
  const std::string& format = source.options().format;
  if (format == "tsv") return {'\t'};
  if (const auto separator = separator_of_header(lines)) return {*separator};
  if (!lines.empty() && std::ranges::all_of(lines, is_dashed_pair)) return {'-'};
  const Split blanks = split_at(lines, ' ');
  Split best;
  for (const char separator : {'\t', ';', ',', '|'}) {
    const Split split = split_at(lines, separator);
    if (2 * split.with_two_fields < lines.size()) continue;
    // On a tie the earlier wins, as a comma may be a decimal comma or part of a label. A title decides nothing.
    const bool numbers_appear = best.with_two_numbers == 0 && 2 * split.with_two_numbers > lines.size() &&
                                best.separator != '\t' && best.with_two_fields < lines.size();
    if (split.with_two_fields > best.with_two_fields + (best.separator == ' ' ? 0 : lines.size() / 4) ||
        numbers_appear) {
      best = split;
    }
  }
  if (best.separator == ' ') return {};
  if (best.separator == ';' && lists_neighbours_after_comma(lines)) return {','};
  const bool hinted = format == "csv" || source.extension() == "csv";
  if (best.separator == '\t') {
    if (!hinted && source.extension() != "tsv" && tabs_are_blanks(lines, best, blanks)) return {};
    return {.separator = '\t', .spaces_if_no_tab = best.with_inner_space == 0};
  }
  if (format == "csv") return {best.separator};
  const bool numbers_by_blanks = blanks.with_two_numbers > best.with_two_numbers && !hinted;
  const bool fits_only_some = best.with_usual_width + lines.size() / 4 < blanks.with_usual_width && !hinted &&
                              best.with_two_fields < lines.size();
  if (numbers_by_blanks || fits_only_some || (!hinted && labels_hold(lines, best.separator))) return {};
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
  if (!is_ours) dialect.label_marks = label_marks_of(table);
  if (!dialect.label_marks.empty()) table = Table(text, std::move(dialect), start, source);
  if (table.sample().empty()) source.file().refuse("there is no vertex in it");
  return table;
}

}  // namespace dhom::detail::formats
