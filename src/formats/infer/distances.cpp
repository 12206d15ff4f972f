// Matrices and triangles of distances.
#include <algorithm>
#include <cmath>
#include <map>

#include "formats/parse/matrix_cells.hpp"
#include "persistence/values/weights.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {

namespace {

/// The values of a row that belong to a triangle.
struct TriangleRow {
  std::size_t row;
  std::size_t first;
  std::size_t count;
};

/// Rows that grow from one value, or shrink to one. A spreadsheet fills the other half with empty cells.
struct TriangleLayout {
  Triangle side;
  std::vector<TriangleRow> rows;
};

std::optional<TriangleLayout> triangle_layout(const NumberTable& table, bool trims) {
  std::vector<TriangleRow> rows;
  for (std::size_t i = 0; i < table.row_count(); ++i) {
    const std::span<const double> row = table.row(i);
    std::size_t first = 0;
    std::size_t last = row.size();
    while (trims && first < last && std::isnan(row[first])) ++first;
    while (trims && first < last && std::isnan(row[last - 1])) --last;
    if (first < last) rows.push_back({i, first, last - first});
  }
  bool grows = !rows.empty();
  bool shrinks = grows;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    grows = grows && rows[i].count == i + 1;
    shrinks = shrinks && rows[i].count == rows.size() - i;
  }
  if (!grows && !shrinks) return std::nullopt;
  return TriangleLayout{grows ? Triangle::lower : Triangle::upper, std::move(rows)};
}

std::optional<TriangleLayout> triangle_layout(const NumberTable& table) {
  std::optional<TriangleLayout> layout = triangle_layout(table, false);
  return layout ? layout : triangle_layout(table, true);
}

/// Where row `i`'s entry on the diagonal would be, if a list of so many rows had one.
std::size_t diagonal_index(Triangle side, std::size_t rows, std::size_t i) {
  return side == Triangle::lower ? pair_index(i + 1, i) : pair_index(rows + 1, 0) - pair_index(rows + 1 - i, 0);
}

/// With its diagonal, the triangle of n points has as many values as that of n + 1 without. Only the values tell.
bool seems_to_have_diagonal(const std::vector<double>& values, Triangle side, std::size_t rows) {
  if (rows < 2) return false;
  const double corner = values[0];
  const auto is_corner = [&](double value) {
    return std::isnan(corner) ? std::isnan(value) : value == corner || std::abs(value - corner) < 1e-7;
  };
  for (std::size_t i = 0; i < rows; ++i) {
    if (!is_corner(values[diagonal_index(side, rows, i)])) return false;
  }
  if (std::ranges::all_of(values, is_corner)) return false;
  if (!std::isfinite(corner) || std::abs(corner) < 1e-7) return true;
  // A path has ones there too, but they are then its least distances.
  return std::abs(corner - 1) < 1e-7 && std::ranges::none_of(values, [](double value) { return value > 1.01; });
}

/// Leaves the triangle as one list, however the file breaks it into lines. Returns the number of its rows.
std::size_t gather_triangle(NumberCase& open, std::optional<TriangleLayout> layout) {
  NumberTable& table = open.table;
  const bool is_upper = open.format == "upper-distance";
  if (!layout && table.row_count() > 1 && looks_like_distances(table))
    open.file().refuse("it is a whole symmetric matrix, and not a triangle; give --format distance");
  if (layout && open.format != "distance" && (layout->side == Triangle::upper) != is_upper && layout->rows.size() > 1) {
    open.file().refuse("its rows {} by one value each, so it is not {} but --format {}", is_upper ? "grow" : "shrink",
                       open.format, is_upper ? "lower-distance" : "upper-distance");
  }
  open.side = layout ? layout->side : is_upper ? Triangle::upper : Triangle::lower;
  if (layout) {
    std::size_t kept = 0;
    for (const auto& [row, first, count] : layout->rows) {
      for (const double value : table.row(row).subspan(first, count)) table.values[kept++] = value;
    }
    table.values.resize(kept);
  }
  open.place_of = [&table, layout = std::move(layout)](std::size_t index) {
    if (!layout) {
      const auto after = std::upper_bound(table.row_starts.begin(), table.row_starts.end(), index);
      return table.place_of(static_cast<std::size_t>(after - table.row_starts.begin()) - 1, index - after[-1]);
    }
    auto row = layout->rows.begin();
    for (; index >= row->count; ++row) index -= row->count;
    return table.place_of(row->row, row->first + index);
  };
  const std::size_t count = table.values.size();
  if (const std::optional<Vertex> side = triangle_side(count)) return *side - 1;
  const auto side = static_cast<std::uint64_t>(std::llround(std::sqrt(0.25 + 2 * static_cast<double>(count))));
  const bool is_grid = table.row_count() > 1 && table.has_equal_rows() && table.row(0).size() > 1;
  open.file().refuse("its {} values are not a triangle: {} points have {} distances, and {} have {}{}", count, side,
                     pair_index(side, 0), side + 1, pair_index(side + 1, 0),
                     is_grid ? "; for a full matrix give --format distance, and for points --format point-cloud"
                             : "; is it cut short?");
}

bool decide_diagonal(NumberCase& open, Triangle side, std::size_t rows) {
  if (const std::optional<bool> chosen = open.options.diagonal) return *chosen;
  if (!seems_to_have_diagonal(open.table.values, side, rows)) return false;
  // Ripser reads such a triangle rightly as a matrix, and names for just so many rows leave no doubt.
  const std::string& told = open.options.read.format;
  if (told == "distance" || open.table.row_names.size() == rows) return true;
  const std::string doubt = fmt::format("{}: every row {} with {}, as if the triangle were saved with its diagonal",
                                        open.place_of(diagonal_index(side, rows, 1)),
                                        side == Triangle::lower ? "ends" : "starts", open.table.values[0]);
  const std::string remedy =
      fmt::format("say --diagonal if it is of {} points, or --no-diagonal if of {}", rows, rows + 1);
  if (!told.empty()) open.file().refuse("{}; {}", doubt, remedy);
  open.doubt(fmt::format("{}, and it was read so; {}", doubt, remedy));
  return true;
}

}  // namespace

bool has_triangular_rows(const NumberTable& table) { return triangle_layout(table).has_value(); }

void diagonal_of_a_triangle(NumberCase& open) {
  NumberTable& table = open.table;
  std::optional<TriangleLayout> layout = triangle_layout(table);
  if (open.format != "lower-distance" && open.format != "upper-distance" &&
      (!layout || table.row_count() < 2 || open.format == "covariance")) {
    if (const std::size_t width = table.width(); width != table.row_count()) {
      open.file().refuse("it has {} and {}, but a matrix of distances is square; {}", counted(table.row_count(), "row"),
                         counted(width, "column"),
                         width == 1 || table.row_count() == 1
                             ? "for a triangle in one list, give --format lower-distance or --format upper-distance"
                             : "for points give --format point-cloud, and for a header of numbers --header");
    }
    return;
  }
  const std::size_t rows = gather_triangle(open, std::move(layout));
  const Triangle side = open.side.value_or(Triangle::lower);
  open.is_settled = true;
  open.has_diagonal = decide_diagonal(open, side, rows);
  if (!open.has_diagonal) return;
  std::size_t kept = 0;
  for (std::size_t index = 0, i = 0; index < table.values.size(); ++index) {
    if (i < rows && index == diagonal_index(side, rows, i)) {
      open.diagonal.push_back(table.values[index]);
      ++i;
    } else {
      table.values[kept++] = table.values[index];
    }
  }
  table.values.resize(kept);
  if (!open.options.read.keeps_attributes) open.account.drop_quietly("the diagonal");
  open.place_of = [in_file = std::move(open.place_of), side, rows](std::size_t index) {
    for (std::size_t i = 0; i < rows && diagonal_index(side, rows, i) <= index; ++i) ++index;
    return in_file(index);
  };
}

bool put_columns_in_row_order(NumberTable& table) {
  const std::size_t size = table.row_count();
  if (table.row_names.size() != size || table.row_names == table.column_names) return false;
  std::map<std::string_view, std::size_t> column_of;
  for (std::size_t k = 0; k < table.column_names.size(); ++k) column_of[table.column_names[k]] = k;
  std::vector<std::size_t> order;
  for (const std::string& name : table.row_names) {
    const auto found = column_of.extract(name);
    if (!found) return false;
    order.push_back(found.mapped());
  }
  for (std::size_t i = 0; i < size; ++i) {
    const std::vector<double> row(table.row(i).begin(), table.row(i).end());
    for (std::size_t k = 0; k < size; ++k) table.values[i * size + k] = row[order[k]];
  }
  return true;
}

/// As after a pivot.
void columns_by_name(NumberCase& open) {
  if (put_columns_in_row_order(open.table)) open.account.remarks.emplace_back("columns matched to the rows by name");
}

std::optional<Triangle> empty_half_of(const NumberTable& table) {
  bool is_lower_empty = true;
  bool is_upper_empty = true;
  for (std::size_t i = 0; i < table.row_count() && (is_lower_empty || is_upper_empty); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      is_lower_empty = is_lower_empty && !is_entry(table.row(i)[j]);
      is_upper_empty = is_upper_empty && !is_entry(table.row(j)[i]);
    }
  }
  if (table.row_count() < 3 || is_lower_empty == is_upper_empty) return std::nullopt;
  return is_lower_empty ? Triangle::lower : Triangle::upper;
}

/// A program that computes each distance once leaves zeros in the other half, which Ripser never reads. To take the
/// lesser of the two halves, or their mean, would spoil every distance.
void half_filled_matrix(NumberCase& open) {
  const std::optional<Triangle> empty = empty_half_of(open.table);
  if (!empty) return;
  const std::size_t size = open.table.row_count();
  std::vector<double>& values = open.table.values;
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      values[i * size + j] = values[j * size + i] = values[*empty == Triangle::lower ? j * size + i : i * size + j];
    }
  }
  open.has_one_half = true;
  const bool is_told = is_one_of(open.options.combine, {"sum", "max"});
  const std::string_view where = *empty == Triangle::lower ? "below" : "above";
  open.account.drop(fmt::format("the zeros {} the diagonal", where), is_told ? Ground::user : Ground::guess).doubt =
      fmt::format(
          "the matrix is not symmetric, but all zeros {} the diagonal, so only the other half was read; --combine sum "
          "says so",
          where);
}

bool looks_like_covariances(const NumberTable& table) {
  bool varies = false;
  for (std::size_t i = 0; i < table.row_count(); ++i) {
    const double variance = table.row(i)[i];
    if (!(variance > 0) || !std::isfinite(variance)) return false;
    varies = varies || std::abs(variance / table.row(0)[0] - 1) > 0.01;
    for (std::size_t j = 0; j < i; ++j) {
      if (table.row(i)[j] * table.row(j)[i] > 1.01 * variance * table.row(j)[j]) return false;
    }
  }
  return varies && table.row_count() > 2 && is_symmetric(table, 0, false);
}

/// The complement of a covariance is no distance: it must become a correlation first.
void covariances(NumberCase& open) {
  NumberTable& table = open.table;
  if (open.format != "covariance") {
    if (is_one_of(open.options.weights, {"distance", "inverse"}) || !looks_like_covariances(table)) return;
    constexpr std::string_view evidence =
        "its diagonal varies and bounds the other entries, as in a matrix of covariances; give --format covariance to "
        "compare by their correlations, or --weights distance if they are distances";
    if (open.options.read.format.empty()) open.file().refuse_with(evidence);
    return open.doubt(std::string(evidence));
  }
  const std::size_t size = table.row_count();
  std::vector<double> deviations;
  for (std::size_t i = 0; i < size; ++i) {
    if (!(table.row(i)[i] > 0))
      open.file().refuse("{}: the variance {} is not positive", table.place_of(i, i), table.row(i)[i]);
    deviations.push_back(std::sqrt(table.row(i)[i]));
  }
  for (std::size_t at = 0; at < table.values.size(); ++at) {
    const double correlation = table.values[at] / (deviations[at / size] * deviations[at % size]);
    table.values[at] =
        std::abs(correlation) < 1.01 ? std::clamp(correlation, -1.0, 1.0) : correlation;  // printing rounds
  }
}

}  // namespace dhom::detail::formats
