#include "formats/parse/matrix_cells.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "support/words.hpp"

namespace dhom::detail::formats {

void MatrixCells::add(Edge cell, double value) {
  if (cell.first != cell.second) {
    zeros_ += value == 0 ? 1U : 0U;
    missing_ += std::isnan(value) ? 1U : 0U;
    infinite_ += std::isinf(value) ? 1U : 0U;
  }
  if (value == 0 || std::isnan(value)) return;
  binary_ = binary_ && value == 1;
  entries_.push_back(cell);
  values_.push_back(value);
}

void MatrixCells::move_columns(std::span<const Vertex> new_columns) {
  if (std::ranges::is_sorted(new_columns)) return;
  std::vector<std::pair<Edge, double>> cells;
  cells.reserve(entries_.size());
  for (const auto [i, j] : entries_) cells.emplace_back(Edge{i, new_columns[j]}, values_[cells.size()]);
  std::ranges::sort(cells);
  for (std::size_t at = 0; at < cells.size(); ++at) std::tie(entries_[at], values_[at]) = cells[at];
}

bool MatrixCells::has_zero_diagonal() const {
  return std::ranges::none_of(entries_, [](Edge entry) { return entry.first == entry.second; });
}

bool MatrixCells::is_symmetric() const {
  // The two halves of a correlation matrix may differ by their rounding.
  constexpr double tolerance = 1e-6;
  for (std::size_t at = 0; at < entries_.size(); ++at) {
    const Edge mirror{entries_[at].second, entries_[at].first};
    const auto found = static_cast<std::size_t>(std::ranges::lower_bound(entries_, mirror) - entries_.begin());
    if (found == entries_.size() || entries_[found] != mirror) return false;
    if (values_[found] != values_[at] && !(std::abs(values_[found] / values_[at] - 1) < tolerance)) return false;
  }
  return true;
}

bool MatrixCells::may_be_incidence(std::uint64_t size) const {
  if (!binary_ || size < 4 || entries_.size() != 2 * size || has_zero_diagonal()) return false;
  std::vector<std::uint64_t> in_column(size);
  for (const Edge entry : entries_) ++in_column[entry.second];
  return std::ranges::count(in_column, 2) == std::ssize(in_column);
}

void MatrixCells::remark_on_absences(Account& account, const ReadOptions& options) const {
  if (missing_ > 0) account.dropped.emplace_back(counted(missing_, "missing value"));
  if (missing_ > 0 && zeros_ > 0) {
    account.doubts.emplace_back("the matrix has both zeros and missing values, and both were read as no edge");
  }
  if (infinite_ > 0 && zeros_ == 0) account.remarks.emplace_back("infinity was read as no edge");
  if (infinite_ > 0 && zeros_ > 0 && !options.wants_weights()) {
    account.doubts.emplace_back(
        "the matrix has both zeros and infinities, and infinity was read as an edge; if it means none, give "
        "--threshold T --below, with T the greatest finite entry");
  }
  // Among distances or correlations, a rare zero is a value like any other.
  const bool zero_passes =
      options.threshold && (options.threshold->above ? options.threshold->value <= 0 : options.threshold->value >= 0);
  if (zero_passes && zeros_ > 0 && 4 * zeros_ < entries_.size()) {
    account.doubts.emplace_back(fmt::format("the matrix has {} off its diagonal, read as no edge and not as a weight",
                                            counted(zeros_, "zero")));
  }
}

void MatrixCells::move_to(Draft& draft, const ReadOptions& options) && {
  Account& account = draft.account;
  account.form = Account::Form::dense_matrix;
  account.weighted = !binary_;
  account.lists_both_ends = true;
  const auto ascends = [](Edge entry) { return entry.first <= entry.second; };
  const auto descends = [](Edge entry) { return entry.first >= entry.second; };
  const bool one_half = std::ranges::all_of(entries_, ascends) || std::ranges::all_of(entries_, descends);
  account.directed = !one_half && !is_symmetric();
  if (account.directed && options.format.empty() && may_be_incidence(draft.vertex_count)) {
    account.doubts.emplace_back(
        "it was read as an adjacency matrix, but every column has two ones; for an incidence matrix, give --format "
        "incidence");
  }
  remark_on_absences(account, options);
  if (!options.bipartite.value_or(false)) account.drop_quietly("the diagonal");
  for (std::size_t at = 0; at < entries_.size(); ++at) {
    if (std::isinf(values_[at]) && zeros_ == 0) continue;
    draft.edges.push_back(entries_[at]);
    draft.weigh_last_edge(values_[at], lines_.empty() ? 0 : lines_[entries_[at].first], options);
  }
}

}  // namespace dhom::detail::formats
