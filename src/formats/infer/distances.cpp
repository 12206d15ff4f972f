// Matrices and triangles of distances, and a graph's matrix that is a triangle.
#include <cmath>
#include <functional>
#include <map>

#include "formats/infer/rules.hpp"
#include "persistence/values/weights.hpp"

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

// NOLINTNEXTLINE(misc-no-recursion)
std::optional<TriangleLayout> triangle_layout(const NumberTable& table, bool trims = false) {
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
  if (!grows && !shrinks) return trims ? std::nullopt : triangle_layout(table, true);
  return TriangleLayout{grows ? Triangle::lower : Triangle::upper, std::move(rows)};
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
  if (all_of(values, is_corner)) return false;
  if (!std::isfinite(corner) || std::abs(corner) < 1e-7) return true;
  // A path has ones there too, but they are then its least distances.
  return std::abs(corner - 1) < 1e-7 && none_of(values, [](double value) { return value > 1.01; });
}

/// Whether the diagonal varies, and bounds the entries `at` and below it as variances do.
bool has_variances(std::size_t size, const std::function<double(std::size_t, std::size_t)>& at) {
  bool varies = false;
  for (std::size_t i = 0; i < size; ++i) {
    if (!(at(i, i) > 0) || !std::isfinite(at(i, i))) return false;
    varies = varies || std::abs(at(i, i) / at(0, 0) - 1) > 0.01;
    for (std::size_t j = 0; j < i; ++j) {
      if (at(i, j) * at(i, j) > 1.01 * at(i, i) * at(j, j)) return false;
    }
  }
  return varies && size > 2;
}

/// Of a graph's triangle. A diagonal is constant, as a rule, and the cells next to it are like any others.
bool includes_diagonal(NumberTable& table, bool is_lower, const Inference& guess) {
  if (guess.options.format.ends_with("triangle")) return guess.options.format == "triangle";
  const std::size_t rows = table.row_count();
  if (table.column_names.size() == rows + 1) return false;
  std::vector<double> rim;
  for (std::size_t i = 0; i < rows; ++i) rim.push_back(is_lower ? table.row(i).back() : table.row(i)[0]);
  const auto share = [&](auto is_like) {
    const auto inside = std::ranges::count_if(table.values, is_like) - std::ranges::count_if(rim, is_like);
    return static_cast<double>(inside) / static_cast<double>(std::max<std::size_t>(table.values.size() - rows, 1));
  };
  const auto is_first = [&](double value) { return value == rim[0] || (!is_entry(value) && !is_entry(rim[0])); };
  const bool constant = all_of(rim, is_first);
  if (!constant && (!all_of(rim, is_entry) || share(is_entry) == 1)) return false;
  const double chance = constant ? std::pow(share(is_first), static_cast<double>(rows)) : 1;
  if (chance > 0.05) {
    guess.refuse(
        "this triangle may hold the diagonal, for {} vertices, or not, for {}; give --format triangle if it does, or "
        "--format strict-triangle",
        rows, rows + 1);
  }
  if (chance > 1e-6)
    table.account.doubt(
        "the triangle was taken to hold the diagonal; confirm that with --format triangle, or give --format "
        "strict-triangle");
  return true;
}

}  // namespace

void triangle_of_entries(Inference& guess) {
  const Rows rows = guess.sample;
  const bool told = guess.options.format.ends_with("triangle");
  if (!told && (rows.size() < 4 || guess.options.format == "edgelist" || !guess.options.source.empty())) return;
  // The first row may be a header.
  const auto step = [&](std::size_t at) { return std::ssize(rows[at + 1].fields) - std::ssize(rows[at].fields); };
  if (!told && (std::abs(step(1)) != 1 || step(2) != step(1) || !numeric_value(rows[2][1]))) return;
  NumberTable numbers;
  try {
    numbers = numbers_of_table(guess.table);
  } catch (const Error&) {
    if (told) throw;
  }
  const auto layout = triangle_layout(numbers);
  const bool fits = layout && layout->rows.size() == numbers.row_count() &&
                    numbers.values.size() == pair_index(numbers.row_count() + 1, 0);
  if (told && !fits) guess.refuse("this is no triangle: each row must be one cell longer, or shorter");
  if (!fits) return;
  const bool is_lower = layout->side == Triangle::lower;
  const bool has_diagonal = includes_diagonal(numbers, is_lower, guess);
  guess.settle_by_numbers(Reading::Form::triangle, read_triangle(numbers, is_lower, has_diagonal, guess.table.source()),
                          has_diagonal ? "triangle" : "strict-triangle");
}

bool has_triangular_rows(const NumberTable& table) { return triangle_layout(table).has_value(); }

/// Leaves a triangle as one list, however the file breaks it into lines.
void triangle_or_square(NumberCase& open) {
  NumberTable& table = open.table;
  std::optional<TriangleLayout> layout = triangle_layout(table);
  if (!open.format.ends_with("-distance") && (!layout || table.row_count() < 2)) {
    const std::size_t width = table.width();
    if (width == table.row_count()) return;
    const char* const remedy =
        width == 1 || table.row_count() == 1
            ? "for a triangle in one list, give --format lower-distance or --format upper-distance"
            : "for points give --format point-cloud, and for a header of numbers --header";
    open.refuse("it has {} and {}, but a matrix of distances is square; {}", counted(table.row_count(), "row"),
                counted(width, "column"), remedy);
  }
  const bool is_upper = open.format == "upper-distance";
  if (!layout && table.row_count() > 1 && looks_like_distances(table))
    open.refuse("it is a whole symmetric matrix, and not a triangle; give --format distance");
  if (layout && open.format.ends_with("-distance") && (layout->side == Triangle::upper) != is_upper &&
      layout->rows.size() > 1) {
    open.refuse("its rows {} by one value each, so it is not {} but --format {}", is_upper ? "grow" : "shrink",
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
  if (triangle_side(count)) return;
  const auto side = static_cast<std::uint64_t>(std::llround(std::sqrt(0.25 + 2 * static_cast<double>(count))));
  const bool is_grid = table.row_count() > 1 && table.has_equal_rows() && table.row(0).size() > 1;
  open.refuse("its {} values are not a triangle: {} points have {} distances, and {} have {}{}", count, side,
              pair_index(side, 0), side + 1, pair_index(side + 1, 0),
              is_grid ? "; for a full matrix give --format distance, and for points --format point-cloud"
                      : "; is it cut short?");
}

/// The diagonal of covariances or of other products is not constant, so it would pass for the row of one more point.
void triangle_of_covariances(NumberCase& open) {
  if (!open.side) return;
  std::vector<double>& values = open.table.values;
  const std::size_t size = triangle_side(values.size()).value_or(1) - 1;
  const auto at = [&, side = *open.side](std::size_t i, std::size_t j) {  // j ≤ i, and the diagonal is there
    return values[side == Triangle::lower ? pair_index(i + 1, j) : diagonal_index(side, size, j) + i - j];
  };
  if (open.format == "covariance") {
    std::vector<double> square(size * size);
    for (std::size_t k = 0; k < square.size(); ++k)
      square[k] = at(std::max(k / size, k % size), std::min(k / size, k % size));
    values = std::move(square);
    open.table.set_width(size);
    open.table.lines.clear();
    return open.side.reset();
  }
  // A few distances may bound each other by chance.
  constexpr std::size_t fewest_rows = 6;
  const std::string& weights = open.options.weights;
  const bool are_similarities = weights == "complement" || (weights == "inverse" && !open.options.diagonal);
  if (open.options.diagonal == false || !(are_similarities || (size >= fewest_rows && !open.options.diagonal)) ||
      !has_variances(size, at))
    return;
  const std::string doubt = fmt::format(
      "its rows {} with values that vary and bound the others, as if it held covariances with their diagonal; {} if it "
      "is of {} variables, or --no-diagonal if of {} points",
      open.side == Triangle::lower ? "end" : "start",
      weights == "inverse"              ? "give --diagonal"
      : has_triangular_rows(open.table) ? "give --format covariance"
                                        : "turn them into correlations",
      size, size + 1);
  weights == "complement" ? open.refuse("{}", doubt) : open.doubt("{}", doubt);
}

void diagonal_of_a_triangle(NumberCase& open) {
  if (!open.side) return;
  NumberTable& table = open.table;
  const Triangle side = *open.side;
  const std::size_t rows = triangle_side(table.values.size()).value_or(1) - 1;
  open.is_settled = true;
  open.has_diagonal = open.options.diagonal ? *open.options.diagonal : seems_to_have_diagonal(table.values, side, rows);
  if (!open.has_diagonal) return;
  // Ripser reads such a triangle rightly as a matrix, and names for just so many rows leave no doubt.
  if (const std::string& told = open.options.read.format;
      !open.options.diagonal && told != "distance" && table.row_names.size() != rows) {
    const std::string doubt = fmt::format(
        "{}: every row {} with {}, as if the triangle were saved with its diagonal{}; say --diagonal if it is of {} "
        "points, or --no-diagonal if of {}",
        open.place_of(diagonal_index(side, rows, 1)), side == Triangle::lower ? "ends" : "starts", table.values[0],
        told.empty() ? ", and it was read so" : "", rows, rows + 1);
    told.empty() ? open.doubt("{}", doubt) : open.refuse("{}", doubt);
  }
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
  const Ground ground = is_one_of(open.options.combine, {"sum", "max"}) ? Ground::user : Ground::guess;
  const std::string_view where = *empty == Triangle::lower ? "below" : "above";
  Dropped& zeros = open.account.drop(fmt::format("the zeros {} the diagonal", where), ground);
  zeros.doubt = fmt::format(
      "the matrix is not symmetric, but all zeros {} the diagonal, so only the other half was read; --combine sum says "
      "so",
      where);
}

/// The complement of a covariance is no distance: it must become a correlation first.
void covariances(NumberCase& open) {
  NumberTable& table = open.table;
  if (open.format != "covariance") {
    if (is_one_of(open.options.weights, {"distance", "inverse"}) || !looks_like_covariances(table)) return;
    constexpr const char* evidence =
        "its diagonal varies and bounds the other entries, as in a matrix of covariances; give --format covariance to "
        "compare by their correlations, or --weights distance if they are distances";
    return open.options.read.format.empty() ? open.refuse(evidence) : open.doubt(evidence);
  }
  const std::size_t size = table.row_count();
  std::vector<double> deviations;
  for (std::size_t i = 0; i < size; ++i) {
    if (!(table.row(i)[i] > 0))
      open.refuse("{}: the variance {} is not positive", table.place_of(i, i), table.row(i)[i]);
    deviations.push_back(std::sqrt(table.row(i)[i]));
  }
  for (std::size_t at = 0; at < table.values.size(); ++at) {
    const double correlation = table.values[at] / (deviations[at / size] * deviations[at % size]);
    table.values[at] =
        std::abs(correlation) < 1.01 ? std::clamp(correlation, -1.0, 1.0) : correlation;  // printing rounds
  }
}

bool looks_like_covariances(const NumberTable& table) {
  return has_variances(table.row_count(), [&](std::size_t i, std::size_t j) { return table.row(i)[j]; }) &&
         looks_like_distances(table, 0, true);
}

}  // namespace dhom::detail::formats
