// Makes a filtration of a table of numbers, as the rules have read it.
#include <algorithm>
#include <numeric>

#include "formats/distances/reading.hpp"
#include "persistence/values/points.hpp"
#include "persistence/values/weights.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {

namespace {

/// R prints a triangle without its first row and its last column.
std::vector<std::string> names_of_points(const NumberCase& open, std::size_t size) {
  const NumberTable& table = open.table;
  if (table.row_names.size() == size) return table.row_names;
  if (table.column_names.empty() || table.row_names.empty() || table.column_names.size() == size)
    return table.column_names;
  const bool is_lower = open.side == Triangle::lower;
  std::vector<std::string> all = is_lower ? table.row_names : table.column_names;
  all.insert(all.begin(), is_lower ? table.column_names[0] : table.row_names[0]);
  return all;
}

/// What a table of measurements keeps for its messages, once its values have moved on.
struct MeasurementPlaces {
  NumberTable table;
  std::vector<std::size_t> rows;
  std::vector<std::size_t> columns;
  bool are_series;

  [[nodiscard]] ValueRules worded(ValueRules rules, std::size_t first_row) const {
    Wording& wording = rules.wording;
    wording.cell = [this, first_row](std::size_t row, std::size_t k) {
      return table.place_of(rows[first_row + row], columns[k]);
    };
    wording.vertex = [this](Vertex v) {
      return are_series ? "in column " + table.name_of(columns[v]) : "at " + table.place_of(rows[v], columns[0]);
    };
    wording.leave_out = [this](Vertex v) {
      return are_series ? "leave it out with --ignore " + table.name_of(columns[v])
                        : std::string("remove it, or choose another --metric");
    };
    wording.leave_out_gaps = "--missing skip leaves out such rows, and --ignore a column";
    return rules;
  }
};

}  // namespace

void settle_measurements(NumberCase& open) {
  NumberTable& table = open.table;
  if (open.format == "point-columns") table.transpose();
  // An array with one axis comes as a row, and is points on a line.
  if (open.format == "point-cloud" && table.row_count() == 1 && table.lines.empty() && table.column_names.empty() &&
      !open.assumes_points())
    table.set_width(1);
  open.columns.resize(table.width());
  std::iota(open.columns.begin(), open.columns.end(), 0);
  open.rows.resize(table.row_count());
  std::iota(open.rows.begin(), open.rows.end(), 0);
  apply_rules(Stage::measurements, open);
  std::size_t kept = 0;
  for (const std::size_t row : open.rows) {
    for (const std::size_t column : open.columns) table.values[kept++] = table.values[table.row_starts[row] + column];
  }
  table.values.resize(kept);
  for (ColumnRole& column : open.account.columns) {
    if (column.role == "values")
      column.role = open.format == "series" ? "series" : open.format == "point-cloud" ? "coordinate" : "point";
  }
}

InputMeasurements measurements_of(NumberCase& open, const FiltrationReading& reading) {
  const bool are_series = open.format == "series";
  reading.refuse_unused(are_series ? "series" : "points", true, false);
  const std::string name = !open.options.metric.empty() ? open.options.metric
                           : are_series                 ? "correlation"
                                                        : "euclidean";
  const Metric metric = metric_named(name);
  if (reading.rules().combine != Combine::refuse) reading.file().refuse("--combine is for a graph or a matrix");
  settle_measurements(open);

  NumberTable& table = open.table;
  InputMeasurements found{
      {.name = input_name(reading.path())}, std::move(table.values), open.rows.size(), open.columns.size(), are_series};
  std::vector<std::string> column_names;
  for (const std::size_t row : table.row_names.empty() ? std::vector<std::size_t>() : open.rows)
    found.row_names.push_back(table.row_names[row]);
  for (const std::size_t column : open.columns) {
    if (column < table.column_names.size()) column_names.push_back(table.column_names[column]);
  }
  const std::vector<std::size_t>& places = are_series ? open.columns : open.rows;
  InputFiltration& about = found.about;
  about.labels = labels_if_distinct(are_series ? column_names : found.row_names, places.size());
  if (about.labels.names.empty()) about.labels.numbers.assign(places.begin(), places.end());
  about.dimension = are_series ? found.rows : found.width;
  about.how_read = are_series
                       ? fmt::format("{} series of {}", found.width, counted(found.rows, "value"))
                       : fmt::format("{} of {}", counted(found.rows, "point"), counted(found.width, "coordinate"));
  about.how_read += fmt::format(", by the {} metric", name);
  add_account(about, open);

  const auto kept = std::make_shared<MeasurementPlaces>(
      MeasurementPlaces{std::move(table), std::move(open.rows), std::move(open.columns), are_series});
  found.filtration_of = [kept, metric, reading, about](std::vector<double> values, std::size_t first_row) {
    InputFiltration made = reading.checked([&] {
      return filtration_of_measurements(std::move(values), kept->columns.size(),
                                        kept->are_series ? Vertices::columns : Vertices::rows, metric,
                                        kept->worded(reading.rules(), first_row));
    });
    InputFiltration input = about;
    input.filtration = std::move(made.filtration);
    input.warnings.insert(input.warnings.end(), made.warnings.begin(), made.warnings.end());
    return input;
  };
  return found;
}

InputFiltration read_distances(NumberCase& open, const FiltrationReading& reading) {
  NumberTable& table = open.table;
  apply_rules(Stage::distances, open);
  reading.refuse_unused(open.side ? "a triangle of distances" : "a matrix of distances", false, open.side.has_value());
  ValueRules rules = reading.rules();
  if (open.format == "covariance" && !rules.weights) rules.weights = Weights::complement;
  if (open.has_one_half) rules.combine = Combine::refuse;
  rules.wording.cell = [&](std::size_t row, std::size_t column) { return table.place_of(row, column); };
  rules.wording.entry = open.place_of;
  InputFiltration input = reading.checked([&] {
    if (open.side) return filtration_of_triangle(std::move(table.values), *open.side, rules);
    SquareMatrix matrix(static_cast<Vertex>(table.row_count()), rules);
    for (std::size_t i = 0; i < table.row_count(); ++i) matrix.add_row(table.row(i));
    return std::move(matrix).finish();
  });
  const Vertex size = input.filtration.vertex_count;
  input.labels = labels_if_distinct(names_of_points(open, size), size);
  if (open.side) {
    const std::string_view side = *open.side == Triangle::lower ? "lower" : "upper";
    input.how_read = fmt::format("the {} triangle{} of the distances among {}", side,
                                 open.has_diagonal ? ", with the diagonal," : "", counted(size, "point"));
    if (open.has_diagonal && rules.keeps_diagonal) input.attributes.push_back({"diagonal", std::move(open.diagonal)});
    open.format = fmt::format("{}-distance", side);
    open.account.pins.emplace_back(open.has_diagonal ? "--diagonal" : "--no-diagonal");
  } else {
    input.how_read = fmt::format("a matrix of the {} among {}",
                                 open.format == "covariance" ? "covariances" : "distances", counted(size, "point"));
    if (!rules.keeps_diagonal) open.account.drop_quietly("the diagonal");
    if (auto doubt = reading.checked_zeros(input.filtration)) open.doubt(std::move(*doubt));
  }
  add_account(input, open);
  return input;
}

/// Two points at distance 0 have the same distances from the others. In a graph's matrix, 0 is no edge.
std::optional<std::string> FiltrationReading::checked_zeros(const Filtration& filtration) const {
  if (format() == "covariance" || (format() == "distance" && !options_.weights.empty())) return std::nullopt;
  const std::vector<double>& distances = filtration.distances;
  const auto distance = [&](Vertex u, Vertex v) { return distances[pair_index(std::max(u, v), std::min(u, v))]; };
  for (Vertex u = 1, tried = 0; u < filtration.vertex_count && tried < 64; ++u) {
    const auto row = distances.begin() + static_cast<std::ptrdiff_t>(pair_index(u, 0));
    const auto v = static_cast<Vertex>(std::find(row, row + u, 0.0) - row);
    tried += v == u ? 0 : 1;
    for (Vertex w = 0; w < filtration.vertex_count && v != u; ++w) {
      if (w == u || w == v || (distance(u, w) == 0) == (distance(v, w) == 0)) continue;
      const std::string doubt = fmt::format(
          "row {}, column {}: a zero may be an edge of length 0, as in a matrix of distances (--format distance "
          "--weights {}), or "
          "no edge, as in a graph's matrix (--format matrix)",
          u + 1, v + 1, options_.weights.empty() ? "distance" : options_.weights);
      if (format() != "distance" && 4 * std::ranges::count(distances, 0.0) > std::ssize(distances))
        file().refuse_with(doubt);
      return doubt + "; it was read as an edge";
    }
  }
  return std::nullopt;
}

void add_account(InputFiltration& input, NumberCase& open) {
  Account& account = open.account;
  const std::vector<std::string> doubts = account.close();
  input.warnings.insert(input.warnings.begin(), doubts.begin(), doubts.end());
  input.how_read = fmt::format("{}; {}{}", account.format, input.how_read, account.entries());
  if (!open.options.read.keeps_account) return;
  if (open.options.read.format.empty()) account.pins.insert(account.pins.begin(), {"--format", open.format});
  input.account = std::make_shared<Account>(account);
}

}  // namespace dhom::detail::formats
