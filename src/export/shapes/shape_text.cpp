#include <array>

#include "export/shapes/shape_file.hpp"
#include "support/json_writer.hpp"

namespace dhom::detail {
namespace {

void write_shape(JsonWriter& writer, const Shape& shape, JsonLayout layout) {
  writer.begin_object(layout).member("name", shape.name).member("vertices", shape.vertex_count);
  writer.member("edges", shape.edges.size()).key("edge_list").begin_list();
  for (const auto& [u, v] : shape.edges) writer.value(std::array{u, v});
  writer.end_list().member("quotient_map", shape.quotient_map).key("boundary").begin_list(layout);
  for (const auto& [face, coefficient] : shape.boundary)
    writer.begin_object().member("face", vertices_of(face)).member("coefficient", coefficient).end_object();
  writer.end_list().end_object();
}

}  // namespace

std::string shape_json(const Shape& shape) {
  std::string text;
  JsonWriter writer(text);
  write_shape(writer, shape, JsonLayout::one_line);
  return text;
}

std::string shape_file_text(const Derivation& derivation, bool one_line) {
  const auto& [basic, field, seed, counts] = derivation;
  const JsonLayout layout = one_line ? JsonLayout::one_line : JsonLayout::a_line_each;
  std::string text;
  JsonWriter writer(text);
  writer.begin_object(layout).member("format_version", shape_file_version).member("dimension", basic.dimension);
  writer.member("model", name_of(basic.model)).member("field", field).member("order", seed ? "shuffled" : "size");
  if (seed) writer.member("seed", *seed);
  writer.member("partitions", counts.partitions).member("nonzero", counts.nonzero).member("orbits", counts.orbits);
  writer.member("classes", counts.classes).key("basic").begin_list(layout);
  for (const Shape& shape : basic.shapes) write_shape(writer, shape, layout);
  writer.end_list().end_object();
  return text + "\n";
}

}  // namespace dhom::detail
