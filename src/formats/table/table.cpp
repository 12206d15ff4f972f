#include "formats/table/table.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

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

}  // namespace

Table::Table(std::string_view text, const Source& source) : text_(text), source_(&source), options_(source.options()) {
  std::string_view below = text;
  const std::string first_line = lower_case(take_line(below).substr(0, 10));
  if (first_line.starts_with("sep=") && first_line.size() > 4 && trimmed(first_line).size() <= 5) {  // Excel's hint
    dialect_.separator = first_line[4];
    start_ = text.size() - below.size();
  } else if (!is_ours()) {
    dialect_ = dialect_of(text, source);
  }
  read_preamble();
  take_sample();
  if (!is_ours()) find_label_marks();
  if (!dialect_.label_marks.empty()) take_sample();
  if (sample_.empty()) source.file().refuse("there is no vertex in it");
}

Table::Table(std::string_view text, const Grid& grid, const Source& source)
    : text_(text), source_(&source), grid_(&grid), options_(source.options()), dialect_{','} {
  if (!options_.header) options_.header = grid.header();
  take_sample();
  if (sample_.empty()) source.file().refuse("there is no vertex in it");
}

void Table::read_preamble() {
  for (std::string_view rest = text_.substr(start_); !rest.empty() && preamble_.size() < sample_rows;) {
    const std::string_view line = trimmed(take_line(rest));
    if (line.empty()) continue;
    if (!is_comment_mark(line[0])) break;
    preamble_.push_back(trimmed(line.substr(1)));
  }
}

void Table::take_sample() {
  constexpr std::size_t most_sampled_fields = 1'000'000;
  constexpr std::size_t fewest_rows = 4;
  sample_.clear();
  std::size_t fields = 0;
  std::map<std::size_t, std::size_t> widths;
  std::size_t most_often = 0;
  RowReader rows(text_, dialect_, source_->at(start_ == 0 ? 1 : 2), start_);
  for (Row row;
       sample_.size() < sample_rows && (fields < most_sampled_fields || sample_.size() < fewest_rows) && rows.next(row);
       row = {}) {
    fields += row.fields.size();
    const std::size_t often = ++widths[row.fields.size()];
    if (often >= most_often && row.fields.size() > 1)
      std::tie(most_often, dialect_.width) = std::pair(often, row.fields.size());
    sample_.push_back(std::move(row));
  }
  dialect_.width = std::max<std::size_t>(dialect_.width, 2);
}

void Table::find_label_marks() {
  const auto is_numeric = [](const Row& row) { return real_number(row[0]) && real_number(row[1]); };
  if (2 * std::ranges::count_if(sample_, is_numeric) > std::ssize(sample_)) return;
  for (const char mark : {'#', '%'}) {
    const std::vector<MarkedLine> marked = marked_lines(text_, mark, dialect_);
    if (marked.empty()) continue;
    const auto is_label = [&](std::string_view field) { return starts_marked_label(field, mark); };
    bool starts_labels = std::ranges::any_of(marked, [&](const MarkedLine& line) { return is_label(line.row[1]); });
    Row row;
    for (RowReader rows(text_, dialect_, source_->at(1)); !starts_labels && rows.next(row);) {
      starts_labels = is_label(row[0]) || is_label(row[1]);
    }
    // Below the first row, such a line is a comment only if it is a row that was commented out: CSV has no others.
    const MarkedLine& last = marked.back();
    if (!starts_labels && !sample_.empty() && last.line > sample_[0].line && !recurs(Row{}, last.row[0])) {
      starts_labels = is_spreadsheet();
      if (!starts_labels) doubtful_comment_line_ = last.line;
    }
    if (starts_labels) dialect_.label_marks += mark;
  }
}

bool Table::is_spreadsheet() const {
  if (dialect_.separator != '\t') return dialect_.separator != ' ' && dialect_.separator != '-';
  const std::string& wrapping = source_->wrapping();
  return is_one_of(source_->extension(), {"csv", "tsv"}) || is_one_of(options().format, {"csv", "tsv"}) ||
         wrapping.find("UTF-16") != std::string::npos;
}

bool Table::is_ours() const { return text_.starts_with(edge_list_banner); }

Account Table::account() const {
  if (grid_ != nullptr) return grid_->account();
  Account account{"edge list"};
  if (dialect_.separator == '\t' && is_spreadsheet()) account.format = "TSV";
  if (!is_blank(dialect_.separator) && dialect_.separator != '-') account.format = "CSV";
  if (doubtful_comment_line_ != 0) {
    account.doubts.push_back(
        fmt::format("line {} was taken for a comment (quote a label that starts so)", doubtful_comment_line_));
  }
  return account;
}

bool Table::recurs(const Row& row, std::string_view label) const {
  if (label.empty()) return false;
  // Most headers are told by a plain search, without splitting the whole table.
  const std::size_t first = text_.find(label, row.offset);
  if (!row.fields.empty() && first != std::string_view::npos &&
      text_.find(label, first + 1) == std::string_view::npos) {
    return false;
  }
  Row later;
  for (RowReader rows = rows_from(row); rows.next(later);) {
    if (later.fields != row.fields && std::ranges::find(later.fields, label) != later.fields.end()) return true;
  }
  return false;
}

}  // namespace dhom::detail::formats
