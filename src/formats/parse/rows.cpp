#include "formats/parse/rows.hpp"

#include <algorithm>
#include <array>

#include "support/error.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

constexpr std::size_t most_fields = std::size_t{1} << 23;

bool ends_line(char c) { return c == '\n' || c == '\r'; }

std::string without_escapes(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    result += text[i];
    if (text.substr(i, 2) == "\"\"") ++i;
  }
  return result;
}

/// "2 # a remark" is 2, but "Flat # 2" is a label.
std::size_t remark_after_number(std::string_view field) {
  if (field.empty() || !is_digit(field[0])) return std::string_view::npos;
  for (std::size_t at = 1; at < field.size(); ++at) {
    if (!is_comment_mark(field[at])) continue;
    const bool apart = field[at] == '#' ? is_blank(field[at - 1]) : field.substr(at - 1, 3) == " % ";
    return apart && real_number(trimmed(field.substr(0, at))) ? at : std::string_view::npos;
  }
  return std::string_view::npos;
}

/// As under the header of a table in Markdown, or of one that a database prints.
bool is_ruled_line(std::string_view line) {
  return line.find_first_not_of("-=+:| \t") == std::string_view::npos &&
         (line.find("---") != std::string_view::npos || line.find("===") != std::string_view::npos);
}

/// pandas ends a printout with "[15 rows x 3 columns]", and psql with "(15 rows)".
bool is_count_of_rows(std::string_view line) {
  if (!line.ends_with(" columns]") && !line.ends_with(" rows)")) return false;
  const auto words = words_of(line.substr(1, 80));
  return (line[0] == '[' || line[0] == '(') && words.size() >= 2 && count_in(words[0]) && words[1].starts_with("rows");
}

}  // namespace

std::vector<std::string_view> Row::filled() const {
  std::vector<std::string_view> result = fields;
  std::erase(result, std::string_view());
  return result;
}

bool RowReader::next(Row& row) {
  row.after_blank_line = false;
  while (at_ < text_.size()) {
    row.line = place_.line;
    row.offset = at_;
    std::size_t end = at_;
    while (end < text_.size() && !ends_line(text_[end])) ++end;
    const std::string_view whole_line = text_.substr(at_, end - at_);
    const std::string_view line = trimmed(whole_line);
    // A mark after a tab is in the second column.
    if (starts_with_spreadsheet_error(line)) place_.refuse("the row starts with a spreadsheet's error, not a vertex");
    const bool marked = !line.empty() && is_comment_mark(line[0]) && (dialect_.separator != '\t' || text_[at_] != '\t');
    if ((marked && !starts_label(line)) || is_ruled_line(line) || is_count_of_rows(line)) {
      finish_line();
      continue;
    }
    const bool no_tab = dialect_.spaces_if_no_tab && line.find('\t') == std::string_view::npos;
    separator_ = no_tab ? ' ' : dialect_.separator;
    row.indented = whole_line.starts_with(' ');
    split(row);
    finish_line();
    if (std::ranges::any_of(row.fields, [](std::string_view field) { return !field.empty(); })) return true;
    row.after_blank_line = true;
  }
  return false;
}

bool RowReader::starts_label(std::string_view line) const {
  return dialect_.label_marks.find(line[0]) != std::string::npos && line.size() > 1 && !is_blank(line[1]) &&
         split_line(line, dialect_.separator).fields.size() == dialect_.width;
}

void RowReader::split(Row& row) {
  row.fields.clear();
  row.unescaped.clear();
  groups_close_ = true;
  if (text_.substr(at_).starts_with("\uFEFF")) at_ += 3;
  while (true) {
    skip_padding();
    const char first = at_ < text_.size() ? text_[at_] : '\n';
    const bool remark = is_comment_mark(first) && (row.fields.size() >= 2 || ends_field(at_ + 1));
    if (separator_ == ' ' && (ends_line(first) || (remark && !row.fields.empty()))) return;
    if (row.fields.size() == most_fields) place_.refuse("more than the limit of {} fields", most_fields);
    row.fields.push_back(first == '"' ? take_quoted(row) : take_plain());
    const std::size_t remark_at = first == '"' ? std::string_view::npos : remark_after_number(row.fields.back());
    if (remark_at != std::string_view::npos && row.fields.size() >= 2) {
      row.fields.back() = trimmed(row.fields.back().substr(0, remark_at));
      return;
    }
    if (at_ == text_.size() || ends_line(text_[at_])) return;
    ++at_;
  }
}

bool RowReader::separates(char c) const {
  return c == separator_ || ends_line(c) || (separator_ == ' ' && is_blank(c));
}

bool RowReader::ends_field(std::size_t at) const {
  while (at < text_.size() && !separates(text_[at]) && is_blank(text_[at])) ++at;
  return at >= text_.size() || separates(text_[at]);
}

void RowReader::skip_padding() {
  const auto pads = [&](char c) { return is_blank(c) && !ends_line(c) && (c != separator_ || c == ' '); };
  while (at_ < text_.size() && pads(text_[at_])) ++at_;
}

std::size_t RowReader::closing_quote(bool backslash_escapes) const {
  for (std::size_t close = text_.find('"', at_ + 1); close != std::string_view::npos;
       close = text_.find('"', close + 1)) {
    if (backslash_escapes && text_[close - 1] == '\\') continue;
    if (text_.substr(close, 2) != "\"\"") return close;
    ++close;
  }
  place_.refuse("a quote opens and never closes");
}

std::string_view RowReader::take_quoted(Row& row) {
  std::size_t close = closing_quote(false);
  if (!ends_field(close + 1) && text_[close - 1] == '\\') close = closing_quote(true);  // as R writes
  const std::string_view inside = text_.substr(at_ + 1, close - at_ - 1);
  const auto line_feeds = static_cast<std::uint64_t>(std::ranges::count(inside, '\n'));
  const std::size_t open = std::exchange(at_, close + 1);
  const bool whole_field = ends_field(at_);
  if (!whole_field && line_feeds > 0) place_.refuse("a quote opens and does not close at the end of a field");
  while (at_ < text_.size() && !separates(text_[at_])) ++at_;
  if (!whole_field) return trimmed(text_.substr(open, at_ - open));
  place_.line += line_feeds;
  return trimmed(inside.find('"') != std::string_view::npos ? row.unescaped.emplace_back(without_escapes(inside))
                                                            : inside);
}

std::string_view RowReader::take_plain() {
  const std::size_t first = at_;
  if (groups_close_ && at_ < text_.size()) skip_group();
  while (at_ < text_.size() && !separates(text_[at_])) ++at_;
  return trimmed(text_.substr(first, at_ - first));
}

/// NetworkX writes labels like (0, 1) and attributes like {'weight': 2, 'colour': 'red'} without quotes.
void RowReader::skip_group() {
  const char open = text_[at_];
  if (open != '(' && open != '{' && open != '\'') return;
  const char close = open == '\'' ? open : ")}"[open == '(' ? 0 : 1];
  std::size_t depth = 1;
  for (std::size_t end = at_ + 1; end < text_.size() && !ends_line(text_[end]); ++end) {
    if (separator_ != ' ' && separator_ != ',' && text_[end] == separator_) break;
    if (text_[end] != close) {
      depth += text_[end] == open ? 1U : 0U;
    } else if (--depth == 0) {
      if (!ends_field(end + 1)) break;
      at_ = end + 1;
      return;
    }
  }
  groups_close_ = false;  // so that a line is not searched again for each of its fields
}

void RowReader::finish_line() {
  while (at_ < text_.size() && !ends_line(text_[at_])) ++at_;
  while (at_ < text_.size() && text_[at_] == '\r') ++at_;
  if (at_ < text_.size() && text_[at_] == '\n') ++at_;
  ++place_.line;
}

Row split_line(std::string_view line, char separator) {
  Row row;
  line = line.substr(std::min(line.find_first_not_of(' '), line.size()));
  const std::size_t marks = std::min(line.find_first_not_of("#%"), line.size());
  try {
    if (!RowReader(line.substr(marks), {separator}, {}).next(row)) row.fields.clear();
  } catch (const Error&) {
    row.fields.clear();
  }
  return row;
}

bool starts_with_spreadsheet_error(std::string_view text) {
  constexpr std::array<std::string_view, 9> errors = {"#N/A",  "#DIV/0!", "#NAME?",  "#NULL!", "#NUM!",
                                                      "#REF!", "#VALUE!", "#SPILL!", "#CALC!"};
  return std::ranges::any_of(errors, [text](std::string_view error) { return text.starts_with(error); });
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

}  // namespace dhom::detail::formats
