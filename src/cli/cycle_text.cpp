#include "cli/cycle_text.hpp"

#include <fmt/format.h>

#include <map>

#include <fmt/ranges.h>
#include "support/escape.hpp"
#include "verify/solids/solid_cochains.hpp"

namespace dhom::detail::cli {
namespace {

std::string labels_of(Cell cell, const Labels& labels, std::string (*escape)(std::string_view)) {
  std::vector<std::string> texts;
  for (const Vertex v : cell) texts.push_back(escape(labels[v]));
  return fmt::format("{}", fmt::join(texts, ", "));
}

/// Quotes a label that could be mistaken for several, or for none.
std::string listed_label(std::string_view label) {
  const std::string text = terminal_text(label);
  return !text.empty() && text.find_first_of(",()\"") == std::string::npos ? text : json_string(text);
}

Integer value_of(Scalar coefficient, const Certificate& certificate, unsigned degree) {
  return certificate.field == the_integers ? certificate.generators[degree].codes.decode(coefficient) : coefficient;
}

}  // namespace

std::string chain_lines(const Chain& chain, const Certificate& certificate, unsigned degree) {
  std::string text;
  for (const auto& [cell, coefficient] : chain) {
    const Integer value = least_residue(value_of(coefficient, certificate, degree), certificate.field);
    text += fmt::format("  {}{} ({})\n", value.is_negative() ? "" : "+", value.text(),
                        labels_of(cell, certificate.labels, listed_label));
  }
  return text;
}

void write_chain(JsonWriter& json, const Chain& chain, const Certificate& certificate, unsigned degree) {
  json.begin_list();
  for (const auto& [cell, coefficient] : chain) {
    json.begin_object().key("cell").begin_list();
    for (const Vertex v : cell) json.value(certificate.labels[v]);
    json.end_list().key("coefficient").literal(value_of(coefficient, certificate, degree).text()).end_object();
  }
  json.end_list();
}

Chain faces_of(const Chain& chain) {
  Chain faces;
  for (const ChainTerm& term : chain) {
    for (const Polygon& face : verify::faces_of(padded<Solid>(term.cell))) faces.add(face, term.coefficient);
  }
  return faces;
}

Subgraph subgraph_of(const Chain& chain, const Labels& labels) {
  std::map<Vertex, Vertex> number;
  for (const ChainTerm& term : chain) {
    for (const Vertex v : term.cell) number[v] = 0;
  }
  Labels kept;
  for (auto& [v, place] : number) {
    place = static_cast<Vertex>(kept.names.size());
    kept.names.push_back(labels[v]);
  }
  std::vector<Edge> edges;
  for (const ChainTerm& term : chain) {
    const std::span cycle = term.cell;
    for (std::size_t i = 0; i < cycle.size(); ++i)
      edges.push_back({number[cycle[i]], number[cycle[(i + 1) % cycle.size()]]});
  }
  return {Graph::from_edges(static_cast<Vertex>(number.size()), edges), std::move(kept)};
}

std::string dot_text(const Subgraph& subgraph, const std::string& title) {
  std::string text = fmt::format("graph {} {{\n", dot_string(title));
  std::vector<std::string> nodes;
  for (const std::string& label : subgraph.labels.names) {
    nodes.push_back(dot_string(label));
    text += fmt::format("  {0} [label={0}];\n", nodes.back());
  }
  for (const auto& [u, v] : subgraph.graph.edges()) text += fmt::format("  {} -- {};\n", nodes[u], nodes[v]);
  return text + "}\n";
}

}  // namespace dhom::detail::cli
