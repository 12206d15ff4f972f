// What a table of numbers holds: edges, distances, points or series.
#include <cmath>
#include <set>

#include "formats/infer/rules.hpp"
#include "persistence/values/weights.hpp"

namespace dhom::detail::formats {
namespace {

/// Series of so few variables have no homology worth computing, so such a table is of points.
constexpr std::size_t most_columns_surely_of_points = 4;

bool is_column_whole(const NumberTable& table, std::size_t column) {
  for (std::size_t i = 0; i < table.row_count(); ++i) {
    if (column >= table.row(i).size() || !is_whole(table.row(i)[column])) return false;
  }
  return true;
}

/// Whole numbers from one set, which seldom agree in a row.
bool may_be_ends(const NumberTable& table, std::size_t column, std::size_t other) {
  constexpr std::size_t most_rows = 10'000;
  if (!is_column_whole(table, column) || !is_column_whole(table, other)) return false;
  const std::size_t rows = std::min(table.row_count(), most_rows);
  std::set<double> labels;
  for (std::size_t i = 0; i < rows; ++i) labels.insert(table.row(i)[column]);
  std::size_t shared = 0;
  std::size_t loops = 0;
  for (std::size_t i = 0; i < rows; ++i) {
    shared += labels.count(table.row(i)[other]);
    loops += table.row(i)[other] == table.row(i)[column] ? 1U : 0U;
  }
  return shared > 0 && 3 * loops <= rows;
}

bool has_index(const NumberTable& table) { return !table.row_names.empty() && all_of(table.row_names, is_count); }

/// Of the first two columns.
bool has_whole_ends(const NumberTable& table) {
  return table.row(0).size() >= 2 && is_column_whole(table, 0) && is_column_whole(table, 1);
}

/// The reader of graphs has its own doubts, and will say them again.
void settle_as_edges(NumberCase& open) {
  open.account.doubts.clear();
  open.settle("edgelist");
}

Fields names_of(const NumberTable& table) { return {table.column_names.begin(), table.column_names.end()}; }

/// As in "alice bob 0.5" or "alice 3 0.5". Points may have a name and a class, but their names do not repeat.
bool has_names_for_ends(const NumberTable& table) {
  if (table.skipped_columns.empty() || names_coordinates(table.column_names)) return false;
  const bool names_repeat = !are_distinct(table.row_names);
  const std::size_t width = table.row(0).size();
  if (table.skipped_columns.size() > 1) return names_repeat || width <= 2;
  return table.skipped_columns[0] <= 1 && width == 2 && is_column_whole(table, 0) &&
         (names_repeat || table.row_names.empty());
}

/// The header names two ends, wherever they stand, and there is a column for their weight.
bool has_named_ends(const NumberTable& table) {
  const Fields names = names_of(table);
  const auto ends = end_columns_among(names);
  if (!ends || !is_column_whole(table, ends->source) || !is_column_whole(table, ends->target)) return false;
  if (ends->evidence == Evidence::standard) return true;
  if (ends->is_weak() && (names.size() != (names.size() > 2 && names[2] == "key" ? 4 : 3) ||
                          names_coordinates(table.column_names) || !may_be_ends(table, ends->source, ends->target)))
    return false;
  return any_of(names, names_weights) || has(names, "key") ||
         (names.size() == 3 && !is_column_whole(table, 3 - ends->source - ends->target));
}

/// "n" or "n d" over n longer rows, "n 0 0" over the points of an OFF file, or "n n m" over m triplets.
bool gives_sizes(const NumberTable& table, std::string_view format) {
  const std::span<const double> first = table.row(0);
  const std::size_t width = table.row(1).size();
  const auto below = static_cast<double>(table.row_count() - 1);
  if (table.row(2).size() != width || first.size() > width) return false;
  if (format == "sparse") return first.size() == 3 && first[0] == first[1] && first[2] == below;
  if (first[0] != below) return false;
  if (first.size() < width) return first.size() == 1 || (first.size() == 2 && first[1] == static_cast<double>(width));
  return width == 3 && first[1] == 0 && first[2] == 0 && !is_column_whole(table, 0);
}

}  // namespace

void sizes_or_ids_above(NumberCase& open) {
  NumberTable& table = open.table;
  const ReadOptions& options = open.options.read;
  if (options.header || options.header_rows || !table.stated_format.empty() || !table.column_names.empty() ||
      table.lines.size() < 4 || table.row(0).empty() || options.format.ends_with("-distance") ||
      !all_of(table.row(0), is_whole))
    return;
  const std::vector<double> first(table.row(0).begin(), table.row(0).end());
  const bool are_sizes = gives_sizes(table, options.format);
  // Five or more different ids, over rows of fractions. In a square they would be distances.
  const auto has_fractions = [&](std::size_t row) { return 2 * how_many(table.row(row), is_whole) < first.size(); };
  if (!are_sizes &&
      !(first.size() > most_columns_surely_of_points && first.size() != table.row_count() && table.has_equal_rows() &&
        are_distinct(first) && std::ranges::min(first) >= 0 && has_fractions(1) && has_fractions(2)))
    return;
  open.account.drop_line(are_sizes ? "a line of sizes" : "the header", table.lines[0]).is_minor = !are_sizes;
  std::ranges::replace(open.account.pins, std::string("--no-header"), std::string("--header"));
  for (std::size_t at = 0; at < first.size() && !are_sizes; ++at)
    table.column_names.push_back(fmt::format("{}", first[at]));
  table.values.erase(table.values.begin(), table.values.begin() + std::ssize(first));
  table.row_starts.erase(table.row_starts.begin());
  for (std::size_t& start : table.row_starts) start -= first.size();
  table.lines.erase(table.lines.begin());
  if (!table.row_names.empty()) table.row_names.erase(table.row_names.begin());
  if (are_sizes ? options.format != "sparse" && first.size() == table.row(0).size() : !looks_like_distances(table))
    open.doubt("the first row was read as {}, and not as data; say which with --header or --no-header",
               are_sizes ? "a line of sizes" : "the names of the columns");
}

void ids_beside_a_matrix(NumberCase& open) {
  NumberTable& table = open.table;
  const std::size_t size = table.row_count();
  if (!is_one_of(open.options.read.format, {"", "distance", "csv", "tsv", "xlsx"}) || open.wants_measurements() ||
      open.assumes_points() || !table.skipped_columns.empty() || !table.column_names.empty() || size < 3 ||
      !looks_like_distances(table, 1) || !is_column_whole(table, 0) || table.row(0)[1] == table.row(0)[2]) {
    return;
  }
  std::vector<std::string> ids;
  for (std::size_t i = 0; i < size; ++i) ids.push_back(fmt::format("{}", table.row(i)[0]));
  if (!are_distinct(ids)) return;
  for (std::size_t at = 0; at < size * size; ++at) table.values[at] = table.values[at + at / size + 1];
  table.values.resize(size * size);
  table.set_width(size);
  table.row_names = std::move(ids);
  table.skipped_columns = {0};
  open.account.remarks.emplace_back("column 1 names the rows");
  if (!open.account.columns.empty()) open.account.columns[0].role = "row names";
}

bool looks_like_distances(const NumberTable& table, std::size_t first_column, bool may_vary) {
  const std::size_t size = table.row_count();
  if (!table.has_equal_rows() || table.row(0).size() != first_column + size) return false;
  const auto at = [&](std::size_t i, std::size_t j) { return table.row(i)[first_column + j]; };
  const auto agree = [](double one, double other) {
    return !(std::abs(one - other) > printing_allowance * std::max(std::abs(one), std::abs(other)) + 1e-7);
  };
  for (std::size_t i = 0; i < size; ++i) {
    if (!may_vary && !agree(at(i, i), at(0, 0))) return false;
    for (std::size_t j = 0; j < i; ++j) {
      if (!agree(at(i, j), at(j, i))) return false;
    }
  }
  return true;
}

void kind_as_told(NumberCase& open) {
  const std::string& format = open.options.read.format;
  if (format == "sparse" && !open.table.skipped_columns.empty()) return settle_as_edges(open);
  if (has(filtration_formats(), format)) return open.settle(format);
  if (!open.table.stated_format.empty()) open.settle(open.table.stated_format);
}

/// ripser.py reads every array as points, so its callers must find them read so.
void array_of_points(NumberCase& open) {
  const NumberTable& table = open.table;
  if (!open.assumes_points() || !table.column_names.empty()) return;
  const std::size_t width = table.width();
  if (width == table.row_count() && width > 1) {
    open.doubt("it is square, and was read as points; say which with --format distance or --format point-cloud");
  } else if (width > table.row_count()) {
    open.doubt(
        "it has more columns than rows, and each row was read as a point; say which with --format series or --format "
        "point-cloud");
  } else if (width == 3 && !open.wants_measurements() && has_whole_ends(table) && !is_column_whole(table, 2)) {
    open.doubt(
        "each row was read as a point, though it could be an edge with its weight; say which with --format point-cloud "
        "or --source 1 --target 2 --weight 3");
  }
  open.settle("point-cloud");
}

void mere_pairs(NumberCase& open) {
  const NumberTable& table = open.table;
  if (!open.options.allows_no_weights || open.wants_measurements() || names_coordinates(table.column_names)) return;
  const std::size_t width = table.row(0).size();
  if (width == 0 || (width == 2 && has_whole_ends(table) && table.row_count() != 2)) settle_as_edges(open);
}

void triangular_rows(NumberCase& open) {
  if (open.table.row_count() > 1 && has_triangular_rows(open.table)) open.settle("distance");
}

void uneven_numbers(NumberCase& open) {
  if (open.table.has_equal_rows()) return;
  if (open.table.skipped_columns.size() < 2 && !is_column_whole(open.table, 0)) static_cast<void>(open.table.width());
  settle_as_edges(open);
}

void symmetric_square(NumberCase& open) {
  const NumberTable& table = open.table;
  const std::size_t size = table.row_count();
  if (open.wants_measurements() || size != table.width()) return;
  const bool has_use_for_diagonal = open.options.read.keeps_attributes || looks_like_covariances(table);
  if (looks_like_distances(table, 0, size >= 3 && has_use_for_diagonal) || (size > 3 && empty_half_of(table)))
    open.settle("distance");
}

void names_of_ends(NumberCase& open) {
  if (!open.wants_measurements() && (has_names_for_ends(open.table) || has_named_ends(open.table)))
    settle_as_edges(open);
}

/// The first two columns can be vertices, and perhaps coordinates as well.
void whole_first_columns(NumberCase& open) {
  const NumberTable& table = open.table;
  const std::size_t width = table.width();
  if (open.wants_measurements() || width < 2) return;
  const bool is_edge_index =
      table.lines.empty() && table.row_count() == 2 && width > most_columns_surely_of_points && !open.assumes_points();
  if (is_edge_index && all_of(table.values, is_whole)) return settle_as_edges(open);
  const bool has_triplets = width == 3 && !is_column_whole(table, 2) && may_be_ends(table, 0, 1);
  const bool is_bare = table.column_names.empty();
  if ((!table.row_names.empty() && !(has_triplets && has_index(table))) || !has_whole_ends(table) ||
      names_coordinates(table.column_names) ||
      (!is_bare && is_one_of(lower_case(table.column_names[0]), {"id", "index", "time", "t", "step", "year"}) &&
       !(has_triplets && names_weights(table.column_names.back()))) ||
      (is_bare && width > most_columns_surely_of_points) || (open.assumes_points() && !has_triplets)) {
    return;
  }
  // Under "age,height,weight", neither the names nor the values speak for edges.
  const Fields names = names_of(table);
  const bool is_unlike_edges = names.size() > 2 && !end_columns_among(names) && !may_be_ends(table, 0, 1) &&
                               kinds_named_by(names[0], names[1]) == VertexKinds::one;
  const bool is_open = is_unlike_edges || (is_bare && width > 2 && is_column_whole(table, 2));
  if (is_open && table.row_count() == width) return;
  settle_as_edges(open);
  if (is_open)
    open.doubt(
        "its whole numbers were read as edges and their weights; confirm that with --format edgelist, or give --format "
        "point-cloud if they are coordinates");
}

void flat_list(NumberCase& open) {
  const NumberTable& table = open.table;
  if (open.wants_measurements() || open.assumes_points() || (table.width() != 1 && table.row_count() != 1)) return;
  const std::string name = lower_case(table.file.substr(table.file.rfind('/') + 1));
  if (holds(name, "lower_distance")) return open.settle("lower-distance");
  if (holds(name, "upper_distance")) return open.settle("upper-distance");
  open.refuse(
      "its {} in one list may be a triangle of distances below the diagonal (--format lower-distance), one above it, "
      "as SciPy's pdist and R's dist give (--format upper-distance), or points on a line (--format point-cloud)",
      counted(table.values.size(), "number"));
}

void same_names_on_both_sides(NumberCase& open) {
  const NumberTable& table = open.table;
  if (!open.wants_measurements() && table.row_count() == table.width() && !table.row_names.empty() &&
      std::ranges::is_permutation(table.row_names, table.column_names))
    open.settle("distance");
}

void coordinates_in_rows(NumberCase& open) {
  const NumberTable& table = open.table;
  if (table.row_count() <= most_columns_surely_of_points && table.row_count() < table.width() &&
      names_coordinates(table.row_names) && table.row_names.back().size() == 1)
    open.settle("point-columns");
}

/// Three columns that are taken for coordinates may be two ends and a weight in some order.
void edges_in_any_order(NumberCase& open) {
  const NumberTable& table = open.table;
  const std::vector<std::string>& names = table.column_names;
  if (table.width() != 3 || open.wants_measurements()) return;
  for (const std::size_t weight : {2U, 0U, 1U}) {
    const std::size_t source = weight == 0 ? 1 : 0;
    const std::size_t target = weight == 2 ? 1 : 2;
    const bool is_named = weight < names.size() && names_weights(names[weight]);
    const bool is_coordinate = names_coordinates(names) ? names.back().size() == 1 || is_column_whole(table, weight)
                                                        : is_column_whole(table, weight) && !has_index(table);
    if ((is_coordinate && !is_named) || !may_be_ends(table, source, target)) continue;
    open.doubt(
        "its rows were read as points, but may be edges; say which with --format point-cloud or --source {} --target "
        "{} --weight {}",
        table.number_of(source), table.number_of(target), table.number_of(weight));
    return;
  }
}

void points_or_series(NumberCase& open) {
  const NumberTable& table = open.table;
  const std::size_t height = table.row_count();
  const std::size_t width = table.width();
  const std::string metric = lower_case(open.options.metric);
  if (names_coordinates(table.column_names) || (open.assumes_points() && (height > width || !metric.empty())))
    return open.settle("point-cloud");
  if (open.assumes_points()) {
    open.doubt(
        "it has no more rows than columns, and each row was read as a point; say which with --format series, --format "
        "distance or --format point-cloud");
    return open.settle("point-cloud");
  }
  if (height == width && metric.empty()) {
    open.refuse(
        "the table is square, but is not symmetric with a constant diagonal, so it may be {0} points (--format "
        "point-cloud), the distances among {0} (--format distance), or {0} series (--format series){1}",
        height, width == 3 ? "; or three edges (--format edgelist)" : "");
  }
  if (!is_one_of(metric, {"correlation", "pearson", "spearman"}) &&
      (width <= most_columns_surely_of_points || !metric.empty()))
    return open.settle("point-cloud");
  const auto is_row_whole = [&](std::size_t row) { return all_of(table.row(row), is_whole); };
  std::string_view as_edges = is_column_whole(table, 0) ? "; if its rows are edges, name their --weight" : "";
  if (height == 3 && width >= 6 && !table.lines.empty() && is_row_whole(0) && is_row_whole(1))
    as_edges = "; if each column is an edge and its weight, give --weight 3";
  const bool is_flat = height <= most_columns_surely_of_points;
  open.refuse(
      "the table may be {} points, one in each row (--format point-cloud), or {} {}, one in each column (--format "
      "{}){}",
      height, width, is_flat ? "points" : "series", is_flat ? "point-columns" : "series", as_edges);
}

}  // namespace dhom::detail::formats
