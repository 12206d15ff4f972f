#include "export/shapes/shape_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <nlohmann/json.hpp>
#include <set>

#include "shapes/four/cell_complex.hpp"
#include "shapes/four/cube_reading.hpp"
#include "shapes/names.hpp"
#include "shapes/universality.hpp"
#include "support/error.hpp"

namespace dhom::detail {
namespace {

using nlohmann::json;

constexpr std::size_t max_file_bytes = std::size_t{4} << 20;
constexpr std::size_t max_shapes = 5000;
constexpr std::size_t max_shapes_in_use = 256;  // a column block gives its shape in one byte
constexpr std::size_t max_name_length = 64;
constexpr std::size_t max_cycle_terms = 256;
constexpr std::size_t max_symmetric_maps = 64;
constexpr int max_nesting = 16;
constexpr std::int64_t max_coefficient = (std::int64_t{1} << 31) - 1;

class ShapeFileReader {
 public:
  explicit ShapeFileReader(const std::filesystem::path& path) : path_(path), place_(path.string()) {}

  ShapeFile read() {
    const json root = parse();
    if (!root.is_object()) refuse("a shape file holds one JSON object");
    if (root.contains("format_version") && root["format_version"] != shape_file_version)
      refuse(fmt::format("this program reads only format_version {}", shape_file_version));
    file_.list.dimension = static_cast<unsigned>(integer(member(root, "dimension"), "dimension", 2, 4));
    const json& model = member(root, "model");
    if (model != "cellular" && model != "singular") refuse(R"(model must be "cellular" or "singular")");
    file_.list.model = model == "cellular" ? Model::cellular : Model::singular;
    if (is_four() && model != "cellular") refuse(R"(in dimension 4, model must be "cellular")");
    if (is_four()) file_.field = 0;
    if (root.contains("field") && !(is_four() && root["field"] == 0)) file_.field = prime(root["field"]);
    for (const json& entry : array(member(root, "basic"), "basic", 0, max_shapes)) {
      place_ = fmt::format("{}: shape {}", path_.string(), file_.list.shapes.size() + file_.four_shapes.size() + 1);
      is_four() ? file_.four_shapes.push_back(four_shape(entry)) : file_.list.shapes.push_back(shape(entry));
    }
    name_shapes(file_.list);
    name_shapes(file_.four_shapes);
    return file_;
  }

 private:
  [[nodiscard]] bool is_four() const { return file_.list.dimension == 4; }
  [[nodiscard]] std::size_t most_vertices() const { return is_four() ? max_four_shape_vertices : max_shape_vertices; }

  [[noreturn]] void refuse(const std::string& cause) const { fail(ExitStatus::bad_input, "{}: {}", place_, cause); }

  [[nodiscard]] json parse() const {
    std::string text(max_file_bytes + 1, '\0');
    std::ifstream in(path_, std::ios::binary);
    in.read(text.data(), std::ssize(text));
    if (!in.is_open() || in.bad()) refuse(fmt::format("cannot read it: {}", std::strerror(errno)));
    text.resize(static_cast<std::size_t>(in.gcount()));
    if (text.size() > max_file_bytes) refuse(fmt::format("a shape file has at most {} bytes", max_file_bytes));
    try {
      return json::parse(text, [this](int depth, json::parse_event_t, json&) {
        if (depth > max_nesting) refuse(fmt::format("a shape file nests at most {} deep", max_nesting));
        return true;
      });
    } catch (const json::parse_error& error) {
      const std::string_view before = std::string_view(text).substr(0, error.byte);
      refuse(fmt::format("line {}: not valid JSON", 1 + std::ranges::count(before, '\n')));
    } catch (const json::out_of_range&) {
      refuse("a number is too large");
    }
  }

  [[nodiscard]] const json& member(const json& object, const char* key) const {
    if (!object.contains(key)) refuse(fmt::format("{} is missing", key));
    return object[key];
  }

  [[nodiscard]] const json& array(const json& value, std::string_view what, std::size_t least, std::size_t most) const {
    if (value.is_array() && value.size() >= least && value.size() <= most) return value;
    refuse(
        fmt::format("{} must be a list of {}{} items", what, least == most ? "" : fmt::format("{} to ", least), most));
  }

  [[nodiscard]] std::int64_t integer(const json& value, std::string_view what, std::int64_t least,
                                     std::int64_t most) const {
    if (!value.is_number_integer() || value.get<double>() < static_cast<double>(least) ||
        value.get<double>() > static_cast<double>(most))
      refuse(fmt::format("{} must be an integer from {} to {}", what, least, most));
    return value.get<std::int64_t>();
  }

  [[nodiscard]] Scalar prime(const json& value) const {
    const auto p = static_cast<std::uint64_t>(integer(value, "field", 2, max_coefficient));
    try {
      return PrimeField(p).characteristic();
    } catch (const Error& error) {
      refuse(error.what());
    }
  }

  [[nodiscard]] std::vector<Vertex> vertices(const json& value, std::string_view what, std::size_t least,
                                             std::size_t most) const {
    const std::string item_name = fmt::format("a vertex of {}", what);
    std::vector<Vertex> list;
    for (const json& item : array(value, what, least, most))
      list.push_back(static_cast<Vertex>(integer(item, item_name, 0, static_cast<std::int64_t>(most_vertices()) - 1)));
    return list;
  }

  [[nodiscard]] std::string name(const json& value) const {
    std::string text = value.is_string() ? value.get<std::string>() : "";
    const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-'; };
    if (text.empty() || text.size() > max_name_length || !std::ranges::all_of(text, is_plain))
      refuse(fmt::format("name must be 1 to {} ASCII letters, digits, hyphens and underscores", max_name_length));
    return text;
  }

  [[nodiscard]] std::vector<Edge> stated_edges(const json& value) const {
    std::vector<Edge> edges;
    for (const json& item : array(value, "edge_list", 0, max_shape_vertices * max_shape_vertices)) {
      const std::vector<Vertex> ends = vertices(item, "an edge", 2, 2);
      edges.push_back({std::ranges::min(ends), std::ranges::max(ends)});
    }
    std::ranges::sort(edges);
    return edges;
  }

  [[nodiscard]] Boundary stated_boundary(const json& value) const {
    std::vector<FaceTerm> terms;
    for (const json& item : array(value, "boundary", 0, std::size_t{2} * max_shape_dimension)) {
      FaceTerm term{{}, integer(member(item, "coefficient"), "coefficient", -max_coefficient, max_coefficient)};
      term.face.fill(no_vertex);
      std::ranges::copy(vertices(member(item, "face"), "a face", 2, term.face.size()), term.face.begin());
      terms.push_back(file_.list.model == Model::cellular ? oriented_cell(term) : term);
    }
    return reduced(std::move(terms), file_.field);
  }

  [[nodiscard]] CubeMap quotient_map(const json& value, std::string_view what) const {
    const std::size_t corners = std::size_t{1} << file_.list.dimension;
    CubeMap map = vertices(value, what, corners, corners);
    if (std::set(map.begin(), map.end()).size() != std::ranges::max(map) + 1)
      refuse(fmt::format("{} must use the vertices 0, 1, ... with no gap", what));
    return map;
  }

  void require(bool agrees, std::string_view key) const {
    if (!agrees) refuse(fmt::format("{} is not what its quotient_map gives", key));
  }

  void require_graph(const json& entry, Vertex vertex_count, const std::vector<Edge>& edges) const {
    if (entry.contains("vertices")) require(entry["vertices"] == vertex_count, "vertices");
    if (entry.contains("edges")) require(entry["edges"] == edges.size(), "edges");
    if (entry.contains("edge_list")) require(stated_edges(entry["edge_list"]) == edges, "edge_list");
  }

  [[nodiscard]] Shape shape(const json& entry) const {
    Shape shape = make_shape(quotient_map(member(entry, "quotient_map"), "quotient_map"), file_.list.model);
    if (entry.contains("name")) shape.name = name(entry["name"]);
    require_graph(entry, shape.vertex_count, shape.edges);
    if (entry.contains("boundary"))
      require(stated_boundary(entry["boundary"]) == reduced(shape.boundary, file_.field), "boundary");
    return shape;
  }

  [[nodiscard]] FourCube four_cube(const json& value, std::string_view what) const {
    FourCube cube{};
    std::ranges::transform(quotient_map(value, what), cube.begin(),
                           [](Vertex v) { return static_cast<std::uint8_t>(v); });
    return cube;
  }

  void require_cycle(const json& value, const FourShape& shape) const {
    const four::CellComplex complex{four::TinyGraph(shape.edges)};
    ThreeCycle terms;
    for (const json& item : array(value, "boundary", 0, max_cycle_terms)) {
      const std::vector<Vertex> face = vertices(member(item, "face"), "a face", 4, 8);
      CellTerm& term = terms.emplace_back(CellTerm{shape_with_vertex_count(face.size()), {}, 0});
      std::ranges::transform(face, term.vertices.begin(), [](Vertex v) { return static_cast<std::uint8_t>(v); });
      term.coefficient = static_cast<std::int32_t>(
          integer(member(item, "coefficient"), "coefficient", -max_coefficient, max_coefficient));
      require(complex.has_cell(term), "boundary");
    }
    require(complex.chain_of(terms) == complex.chain_of(shape.cycles.front()), "boundary");
  }

  [[nodiscard]] FourShape four_shape(const json& entry) {
    std::vector<FourCube> cubes{four_cube(member(entry, "quotient_map"), "quotient_map")};
    if (entry.contains("symmetric_maps")) {
      for (const json& item : array(entry["symmetric_maps"], "symmetric_maps", 0, max_symmetric_maps)) {
        cubes.push_back(four_cube(item, "a symmetric map"));
        if (!four::differ_by_automorphism(cubes.front(), cubes.back()))
          refuse("a symmetric map must be the quotient_map, followed by an automorphism of its graph");
      }
    }
    FourShape shape = reading_.shape_of(std::move(cubes));
    if (entry.contains("name")) shape.name = name(entry["name"]);
    require_graph(entry, shape.vertex_count, shape.edges);
    if (entry.contains("boundary")) require_cycle(entry["boundary"], shape);
    return shape;
  }

  four::CubeReading reading_;
  std::filesystem::path path_;
  std::string place_;
  ShapeFile file_;
};

}  // namespace

ShapeFile read_shape_file(const std::filesystem::path& path) { return ShapeFileReader(path).read(); }

void refute_list(const std::filesystem::path& path, Scalar field, const Shape& unspanned) {
  fail(ExitStatus::refuted,
       "{}: the list is not universal over F_{}: it does not span the shape {} ({} vertices, {} edges, quotient map "
       "[{}])",
       path.string(), field, unspanned.name, unspanned.vertex_count, unspanned.edges.size(),
       fmt::join(unspanned.quotient_map, ", "));
}

ShapeList read_universal_list(const std::filesystem::path& path, Scalar field) {
  ShapeList list = read_shape_file(path).list;
  if (list.dimension != 3)
    fail(ExitStatus::bad_input, "{}: its shapes have dimension {}, but H_2 needs dimension 3", path.string(),
         list.dimension);
  if (list.shapes.size() > max_shapes_in_use) {
    fail(ExitStatus::bad_input, "{}: it has {} shapes, and a run takes at most {}", path.string(), list.shapes.size(),
         max_shapes_in_use);
  }
  if (const std::optional<Shape> unspanned = find_unspanned(list, field)) refute_list(path, field, *unspanned);
  return list;
}

}  // namespace dhom::detail
