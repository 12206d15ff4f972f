#include "cli/show_options.hpp"

#include <fmt/format.h>

#include <map>

#include "cli/log.hpp"
#include "cli/text_file.hpp"
#include "export/attributed.hpp"
#include "export/output.hpp"
#include "shapes/three_shapes.hpp"
#include "support/escape.hpp"

namespace dhom::detail::cli {
namespace {

/// Perhaps with repeats and loops.
std::vector<Edge> sides_of_cell(Cell cell, unsigned degree) {
  std::vector<Edge> sides;
  for (std::size_t i = 0; i < cell.size() && degree != 3; ++i) {
    if (degree < 3) sides.push_back({cell[i], cell[(i + 1) % cell.size()]});
    for (unsigned axis = 0; degree > 3 && axis < degree; ++axis) sides.push_back({cell[i], cell[i | 1U << axis]});
  }
  if (degree != 3) return sides;
  const ShapeLayout& layout = basic_shapes.at(cell.size() - 4);
  for (const auto& walk : std::span(layout.faces).first(layout.face_count)) {
    for (std::size_t i = 0; i < 4; ++i) sides.push_back({cell[walk[i]], cell[walk[(i + 1) % 4]]});
  }
  return sides;
}

/// The vertices and edges of some cycles, each with the places of the cycles that it is in.
struct CycleUnion {
  explicit CycleUnion(const std::vector<NamedCycle>& cycles) {
    for (std::size_t place = 0; place < cycles.size(); ++place) {
      const auto note = [&](std::vector<std::size_t>& places) {
        if (places.empty() || places.back() != place) places.push_back(place);
      };
      for (const ChainTerm& term : *cycles[place].chain) {
        for (const Vertex v : term.cell) note(vertices[v]);
        for (const auto [u, v] : sides_of_cell(term.cell, cycles[place].degree)) {
          if (u != v) note(edges[{std::min(u, v), std::max(u, v)}]);
        }
      }
    }
  }

  std::map<Vertex, std::vector<std::size_t>> vertices;
  std::map<Edge, std::vector<std::size_t>> edges;
};

std::string titles_at(const std::vector<std::size_t>& places, const std::vector<NamedCycle>& cycles) {
  std::string text;
  for (const std::size_t place : places) text.append(text.empty() ? "" : "; ").append(cycles[place].title);
  return text;
}

/// With `named` empty, it does not say which cycles are where.
std::string union_as_dot(const CycleUnion& all, const std::vector<NamedCycle>& named, const Labels& labels,
                         const std::string& title) {
  const auto attributes = [&](const std::vector<std::size_t>& places) {
    if (named.empty()) return std::string();
    return fmt::format(" [cycle_count={}, cycles={}]", places.size(), dot_string(titles_at(places, named)));
  };
  std::string text = fmt::format("graph {} {{\n", dot_string(title));
  for (const auto& [v, places] : all.vertices)
    text += fmt::format("  {0} [label={0}]{1};\n", dot_string(labels[v]), attributes(places));
  for (const auto& [edge, places] : all.edges) {
    text += fmt::format("  {} -- {}{};\n", dot_string(labels[edge.first]), dot_string(labels[edge.second]),
                        attributes(places));
  }
  return text + "}\n";
}

std::string union_as_graphml(const CycleUnion& all, const std::vector<NamedCycle>& named, const Labels& labels) {
  std::string text = graphml_head;
  for (const char* kind : {"node", "edge"}) {
    text += fmt::format(R"(  <key id="{0}_count" for="{0}" attr.name="cycle_count" attr.type="long"/>
  <key id="{0}_cycles" for="{0}" attr.name="cycles" attr.type="string"/>
)",
                        kind);
  }
  const auto add = [&](const char* kind, const std::string& names, const std::vector<std::size_t>& places) {
    text += fmt::format(R"(    <{0} {1}><data key="{0}_count">{2}</data><data key="{0}_cycles">{3}</data></{0}>)", kind,
                        names, places.size(), xml_text(titles_at(places, named)));
    text += '\n';
  };
  text += "  <graph edgedefault=\"undirected\">\n";
  for (const auto& [v, places] : all.vertices) add("node", fmt::format(R"(id="{}")", xml_text(labels[v])), places);
  for (const auto& [edge, places] : all.edges) {
    add("edge", fmt::format(R"(source="{}" target="{}")", xml_text(labels[edge.first]), xml_text(labels[edge.second])),
        places);
  }
  return text + "  </graph>\n</graphml>\n";
}

}  // namespace

void export_cycles(const std::vector<NamedCycle>& cycles, const Labels& labels, const ShowOptions& options) {
  const CycleUnion all(cycles);
  if (!options.dot.empty()) write_text_file(options.dot, union_as_dot(all, cycles, labels, "cycles"));
  if (!options.graphml.empty()) write_text_file(options.graphml, union_as_graphml(all, cycles, labels));
  log::info("exported {} cycles: {} vertices, {} edges", cycles.size(), all.vertices.size(), all.edges.size());
}

void export_cycle(const Chain& cycle, const Labels& labels, const std::string& title, const ShowOptions& options,
                  unsigned degree) {
  const CycleUnion one({{title, &cycle, degree}});
  if (!options.dot.empty()) write_text_file(options.dot, union_as_dot(one, {}, labels, title));
  if (!options.graphml.empty()) {
    std::map<Vertex, Vertex> number;
    Labels kept;
    for (const auto& [v, places] : one.vertices) {
      number.emplace(v, static_cast<Vertex>(number.size()));
      kept.names.push_back(labels[v]);
    }
    std::vector<Edge> edges;
    for (const auto& [edge, places] : one.edges) edges.push_back({number[edge.first], number[edge.second]});
    write_graph(options.graphml, "graphml", Graph::from_edges(static_cast<Vertex>(number.size()), edges), kept);
  }
  log::info("exported {}: {} vertices, {} edges", title, one.vertices.size(), one.edges.size());
}

}  // namespace dhom::detail::cli
