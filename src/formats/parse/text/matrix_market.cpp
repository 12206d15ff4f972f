// The Matrix Market exchange format (Boisvert, Pozo and Remington). An entry that is not zero is an edge.
#include <algorithm>
#include <cmath>

#include "formats/parse/weights.hpp"
#include "formats/readers.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

struct Banner {
  bool array = false;
  std::size_t values = 0;  ///< for each entry
  std::string symmetry = "general";
};

Banner banner_in(std::string_view line, const Place& place) {
  const std::string text = lower_case(line.substr(line.find_first_not_of("% ")));
  const auto words = words_of(text);
  if (words.size() < 4 || words[1] != "matrix" || !is_one_of(words[2], {"coordinate", "array"}) ||
      !is_one_of(words[3], {"pattern", "real", "double", "integer", "unsigned-integer", "complex"}) ||
      (words.size() > 4 && !is_one_of(words[4], {"general", "symmetric", "skew-symmetric", "hermitian"})) ||
      (words[2] == "array" && words[3] == "pattern")) {
    place.refuse("{} is not the banner of a Matrix Market matrix", cited(line));
  }
  const std::size_t values = (words[3] == "pattern" ? 0U : 1U) + (words[3] == "complex" ? 1U : 0U);
  return {words[2] == "array", values, std::string(words.size() > 4 ? words[4] : "general")};
}

class MatrixMarketReader {
 public:
  explicit MatrixMarketReader(Source& source) : source_(source) {}

  InputGraph read() && {
    read_sizes();
    // Some versions of SciPy store the diagonal of a skew-symmetric array.
    const std::uint64_t most = banner_.array && banner_.symmetry == "skew-symmetric" ? entries_ + rows_ : entries_;
    std::uint64_t count = 0;
    for (; const auto line = next_line(); ++count) {
      if (count == most) source_.here().refuse("more entries than the {} that the header gives", entries_);
      banner_.array ? read_cell(*line, count) : read_entry(*line);
    }
    if (count > entries_ && count < most)
      source_.here().refuse("more entries than the {} that the header gives", entries_);
    if (count < entries_) {
      source_.here().refuse("the file is cut short: it has {} of the {} entries that its header gives", count,
                            entries_);
    }
    if (banner_.array) place_cells(count > entries_);
    if (zeros_ > 0) draft_.account.dropped.emplace_back(counted(zeros_, "entry of zero", "entries of zero"));
    draft_.number_from_one(sizes_place_);
    if (rows_ != columns_) name_sides();
    return std::move(draft_).finish(source_);
  }

 private:
  std::optional<std::string_view> next_line() {
    while (const auto line = source_.next_line()) {
      const std::string_view text = trimmed(*line);
      if (sizes_place_.line == 0 && is_matrix_market_banner(text) && !std::exchange(has_banner_, true)) {
        banner_ = banner_in(text, source_.here());
      }
      if (!text.empty() && !text.starts_with('%') && !text.starts_with('#')) return text;
    }
    return std::nullopt;
  }

  void read_sizes() {
    const auto words = words_of(next_line().value_or("").substr(0, 200));
    sizes_place_ = source_.here();
    if (words.size() != (banner_.array ? 2 : 3) ||
        !std::ranges::all_of(words, [](auto w) { return bool(count_in(w)); })) {
      sizes_place_.refuse("expected the numbers of rows{}", banner_.array ? " and columns" : ", columns and entries");
    }
    rows_ = checked_vertex_count(count_in(words[0]).value_or(0), sizes_place_);
    columns_ = checked_vertex_count(count_in(words[1]).value_or(0), sizes_place_);
    const bool general = banner_.symmetry == "general";
    if (rows_ != columns_ && (!general || banner_.array)) {
      sizes_place_.refuse("a {} x {} matrix is not square, so it is no adjacency matrix", rows_, columns_);
    }
    draft_.vertex_count = checked_vertex_count(rows_ == columns_ ? rows_ : rows_ + columns_, sizes_place_);
    draft_.account.lists_both_ends = general;
    draft_.account.form = banner_.array ? Account::Form::dense_matrix : Account::Form::sparse_matrix;
    const std::uint64_t triangle = rows_ * (rows_ + 1) / 2 - (banner_.symmetry == "skew-symmetric" ? rows_ : 0);
    entries_ = general ? rows_ * rows_ : triangle;
    if (!banner_.array) entries_ = count_in(words[2]).value_or(0);
  }

  /// Its weight, which for a complex number is its modulus.
  double take_value(std::string_view& line) {
    double weight = no_weight;
    for (std::size_t i = 0; i < banner_.values; ++i) {
      const std::string_view word = take_word(line);
      const std::optional<double> given = numeric_value(word);
      const double value = given.value_or(no_weight);
      if (word.empty()) source_.here().refuse("the line is cut short: its value is missing");
      if (!given || (std::isnan(value) && !source_.options().keeps_missing_weights))
        source_.here().refuse("{} is not a number", cited(word));
      weight = i == 0 ? value : std::hypot(weight, value);
      draft_.account.weighted = draft_.account.weighted || (value != 0 && value != 1);
    }
    return weight;
  }

  void read_entry(std::string_view line) {
    const Vertex row = vertex_from_one(take_word(line), rows_, source_.here());
    const Vertex column = vertex_from_one(take_word(line), columns_, source_.here());
    const double value = take_value(line);
    const std::string_view extra = take_word(line);  // a weight, in spite of the banner
    if (!extra.empty()) draft_.account.weighted = true;
    if (value == 0 && !source_.options().keeps_entries) {  // in a filtration, a stored zero is an edge of length 0
      ++zeros_;
      return;
    }
    draft_.edges.push_back({row, rows_ == columns_ ? column : static_cast<Vertex>(rows_ + column)});
    draft_.weigh_last_edge(std::isnan(value) ? numeric_value(extra).value_or(no_weight) : value, source_.here().line,
                           source_.options());
  }

  void read_cell(std::string_view line, std::uint64_t position) {
    const double value = take_value(line);
    if (!take_word(line).empty()) source_.here().refuse("an array has one entry on each line");
    if (value == 0) return;
    positions_.push_back(position);
    draft_.edges.emplace_back();
    draft_.weigh_last_edge(value, source_.here().line, source_.options());
  }

  /// An array goes down each column. It stores only the lower triangle of a symmetric matrix, and no diagonal of a
  /// skew one.
  void place_cells(bool has_extra_diagonal) {
    const std::uint64_t skip = banner_.symmetry == "skew-symmetric" && !has_extra_diagonal ? 1 : 0;
    const auto first_row = [&](std::uint64_t column) { return banner_.symmetry == "general" ? 0 : column + skip; };
    std::uint64_t column = 0;
    std::uint64_t start = 0;
    for (std::size_t at = 0; at < positions_.size(); ++at) {
      while (positions_[at] >= start + rows_ - first_row(column)) start += rows_ - first_row(column++);
      draft_.edges[at] = {static_cast<Vertex>(first_row(column) + positions_[at] - start), static_cast<Vertex>(column)};
    }
  }

  void name_sides() {
    draft_.account.remarks.emplace_back("not square, so bipartite: the labels are L for rows and R for columns");
    draft_.labels = {};
    draft_.has_two_sides = true;
    for (std::uint64_t i = 1; i <= rows_; ++i) draft_.labels.names.push_back('L' + std::to_string(i));
    for (std::uint64_t j = 1; j <= columns_; ++j) draft_.labels.names.push_back('R' + std::to_string(j));
  }

  Source& source_;
  Banner banner_;
  Draft draft_{{"Matrix Market"}};
  Place sizes_place_;
  std::uint64_t rows_ = 0;
  std::uint64_t columns_ = 0;
  std::uint64_t entries_ = 0;
  std::uint64_t zeros_ = 0;
  std::vector<std::uint64_t> positions_;  ///< of an array's edges among its entries
  bool has_banner_ = false;
};

}  // namespace

bool is_matrix_market_banner(std::string_view line) {
  // Network Repository often drops one of the two percent signs.
  const std::size_t first = line.find_first_not_of("% ");
  return line.starts_with('%') && first != std::string_view::npos &&
         lower_case(line.substr(first, 12)) == "matrixmarket";
}

InputGraph read_matrix_market(Source& source) { return MatrixMarketReader(source).read(); }

}  // namespace dhom::detail::formats
