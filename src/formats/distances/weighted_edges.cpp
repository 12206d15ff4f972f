#include <algorithm>
#include <cmath>

#include "formats/distances/reading.hpp"
#include "formats/parse/draft.hpp"
#include "persistence/values/edges.hpp"
#include "persistence/values/similarity.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

bool names_similarity(std::string_view column) {
  const std::string name = lower_case(column);
  const auto holds = [&](std::string_view part) { return name.find(part) != std::string::npos; };
  if (holds("dis") || holds("length") || holds("cost")) return false;
  return is_one_of(name, {"r", "rho", "cor", "corr", "sim", "count", "pearson", "spearman", "cosine"}) ||
         holds("similar") || holds("correl") || holds("strength") || holds("affinity") || holds("score") ||
         holds("confidence") || holds("frequency") || holds("coherence") || holds("capacity");
}

/// A name is better evidence than the values are, either way.
InputFiltration checked_edges(Vertex vertex_count, std::vector<ValuedEdge> edges, std::string_view weight_name,
                              ValueRules rules, const FiltrationReading& reading) {
  reading.refuse_unused("a weighted graph", false, false);
  const bool is_suspect = !rules.weights && names_similarity(weight_name);
  if (!rules.weights && (is_suspect || lower_case(weight_name).starts_with("dist"))) rules.weights = Weights::distance;
  InputFiltration input = reading.checked([&] {
    CheckedFiltration checked = filtration_of_edges(vertex_count, std::move(edges), rules);
    if (is_suspect)
      checked.warnings.push_back(similarity_warning("they are called " + cited(weight_name), rules.wording));
    return checked;
  });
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

InputFiltration read_triplets(NumberTable table, const FiltrationReading& reading) {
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
  add_account(input, table);
  return input;
}

}  // namespace dhom::detail::formats
