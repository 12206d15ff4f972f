#include "elimination/integers/triangular_form.hpp"

#include <algorithm>
#include <cmath>

#include "elimination/triangulation.hpp"
#include "support/random.hpp"

namespace dhom::detail {
namespace {

constexpr unsigned most_sum_bits = 31;

bool has_small_sums(const IntegerMatrix& matrix) {
  std::vector<std::int64_t> row_sums(matrix.row_count);
  for (const IntegerColumn& column : matrix.columns) {
    std::int64_t column_sum = 0;
    for (const auto& [row, value] : column) {
      if (value.bits() > most_sum_bits) return false;
      const std::int64_t magnitude = abs(value).word();
      if (std::max(column_sum += magnitude, row_sums[row] += magnitude) >> most_sum_bits != 0) return false;
    }
  }
  return true;
}

Triangulation triangulation_of(const IntegerMatrix& matrix) {
  std::vector<BinaryEntry> pattern;
  std::vector<BinaryEntry> rows;
  for (const IntegerColumn& column : matrix.columns) {
    rows.clear();
    for (const IntegerEntry& entry : column) rows.emplace_back(entry.row, 1);
    append_column(pattern, rows, 0);
  }
  Context silent;
  Cluster alone(silent);
  return triangulate(alone, pattern, matrix.row_count, {});
}

}  // namespace

std::optional<TriangularForm> TriangularForm::of(const IntegerMatrix& matrix, std::uint64_t seed) {
  if (!has_small_sums(matrix)) return std::nullopt;
  const Triangulation triangulation = triangulation_of(matrix);

  // A row that its column settles only up to a factor joins the dense ones.
  std::vector<std::uint32_t> rule_of(matrix.row_count, no_row);
  std::vector<std::uint32_t> equations;
  for (std::uint32_t column = 0; column < matrix.columns.size(); ++column) {
    const Row row = triangulation.settles[column];
    if (row != no_row && entry_at(matrix.columns[column], row)->is_unit()) {
      rule_of[row] = column;
    } else {
      equations.push_back(column);
    }
  }
  // Neighbouring equations tend to depend on each other.
  std::ranges::sort(equations, {}, [&](std::uint32_t column) { return mix(seed + column); });

  TriangularForm form;
  form.original_.assign(triangulation.order.begin(), triangulation.order.end());
  const auto settled = std::stable_partition(form.original_.begin(), form.original_.end(),
                                             [&](Row row) { return rule_of[row] == no_row; });
  form.dense_count_ = static_cast<Row>(settled - form.original_.begin());
  std::vector<Row> position(matrix.row_count);
  for (Row row = 0; row < matrix.row_count; ++row) position[form.original_[row]] = row;
  const auto append = [&](const IntegerColumn& column, Row pivot) {
    const std::int64_t sign = pivot == no_row ? 1 : entry_at(column, pivot)->word();
    for (const auto& [row, value] : column) {
      if (row != pivot) form.entries_.push_back({position[row], static_cast<std::int32_t>(sign * value.word())});
    }
    form.starts_.push_back(form.entries_.size());
  };
  std::for_each(settled, form.original_.end(), [&](Row row) { append(matrix.columns[rule_of[row]], row); });
  for (const std::uint32_t column : equations) append(matrix.columns[column], no_row);
  return form;
}

std::uint64_t TriangularForm::hash() const {
  std::uint64_t hash = mix(mix(dense_count_) + row_count());
  for (const auto [row, value] : entries_) hash = mix(mix(hash + row) + static_cast<std::uint64_t>(value));
  for (const std::uint64_t start : starts_) hash = mix(hash + start);
  return hash;
}

double TriangularForm::minor_bits(std::span<const std::uint32_t> equations) const {
  const auto length_bits = [](std::span<const Entry> entries) {
    double square = 1;
    for (const Entry& entry : entries) square += static_cast<double>(entry.value) * entry.value;
    return std::log2(square) / 2;
  };
  double bits = most_sum_bits;
  for (Row row = dense_count_; row < row_count(); ++row) bits += length_bits(rule(row));
  for (const std::uint32_t index : equations) bits += length_bits(equation(index));
  return bits;
}

}  // namespace dhom::detail
