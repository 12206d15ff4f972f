#include <algorithm>
#include <map>

#include "cli/quantities.hpp"
#include "cli/record_text.hpp"
#include "cli/topology/records.hpp"
#include "store/result.hpp"
#include "support/escape.hpp"

namespace dhom::detail::cli {

std::map<Vertex, std::vector<std::vector<std::string>>> LocalRecord::factors_by_vertex() const {
  std::map<Vertex, std::vector<std::vector<std::string>>> factors;
  for (const topology::LocalFactor& factor : table.torsion)
    factors.try_emplace(factor.vertex, table.degrees).first->second[factor.degree].push_back(factor.order);
  return factors;
}

std::vector<std::string> LocalRecord::groups(unsigned degree) const {
  std::vector<std::string> texts;
  for (Vertex v = 0; v < table.betti.size() / table.degrees; ++v) texts.push_back(group_text(table.at(v)[degree], {}));
  for (const auto& [v, factors] : factors_by_vertex()) texts[v] = group_text(table.at(v)[degree], factors[degree]);
  return texts;
}

void LocalRecord::write_answer(hdf5::Group& root) const {
  root.write_scalar("field", field, field_description);
  write_labels(root, labels, graph.vertices, false);
  root.write("local", table.betti, "A row for each vertex v: b0, b1, ... of the graph relative to the graph without v",
             table.degrees);
  if (field != the_integers) return;
  std::vector<std::uint32_t> places;
  std::vector<std::string> orders;
  for (const topology::LocalFactor& factor : table.torsion) {
    places.insert(places.end(), {factor.vertex, factor.degree});
    orders.push_back(factor.order);
  }
  hdf5::Group torsion = root.create_group("torsion", "The invariant factors above 1");
  torsion.write("places", places, "A row for each factor: its vertex and its degree", 2);
  torsion.write_strings("orders", orders, "Each factor, in decimal");
}

bool LocalRecord::read_answer(const hdf5::Group& root) {
  field = read_single(root, "field");
  const std::vector<std::uint64_t> shape = root.dimensions("local");
  if (shape.size() != 2 || shape[0] != graph.vertices || shape[1] == 0 || shape[1] > 4) return false;
  table = {.degrees = static_cast<std::size_t>(shape[1]), .betti = root.read<std::uint64_t>("local")};
  if (field == the_integers) {
    const std::vector<std::uint32_t> places = root.read<std::uint32_t>("torsion/places");
    const std::vector<std::string> orders = root.read_strings("torsion/orders");
    if (places.size() != 2 * orders.size()) return false;
    for (std::size_t i = 0; i < orders.size(); ++i) {
      const std::optional<Integer> order = Integer::parse(orders[i]);
      if (places[2 * i] >= graph.vertices || places[2 * i + 1] >= table.degrees || !order) return false;
      table.torsion.push_back({places[2 * i], places[2 * i + 1], order->text()});
    }
  }
  labels = read_labels(root);
  return labels.names.size() + labels.numbers.size() == graph.vertices;
}

void LocalRecord::add_members(JsonWriter& json) const {
  json.member("field", field).key("local").begin_object();
  for (Vertex v = 0; v < graph.vertices; ++v) json.member(labels[v], table.at(v));
  json.end_object();
  if (field != the_integers) return;
  json.key("local_torsion").begin_object();
  for (const auto& [v, by_degree] : factors_by_vertex()) json.member(labels[v], by_degree);
  json.end_object();
}

std::string LocalRecord::summary() const {
  constexpr std::size_t most_named = 5;
  std::string text = fmt::format("  local homology {}\n", ring_words(field));
  for (std::size_t degree = 0; degree < table.degrees; ++degree) {
    std::vector<Vertex> vertices;
    for (Vertex v = 0; v < graph.vertices; ++v) {
      if (table.at(v)[degree] > 0) vertices.push_back(v);
    }
    std::stable_sort(vertices.begin(), vertices.end(),
                     [&](Vertex v, Vertex w) { return table.at(v)[degree] > table.at(w)[degree]; });
    text += fmt::format("  b{} > 0  at {}", degree, amount_of(vertices.size(), "vertex", "vertices"));
    for (std::size_t i = 0; i < std::min(vertices.size(), most_named); ++i) {
      text += fmt::format("{} {} ({})",
                          i > 0                          ? ","
                          : vertices.size() > most_named ? "; most at"
                                                         : ":",
                          terminal_text(labels[vertices[i]]), table.at(vertices[i])[degree]);
    }
    text += '\n';
  }
  if (field != the_integers) return text;
  return text + fmt::format("  torsion at {}\n", amount_of(factors_by_vertex().size(), "vertex", "vertices"));
}

}  // namespace dhom::detail::cli
