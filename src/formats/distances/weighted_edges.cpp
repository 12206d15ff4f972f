#include <algorithm>
#include <cmath>

#include "formats/distances/reading.hpp"
#include "formats/infer/names.hpp"
#include "persistence/values/edges.hpp"
#include "persistence/values/similarity.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
/// A name is better evidence than the values are, either way.
std::vector<std::string> doubts_about_weights(std::string_view name, std::span<const ValuedEdge> edges,
                                              ValueRules& rules) {
  std::vector<std::string> doubts;
  const auto is_stamp = [](const ValuedEdge& edge) {  // seconds or milliseconds since 1970, from 1985 to 2100
    const double seconds = edge.value > 1e11 ? edge.value / 1000 : edge.value;
    return seconds > 5e8 && seconds < 4.1e9;
  };
  const bool are_times = !edges.empty() && (names_time(name) ? lower_case(name) != "time" || edges[0].value > 1e5
                                                             : std::ranges::all_of(edges, is_stamp));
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

namespace {

InputFiltration checked_edges(Vertex vertex_count, std::vector<ValuedEdge> edges, std::string_view weight_name,
                              ValueRules rules, const FiltrationReading& reading) {
  reading.refuse_unused("a weighted graph", false, false);
  const std::vector<std::string> doubts = doubts_about_weights(weight_name, edges, rules);
  InputFiltration input = reading.checked([&] { return filtration_of_edges(vertex_count, std::move(edges), rules); });
  input.warnings.insert(input.warnings.end(), doubts.begin(), doubts.end());
  input.is_graph = true;
  return input;
}

}  // namespace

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
      reading.file().refuse("{}: the row has {}, but --format sparse has two indices and a distance in each{}",
                            table.place_of(i, 0), counted(row.size(), "number"),
                            row.size() > 3 ? "; choose the distances' column with --weight" : "");
    }
    const auto index = [&](std::size_t column) {
      const double value = row[column];
      if (value >= 0 && value < 0x1p31 && value == std::floor(value)) return static_cast<Vertex>(value);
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
        "--format sparse counts from 0, but 0 is in no row, so it is a component of its own; "
        "--format edgelist has only the vertices that are named");
  }
  add_account(input, open);
  return input;
}

}  // namespace dhom::detail::formats
