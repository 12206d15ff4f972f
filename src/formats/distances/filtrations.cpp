// Makes a filtration of a table of numbers, as the rules have read it, or of a graph's weights.
#include <numeric>

#include "formats/distances/reading.hpp"
#include "persistence/values/edges.hpp"
#include "persistence/values/points.hpp"
#include "persistence/values/similarity.hpp"
#include "persistence/values/weights.hpp"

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

InputFiltration checked_edges(Vertex vertex_count, std::vector<ValuedEdge> edges, std::string_view weight_name,
                              ValueRules rules, const FiltrationReading& reading) {
  reading.refuse_unused("a weighted graph", false, false);
  const std::vector<std::string> doubts = doubts_about_weights(weight_name, edges, rules);
  InputFiltration input = reading.checked([&] { return filtration_of_edges(vertex_count, std::move(edges), rules); });
  input.warnings.insert(input.warnings.end(), doubts.begin(), doubts.end());
  input.is_graph = true;
  return input;
}

/// Puts the table's own account and warnings before those of `input`.
void add_account(InputFiltration& input, NumberCase& open) {
  Account& account = open.account;
  const std::vector<std::string> doubts = account.close();
  input.warnings.insert(input.warnings.begin(), doubts.begin(), doubts.end());
  input.how_read = fmt::format("{}; {}{}", account.format, input.how_read, account.entries());
  if (!open.options.read.keeps_account) return;
  if (open.options.read.format.empty()) account.pins.insert(account.pins.begin(), {"--format", open.format});
  input.account = std::make_shared<Account>(account);
}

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
  measurement_rules.apply(open);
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
  distance_rules.apply(open);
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
    if (auto doubt = reading.checked_zeros(input.filtration)) open.doubt("{}", *doubt);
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
          "--weights {}), or no edge, as in a graph's matrix (--format matrix)",
          u + 1, v + 1, options_.weights.empty() ? "distance" : options_.weights);
      if (format() != "distance" && 4 * std::ranges::count(distances, 0.0) > std::ssize(distances))
        file().refuse_with(doubt);
      return doubt + "; it was read as an edge";
    }
  }
  return std::nullopt;
}

/// A name is better evidence than the values are, either way.
std::vector<std::string> doubts_about_weights(std::string_view name, std::span<const ValuedEdge> edges,
                                              ValueRules& rules) {
  std::vector<std::string> doubts;
  const auto is_stamp = [](const ValuedEdge& edge) {  // seconds or milliseconds since 1970, from 1985 to 2100
    const double seconds = edge.value > 1e11 ? edge.value / 1000 : edge.value;
    return seconds > 5e8 && seconds < 4.1e9;
  };
  const bool are_times = !edges.empty() && (names_time(name) ? lower_case(name) != "time" || edges[0].value > 1e5
                                                             : all_of(edges, is_stamp));
  if (are_times && (rules.combine == Combine::sum || rules.weights.value_or(Weights::distance) != Weights::distance)) {
    doubts.push_back(fmt::format(
        "the weights look like points in time, whose {} means nothing; an edge enters at its first time with {} and {}",
        rules.combine == Combine::sum ? "sum" : "inverse or complement", rules.wording.option("combine", "min"),
        rules.wording.option("weights", "distance")));
  }
  if (!rules.weights && names_similarity(name))
    doubts.push_back(similarity_warning("they are called " + cited(name), rules.wording));
  if (!rules.weights && (!doubts.empty() || are_times || lower_case(name).starts_with("dist")))
    rules.weights = Weights::distance;
  return doubts;
}

InputFiltration read_edges(InputGraph graph, const FiltrationReading& reading) {
  ListedEdges& listed = *graph.entries;
  const bool has_weights = listed.weights.size() == listed.edges.size();
  if (!has_weights && !reading.options().allows_no_weights) {
    reading.file().refuse(
        "the graph has no weights, and a barcode needs a value for each edge; name a column or an attribute with "
        "--weight, or give --format point-cloud if the rows are points. Without persist, dhom-mpi gives its homology");
  }
  std::vector<ValuedEdge> edges(listed.edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i)
    edges[i] = {listed.edges[i].first, listed.edges[i].second, has_weights ? listed.weights[i] : 0};
  listed.edges = std::vector<Edge>();
  listed.weights = std::vector<double>();
  const Vertex count = std::exchange(graph.graph, {}).vertex_count();
  ValueRules rules = reading.rules();
  if (!has_weights) rules.weights = Weights::distance;
  rules.wording.entry = [&](std::size_t index) { return listed.place_of(index); };
  rules.wording.vertex = [&](Vertex v) { return terminal_text(graph.labels[v]); };
  rules.keeps_diagonal = rules.keeps_diagonal && listed.is_matrix;
  InputFiltration input = checked_edges(count, std::move(edges), listed.weight_name, rules, reading);
  input.name = std::move(graph.name);
  input.labels = std::move(graph.labels);
  input.how_read = std::move(graph.how_read);
  input.warnings.insert(input.warnings.begin(), graph.warnings.begin(), graph.warnings.end());
  input.has_weights = has_weights;
  input.attributes.insert(input.attributes.end(), graph.attributes.begin(), graph.attributes.end());
  input.graph_class = std::move(graph.graph_class);
  input.account = std::move(graph.account);
  return input;
}

InputFiltration read_triplets(NumberCase& open, const FiltrationReading& reading) {
  NumberTable& table = open.table;
  std::vector<ValuedEdge> edges(table.row_count());
  Vertex least = no_vertex;
  Vertex greatest = 0;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const std::span<const double> row = table.row(i);
    if (row.size() != 3) {
      open.refuse("{}: the row has {}, but --format sparse has two indices and a distance in each{}",
                  table.place_of(i, 0), counted(row.size(), "number"),
                  row.size() > 3 ? "; choose the distances' column with --weight" : "");
    }
    const auto index = [&](std::size_t column) {
      const double value = row[column];
      if (value >= 0 && value < 0x1p31 && is_whole(value)) return static_cast<Vertex>(value);
      reading.file().refuse("{}: {} is not an index from 0 to 2^31 - 1; --format edgelist takes any labels",
                            table.place_of(i, column), value);
    };
    edges[i] = {index(0), index(1), row[2]};
    least = std::min({least, edges[i].first, edges[i].second});
    greatest = std::max({greatest, edges[i].first, edges[i].second});
  }
  table.values = std::vector<double>();
  const Vertex count = checked_vertex_count(std::uint64_t{greatest} + 1, edges.size(), reading.file());
  ValueRules rules = reading.rules();
  rules.wording.entry = [&](std::size_t index) { return table.place_of(index, 2); };
  const std::string weight_name = table.column_names.size() == 3 ? table.column_names[2] : "";

  InputFiltration input = checked_edges(count, std::move(edges), weight_name, rules, reading);
  input.how_read =
      fmt::format("sparse distances: {}, {}", counted(count, "point"), counted(input.filtration.edges.size(), "pair"));
  if (least == 1 && count > 2) {
    input.warnings.emplace_back(
        "--format sparse counts from 0, but 0 is in no row, so it is a component of its own; --format edgelist has "
        "only the vertices that are named");
  }
  add_account(input, open);
  return input;
}

}  // namespace dhom::detail::formats
