#include "formats/parse/table.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "support/words.hpp"

namespace dhom::detail::formats {

Table::Table(std::string_view text, Dialect dialect, std::size_t start, const Source& source)
    : text_(text),
      source_(&source),
      options_(source.options()),
      dialect_(std::move(dialect)),
      start_(start),
      account_{"edge list"} {
  if (dialect_.separator == '\t' && is_spreadsheet()) account_.format = "TSV";
  if (!is_blank(dialect_.separator) && dialect_.separator != '-') account_.format = "CSV";
  read_preamble();
  take_sample();
}

Table::Table(std::string_view text, const Grid& grid, const Source& source)
    : text_(text), source_(&source), grid_(&grid), options_(source.options()), dialect_{','}, account_(grid.account()) {
  if (!options_.header && !options_.header_rows) options_.header = grid.header();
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

  std::size_t fields = 0;
  std::map<std::size_t, std::size_t> widths;
  std::size_t most_often = 0;
  RowReader rows(text_, dialect_, source_->at(start_ == 0 ? 1 : 2), start_);
  if (const auto above = options_.header_rows) {
    options_.header = *above > 0 && options_.header.value_or(true);
    Row row;
    std::uint64_t skipped = 0;
    while (skipped + (options_.header.value_or(false) ? 1 : 0) < *above && rows.next(row)) ++skipped;
    if (skipped > 0) account_.drop(counted(skipped, "title line"), Ground::user, 1, row.line);
  }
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

bool Table::is_spreadsheet() const {
  if (dialect_.separator != '\t') return dialect_.separator != ' ' && dialect_.separator != '-';
  const std::string& wrapping = source_->wrapping();
  return is_one_of(source_->extension(), {"csv", "tsv"}) || is_one_of(options().format, {"csv", "tsv"}) ||
         wrapping.find("UTF-16") != std::string::npos;
}

bool Table::is_ours() const { return text_.starts_with(edge_list_banner); }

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

std::optional<std::pair<std::string_view, std::string_view>> joined_ends(std::string_view name) {
  const std::size_t open = name.find(" (");
  const std::size_t close = name.find(") ");
  if (open == std::string_view::npos || close == std::string_view::npos || close < open || open != name.rfind(" (")) {
    return std::nullopt;
  }
  return std::pair(name.substr(0, open), name.substr(close + 2));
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

bool is_made_up_name(std::string_view name) {
  return name.empty() || count_in(name) || (count_in(name.substr(1)) && (name[0] == 'V' || name[0] == 'X'));
}

}  // namespace dhom::detail::formats
