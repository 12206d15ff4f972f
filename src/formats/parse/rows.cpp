// Splits text into rows and fields, and spells as such text the cells of other formats.
#include "formats/parse/table.hpp"

namespace dhom::detail::formats {
namespace {

constexpr std::size_t most_fields = std::size_t{1} << 23;

bool ends_line(char c) { return c == '\n' || c == '\r'; }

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
  return line.find_first_not_of("-=+:| \t") == std::string_view::npos && (holds(line, "---") || holds(line, "==="));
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
    const bool starts_label = marked && holds(dialect_.label_marks, line[0]) && line.size() > 1 && !is_blank(line[1]) &&
                              split_line(line, dialect_.separator).fields.size() == dialect_.width;
    if ((marked && !starts_label) || is_ruled_line(line) || is_count_of_rows(line)) {
      finish_line();
      continue;
    }
    const bool no_tab = dialect_.spaces_if_no_tab && !holds(line, '\t');
    separator_ = no_tab ? ' ' : dialect_.separator;
    row.indented = whole_line.starts_with(' ');
    split(row);
    finish_line();
    if (any_of(row.fields, [](std::string_view field) { return !field.empty(); })) return true;
    row.after_blank_line = true;
  }
  return false;
}

void RowReader::split(Row& row) {
  row.fields.clear();
  row.unescaped.clear();
  groups_close_ = true;
  if (text_.substr(at_).starts_with("\uFEFF")) at_ += 3;
  const auto pads = [&](char c) { return is_blank(c) && !ends_line(c) && (c != separator_ || c == ' '); };
  while (true) {
    while (at_ < text_.size() && pads(text_[at_])) ++at_;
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
  if (!holds(inside, '"')) return trimmed(inside);
  std::string& unescaped = row.unescaped.emplace_back();
  for (std::size_t i = 0; i < inside.size(); i += inside.substr(i, 2) == "\"\"" ? 2U : 1U) unescaped += inside[i];
  return trimmed(unescaped);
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

void Grid::start_row(std::uint64_t number) {
  rows_.resize(std::max<std::uint64_t>(number, rows_.size() + 1), {cells_.size(), 0});
}

void Grid::add_cell(std::string_view value, std::size_t column) {
  if (rows_.empty()) start_row();
  Extent& row = rows_.back();
  column = std::max(column, row.width + 1);
  cells_.append(column - std::max<std::size_t>(row.width, 1), ',');
  if (all_of(value, is_digit)) {
    cells_ += value;
  } else {
    if (holds(value, '\0')) here().refuse("the label {} holds a zero byte", cited(value));
    cells_ += '"';
    for (const char c : value) cells_.append(c == '"' ? 2 : 1, c);
    cells_ += '"';
  }
  row = {cells_.size(), column, row.width == 0 ? column - 1 : row.indent};
  width_ = std::max(width_, column);
  check_expansion(cells_.size(), source_->bytes_read(), here());
}

std::size_t Grid::margin_of_square() const {
  std::vector<Extent> block = rows_;
  std::erase_if(block, [](const Extent& row) { return row.width == 0; });
  const auto is_title = [](const Extent& row) { return row.width == row.indent + 1; };
  block.erase(block.begin(), std::ranges::find_if_not(block, is_title));
  if (block.size() < 3) return 0;
  // A header may lack its corner. Where other rows start later, empty cells are zeros, and so may the margin be.
  const std::size_t margin = block.back().indent;
  const auto is_flush = [&](const Extent& row) { return row.indent == margin; };
  const bool is_square = width_ - margin <= block.size() + 1 && block.size() <= width_ - margin + 1;
  return is_square && block[0].indent >= margin && std::all_of(block.begin() + 1, block.end(), is_flush) ? margin : 0;
}

std::string Grid::text(std::size_t margin) const {
  std::string text;
  std::size_t first = 0;
  for (const Extent& row : rows_) {
    const std::size_t cut = std::min(margin, row.indent);
    text.append(cells_, first + cut, row.end - first - cut);
    if (is_typed && row.width > 0) text.append(std::max(width_ - margin + cut, row.width) - row.width, ',');
    text += '\n';
    first = row.end;
    check_expansion(text.size(), source_->bytes_read(), source_->file());
  }
  return text;
}

Table::Table(std::string_view text, Dialect dialect, std::size_t start, const Source& source)
    : text_(text), source_(&source), options_(source.options()), dialect_(std::move(dialect)), account_{"edge list"} {
  if (dialect_.separator == '\t' && is_spreadsheet()) account_.format = "TSV";
  if (!is_blank(dialect_.separator) && dialect_.separator != '-') account_.format = "CSV";
  for (std::string_view rest = text.substr(start); !rest.empty() && preamble_.size() < sample_rows;) {
    const std::string_view line = trimmed(take_line(rest));
    if (!line.empty() && !is_comment_mark(line[0])) break;
    if (!line.empty()) preamble_.push_back(trimmed(line.substr(1)));
  }
  take_sample(start);
}

Table::Table(std::string_view text, const Grid& grid, const Source& source)
    : text_(text), source_(&source), grid_(&grid), options_(source.options()), dialect_{','}, account_(grid.account) {
  if (!options_.header && !options_.header_rows) options_.header = grid.header;
  take_sample(0);
  if (sample_.empty()) source.refuse("there is no vertex in it");
}

void Table::take_sample(std::size_t start) {
  constexpr std::size_t most_sampled_fields = 1'000'000;
  constexpr std::size_t fewest_rows = 4;

  if (const auto last = options_.last_line) {
    Row row;
    RowReader all(text_, dialect_, source_->at(start == 0 ? 1 : 2), start);
    while (all.next(row) && row.line <= *last) continue;
    if (row.line > *last) account_.drop("the lines after the last", Ground::user, *last + 1);
    if (row.line > *last) text_ = text_.substr(0, row.offset);
  }
  RowReader rows(text_, dialect_, source_->at(start == 0 ? 1 : 2), start);
  if (const auto above = options_.header_rows) {
    options_.header = *above > 0 && options_.header.value_or(true);
    Row row;
    std::uint64_t skipped = 0;
    while (skipped + (options_.header.value_or(false) ? 1 : 0) < *above && rows.next(row)) ++skipped;
    if (skipped > 0) account_.drop(counted(skipped, "title line"), Ground::user, 1, row.line);
  }
  std::size_t fields = 0;
  std::map<std::size_t, std::size_t> rows_of_width;
  const auto wants_more = [&] { return sample_.size() < (fields < most_sampled_fields ? sample_rows : fewest_rows); };
  dialect_.width = std::max<std::size_t>(dialect_.width, 2);
  for (Row row; wants_more() && rows.next(row); row = {}) {
    const std::size_t width = row.fields.size();
    const std::size_t often = ++rows_of_width[width];
    fields += width;
    if (width > 1 && often >= rows_of_width[dialect_.width]) dialect_.width = width;
    sample_.push_back(std::move(row));
  }
}

bool Table::is_spreadsheet() const {
  if (dialect_.separator != '\t') return dialect_.separator != ' ' && dialect_.separator != '-';
  return is_one_of(source_->extension(), {"csv", "tsv"}) || is_one_of(options().format, {"csv", "tsv"}) ||
         holds(source_->wrapping(), "UTF-16");
}

bool Table::recurs(const Row& row, std::string_view label) const {
  if (label.empty()) return false;
  // Most headers are told by a plain search, without splitting the whole table.
  const std::size_t first = text_.find(label, row.offset);
  if (!row.fields.empty() && first != std::string_view::npos && !holds(text_.substr(first + 1), label)) return false;
  Row later;
  for (RowReader rows = rows_from(row); rows.next(later);) {
    if (later.fields != row.fields && has(later.fields, label)) return true;
  }
  return false;
}

std::optional<std::pair<std::string_view, std::string_view>> joined_ends(std::string_view name) {
  const std::size_t open = name.find(" (");
  const std::size_t close = name.find(") ");
  if (close == std::string_view::npos || close < open || open != name.rfind(" (")) return std::nullopt;
  return std::pair(name.substr(0, open), name.substr(close + 2));
}

Fields column_of(Rows rows, std::size_t column) {
  Fields fields;
  for (const Row& row : rows) fields.push_back(row[column]);
  return fields;
}

bool counts_rows(Rows rows, std::size_t column, bool gaps) {
  const Fields fields = column_of(rows, column);
  if (!gaps) return count_from(0, fields) || count_from(1, fields);
  return all_of(fields, is_count) && std::ranges::adjacent_find(fields, std::greater_equal(), count_in) == fields.end();
}

bool is_made_up_name(std::string_view name) {
  return name.empty() || count_in(name) || (count_in(name.substr(1)) && (name[0] == 'V' || name[0] == 'X'));
}

std::size_t widest_of(Rows rows) {
  std::size_t width = 0;
  for (const Row& row : rows) width = std::max(width, row.fields.size());
  return width;
}

}  // namespace dhom::detail::formats
