#include "export/attributed.hpp"

#include <fmt/core.h>

#include "support/escape.hpp"

namespace dhom::detail {

std::string attributed_graphml(const Graph& graph, const Labels& labels, std::span<const NodeColumn> attributes) {
  std::string text = graphml_head;
  const auto declare = [&](const std::string& name, const char* type) {
    text += fmt::format("  <key id=\"{0}\" for=\"node\" attr.name=\"{0}\" attr.type=\"{1}\"/>\n", name, type);
  };
  declare("label", "string");
  for (const NodeColumn& attribute : attributes) declare(attribute.name, attribute.is_number ? "int" : "string");
  text += "  <graph edgedefault=\"undirected\">\n";
  std::vector<std::string> ids(graph.vertex_count());
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    ids[v] = xml_text(labels[v]);
    text += fmt::format(R"(    <node id="{0}"><data key="label">{0}</data>)", ids[v]);
    for (const NodeColumn& attribute : attributes)
      text += fmt::format("<data key=\"{}\">{}</data>", attribute.name, xml_text(attribute.values[v]));
    text += "</node>\n";
  }
  for (const auto [u, v] : graph.edges())
    text += fmt::format("    <edge source=\"{}\" target=\"{}\"/>\n", ids[u], ids[v]);
  return text + "  </graph>\n</graphml>\n";
}

}  // namespace dhom::detail
