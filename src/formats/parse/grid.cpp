#include "formats/parse/grid.hpp"

#include <algorithm>

#include "support/words.hpp"

namespace dhom::detail::formats {

void Grid::start_row(std::uint64_t number) {
  rows_.resize(std::max<std::uint64_t>(number, rows_.size() + 1), {cells_.size(), 0});
}

void Grid::add_cell(std::string_view value, std::size_t column) {
  if (rows_.empty()) start_row();
  Extent& row = rows_.back();
  column = std::max(column, row.width + 1);
  cells_.append(column - std::max<std::size_t>(row.width, 1), ',');
  if (std::ranges::all_of(value, is_digit)) {
    cells_ += value;
  } else {
    if (value.find('\0') != std::string_view::npos) here().refuse("the label {} holds a zero byte", cited(value));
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
    if (is_typed_ && row.width > 0) text.append(std::max(width_ - margin + cut, row.width) - row.width, ',');
    text += '\n';
    first = row.end;
    check_expansion(text.size(), source_->bytes_read(), source_->file());
  }
  return text;
}

}  // namespace dhom::detail::formats
