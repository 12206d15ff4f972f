// The part of a table that is measurements: not its index, what the user ignores, or the points with gaps.
#include <cmath>

#include "formats/infer/rules.hpp"
#include "persistence/values/metrics.hpp"

namespace dhom::detail::formats {
namespace {

std::string_view header_of(const NumberCase& open, std::size_t column) {
  return column < open.table.column_names.size() ? std::string_view(open.table.column_names[column]) : "?";
}

bool has_whole_values(const NumberCase& open, std::size_t column) {
  return all_of(open.rows, [&](std::size_t row) { return is_whole(open.table.row(row)[column]); });
}

/// Whether each step from a row to the next is upwards, and within these bounds.
bool rises(const NumberCase& open, std::size_t column, double least = 0, double most = HUGE_VAL) {
  for (std::size_t row = 1; row < open.rows.size(); ++row) {
    const double step = open.table.row(row)[column] - open.table.row(row - 1)[column];
    if (!(step > least && step < most)) return false;
  }
  return true;
}

void drop_column(NumberCase& open, std::size_t column, Ground ground, std::string_view role) {
  std::erase(open.columns, column);
  const std::size_t number = open.table.number_of(column);
  open.account.drop("column " + open.table.name_of(column), ground).column = number;
  if (number <= open.account.columns.size()) open.account.columns[number - 1].role = role;
}

/// A clock ticks evenly. The index of a data frame counts the rows, though filtering leaves gaps and sorting mixes it.
bool runs_like_index(const NumberCase& open, std::size_t column) {
  const NumberTable& table = open.table;
  const double first = table.row(0)[column];
  const double tick = table.row(1)[column] - first;
  const bool is_even = tick > 0 && rises(open, column, 0.999 * tick, 1.001 * tick);
  if (is_even && (open.format == "series" || (column == 0 && tick == 1 && (first == 0 || first == 1)))) return true;
  // A few ranks or counts may be all different by chance.
  constexpr std::size_t fewest_rows = 8;
  if ((column > 0 && (open.rows.size() < fewest_rows || column >= table.column_names.size())) ||
      open.columns.size() < 3 || is_one_of(lower_case(header_of(open, column)), {"x", "y", "z"}) ||
      !has_whole_values(open, column) || has_whole_values(open, open.columns[column == 0 ? 1 : 0])) {
    return false;
  }
  std::vector<double> values;
  for (const std::size_t row : open.rows) values.push_back(table.row(row)[column]);
  const auto [least, most] = std::ranges::minmax(values);
  const bool is_mixed = most - least < static_cast<double>(values.size()) && are_distinct(values);
  return least >= 0 && (is_mixed || (column == 0 && rises(open, 0)));
}

/// What a column seems to be, if not a measurement.
std::string_view other_role_of(const NumberCase& open, std::size_t column) {
  const std::string_view name = header_of(open, column);
  if (names_classes(name) && has_whole_values(open, column)) return "the classes";
  const bool is_time =
      names_time(name) && (rises(open, column) || (open.format == "series" && has_whole_values(open, column)));
  return is_time || (names_ids(name) && has_whole_values(open, column)) || runs_like_index(open, column) ? "an index"
                                                                                                         : "";
}

}  // namespace

void ignored_columns(NumberCase& open) {
  const NumberTable& table = open.table;
  for (std::string_view list = open.options.ignore; !list.empty() && open.options.ignore != "none";) {
    const std::string_view choice = take_field(list);
    auto column = std::ranges::find(open.columns, choice, [&](std::size_t at) { return header_of(open, at); });
    if (column == open.columns.end())
      column = std::ranges::find(open.columns, count_in(choice).value_or(0),
                                 [&](std::size_t at) { return table.number_of(at); });
    if (column != open.columns.end()) {
      drop_column(open, *column, Ground::user, "dropped");
      continue;
    }
    const auto& all = open.account.columns;
    const auto named = static_cast<std::size_t>(std::ranges::find(all, choice, &ColumnRole::name) - all.begin());
    const std::uint64_t number = named < all.size() ? named + 1 : count_in(choice).value_or(0);
    if (number == 0 || number > all.size()) open.refuse("--ignore: no column is called or numbered {}", cited(choice));
    for (Dropped& entry : open.account.dropped) entry.ground = entry.column == number ? Ground::user : entry.ground;
  }
}

/// A column that numbers the rows would pass for a coordinate, or for a series with a trend.
void index_column(NumberCase& open) {
  if (open.columns.size() < 2 || open.columns[0] != 0 || open.options.ignore == "none" ||
      !open.table.stated_format.empty())
    return;
  const std::string_view name = header_of(open, 0);
  if (!is_one_of(lower_case(name), {"", "id", "index", "unnamed: 0", "row", "sample"}) &&
      !(names_ids(name) && has_whole_values(open, 0) && rises(open, 0)) &&
      !(open.format == "series" && names_time(name))) {
    return;
  }
  drop_column(open, 0, Ground::format, "row names");
  if (!open.table.row_names.empty()) return;
  for (const std::size_t row : open.rows) open.table.row_names.push_back(fmt::format("{}", open.table.row(row)[0]));
}

/// A spreadsheet may end in rows that sum up the others.
void rows_of_totals(NumberCase& open) {
  for (; open.rows.size() > 1 && !open.table.row_names.empty(); open.rows.pop_back()) {
    const std::string& name = open.table.row_names[open.rows.back()];
    if (!names_totals(name) && !is_one_of(lower_case(name), {"mean", "average"})) return;
    const std::uint64_t line = open.table.lines.empty() ? 0 : open.table.lines[open.rows.back()];
    std::string& doubt = open.account.drop_line("a row of totals", line, Ground::guess).doubt;
    doubt = fmt::format("the last row is called {}, so it was left out", cited(name));
    if (line > 0) doubt += fmt::format("; --last-line {} confirms that", line - 1);
    if (line > 0) open.account.pin("--last-line", line - 1);
  }
}

void empty_columns(NumberCase& open) {
  for (const std::size_t column : std::vector(open.columns)) {
    if (any_of(open.rows, [&](std::size_t row) { return !std::isnan(open.table.row(row)[column]); }) ||
        open.assumes_points())
      continue;
    open.doubt("column {} has no values, and was left out", open.table.name_of(column));
    drop_column(open, column, Ground::no_numbers, "empty");
  }
  if (open.columns.empty()) open.refuse("no column of measurements is left");
}

void odd_columns(NumberCase& open) {
  constexpr std::size_t most_doubts = 3;
  const bool is_bare_array = open.assumes_points() && open.table.column_names.empty();
  if (open.rows.size() <= 4 || open.columns.size() < 2 || open.options.ignore == "none" ||
      !open.table.stated_format.empty() || is_bare_array)
    return;
  std::size_t doubts = 0;
  for (const std::size_t column : open.columns) {
    const std::string_view role = doubts < most_doubts ? other_role_of(open, column) : "";
    if (role.empty()) continue;
    ++doubts;
    const std::string name = open.table.name_of(column);
    open.doubt(
        "column {} looks like {} of the rows, but was read as {}; --ignore {} leaves it out, and --ignore none keeps "
        "it",
        name, role, open.format == "series" ? "a series" : "a coordinate",
        name.find_first_of(" ,([") == std::string::npos ? name : std::to_string(open.table.number_of(column)));
  }
}

/// Two series are correlated where both have values, but a point needs all its coordinates.
void rows_with_gaps(NumberCase& open) {
  const std::string& metric = open.options.metric;
  if (open.options.missing != "skip" || open.assumes_points() ||
      (metric.empty() ? open.format == "series" : metric_named(metric).is_correlation()))
    return;
  const std::size_t dropped = std::erase_if(open.rows, [&](std::size_t row) {
    return any_of(open.columns, [&](std::size_t k) { return std::isnan(open.table.row(row)[k]); });
  });
  if (open.rows.empty()) open.refuse("every row has a missing value; --ignore leaves out a column");
  if (dropped > 0) open.account.drop(counted(dropped, "row") + " with a missing value", Ground::user);
}

void distances_as_points(NumberCase& open) {
  if (open.format != "series" && open.rows.size() > 2 && !open.assumes_points() && looks_like_distances(open.table))
    open.doubt(
        "it is symmetric with a constant diagonal, but was read as points; for distances, give --format distance");
}

/// The correlation of two values is 1 or −1, and that of three is hardly more telling.
void points_as_series(NumberCase& open) {
  if (open.format != "series" || !open.options.metric.empty()) return;
  if (open.rows.size() <= 4 && open.columns.size() > open.rows.size()) {
    open.doubt(
        "each series has only {}; if each column is a point, give --format point-columns, or confirm with --metric "
        "correlation",
        counted(open.rows.size(), "value"));
  }
  if (open.columns.size() == 1)
    open.doubt("there is only one series; for the long form, name its columns with --source, --target and --weight");
}

}  // namespace dhom::detail::formats
