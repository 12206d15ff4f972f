#include "export/shapes/four_shape_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdlib>
#include <span>

#include "export/shapes/shape_file.hpp"
#include "support/json_writer.hpp"

namespace dhom::detail {
namespace {

std::span<const std::uint8_t> cell_vertices(const CellTerm& term) {
  return std::span(term.vertices).first(term.layout().vertex_count);
}

}  // namespace

std::string term_text(const CellTerm& term) {
  const int size = std::abs(term.coefficient);
  return fmt::format("{}{}{}({})", term.coefficient < 0 ? '-' : '+', size == 1 ? "" : fmt::format("{} ", size),
                     term.layout().name, fmt::join(cell_vertices(term), " "));
}

std::string shape_json(const FourShape& shape) {
  std::string text;
  JsonWriter writer(text);
  writer.begin_object().member("name", shape.name).member("vertices", shape.vertex_count);
  writer.member("edges", shape.edges.size()).key("edge_list").begin_list();
  for (const auto& [u, v] : shape.edges) writer.value(std::array{u, v});
  writer.end_list().member("quotient_map", shape.cubes.front()).key("boundary").begin_list();
  for (const CellTerm& term : shape.cycles.front())
    writer.begin_object().member("face", cell_vertices(term)).member("coefficient", term.coefficient).end_object();
  writer.end_list();
  if (shape.cubes.size() > 1) writer.member("symmetric_maps", std::span(shape.cubes).subspan(1));
  writer.end_object();
  return text;
}

std::string shape_file_text(const FourDerivation& derivation, bool one_line) {
  const JsonLayout layout = one_line ? JsonLayout::one_line : JsonLayout::a_line_each;
  const four::TestCounts& counts = derivation.counts;
  std::string text;
  JsonWriter writer(text);
  writer.begin_object(layout).member("format_version", shape_file_version).member("dimension", 4);
  writer.member("model", "cellular").member("field", derivation.field).member("order", "size");
  writer.member("partitions", counts.partitions.total()).member("by_symmetry", counts.partitions.by_symmetry);
  writer.member("by_one_move", counts.partitions.by_one_move).member("by_search", counts.partitions.by_search);
  writer.member("stiff", counts.partitions.stiff).member("three_cube_images", counts.three_cube_images);
  writer.member("move_graphs", counts.move_graphs).member("test_graphs", counts.graphs).key("basic").begin_list(layout);
  for (const FourShape& shape : derivation.basic) writer.literal(shape_json(shape));
  writer.end_list().end_object();
  return text + "\n";
}

}  // namespace dhom::detail
