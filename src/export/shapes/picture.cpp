#include "export/shapes/picture.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "export/shapes/four_shape_text.hpp"
#include "export/shapes/layout.hpp"

namespace dhom::detail {
namespace {

/// Where the parts of a picture go. The cube, the arrow and the graph stand side by side.
struct PictureFrame {
  std::int64_t width;
  std::int64_t middle;
  std::int64_t cube_centre;
  std::int64_t arrow_centre;
  std::int64_t graph_centre;
  std::int64_t graph_radius;
  std::array<Point, 4> cube_axes;
};

constexpr PictureFrame small_frame{520, 150, 120, 252, 400, 100, {{{110, 0}, {0, -110}, {50, -40}}}};
/// Axes at equal angles keep each of Q⁴'s corners off the edges between the others.
constexpr PictureFrame large_frame{800, 220, 195, 395, 600, 165, {{{116, 48}, {48, -116}, {116, -48}, {-48, -116}}}};

constexpr std::array<std::string_view, max_four_shape_vertices> colours = {
    "#f4a6a0", "#9ecae9", "#b5dfa6", "#f7d58b", "#cdb7e6", "#96dcd4", "#e9bfd8", "#d9d9d9",
    "#f9b97a", "#7fb0f0", "#7fc98f", "#f3f08a", "#b49ae0", "#c9b29b", "#f590c0", "#ffffff"};

std::string line(Point from, Point to, bool dashed = false) {
  return fmt::format(R"(<line x1="{}" y1="{}" x2="{}" y2="{}" stroke="#333" stroke-width="2"{}/>)"
                     "\n",
                     from.x, from.y, to.x, to.y, dashed ? R"( stroke-dasharray="3 5")" : "");
}

std::string text(Point centre, std::string_view words, int size) {
  return fmt::format(R"(<text x="{}" y="{}" font-size="{}">{}</text>)"
                     "\n",
                     centre.x, centre.y + size / 3, size, words);
}

std::string vertex(Point centre, Vertex v) {
  return fmt::format(R"(<circle cx="{}" cy="{}" r="11" fill="{}" stroke="#333"/>)"
                     "\n",
                     centre.x, centre.y, colours[v]) +
         text(centre, std::to_string(v), 14);
}

/// An edge that the quotient map contracts is dashed.
std::string labelled_cube(const CubeMap& cube, const PictureFrame& frame) {
  std::vector<Point> corners{{frame.cube_centre, frame.middle}};
  for (const Point& axis : std::span(frame.cube_axes).first(dimension_of(cube))) {
    const std::vector<Point> half = corners;
    for (Point& corner : corners) corner = {corner.x - axis.x / 2, corner.y - axis.y / 2};
    for (const Point& corner : half) corners.push_back({corner.x + axis.x / 2, corner.y + axis.y / 2});
  }
  std::string svg;
  for (std::size_t corner = 0; corner < cube.size(); ++corner) {
    for (std::size_t step = 1; step < cube.size(); step *= 2) {
      if ((corner & step) == 0)
        svg += line(corners[corner], corners[corner + step], cube[corner] == cube[corner + step]);
    }
  }
  for (std::size_t corner = 0; corner < cube.size(); ++corner) svg += vertex(corners[corner], cube[corner]);
  return svg;
}

std::string quotient_graph(Vertex vertex_count, const std::vector<Edge>& edges, const PictureFrame& frame) {
  std::vector<Point> points = lay_out(vertex_count, edges, frame.graph_radius);
  for (Point& point : points) point = {point.x + frame.graph_centre, point.y + frame.middle};
  std::string svg;
  for (const auto& [u, v] : edges) svg += line(points[u], points[v]);
  for (Vertex v = 0; v < vertex_count; ++v) svg += vertex(points[v], v);
  return svg;
}

std::string picture(std::string_view name, const CubeMap& cube, const std::vector<std::string>& boundary_lines,
                    const PictureFrame& frame) {
  constexpr std::int64_t line_height = 18;
  const Vertex vertex_count = std::ranges::max(cube) + 1;
  const std::vector<Edge> edges = image_edges(cube);
  const std::string title =
      fmt::format("{}: {} vertices, {} edge{}", name, vertex_count, edges.size(), edges.size() == 1 ? "" : "s");
  std::int64_t baseline = 2 * frame.middle - 10;
  const std::int64_t height = baseline + 30 + line_height * (std::ssize(boundary_lines) - 1);
  std::string svg =
      fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
                  R"(font-family="sans-serif" text-anchor="middle">)"
                  "\n<title>{2}</title>\n"
                  R"(<rect width="{0}" height="{1}" fill="white"/>)"
                  "\n",
                  frame.width, height, title) +
      text({frame.width / 2, 20}, title, 16) + labelled_cube(cube, frame) +
      text({frame.arrow_centre, frame.middle}, "→", 32) + quotient_graph(vertex_count, edges, frame);
  for (const std::string& words : boundary_lines) {
    svg += text({frame.width / 2, baseline}, words, 13);
    baseline += line_height;
  }
  return svg + "</svg>\n";
}

}  // namespace

std::string draw_shape(const Shape& shape) {
  std::string boundary = "∂ =";
  for (const FaceTerm& term : shape.boundary) boundary += fmt::format(" {}", term_text(term));
  return picture(shape.name, shape.quotient_map, {boundary}, small_frame);
}

std::string draw_shape(const FourShape& shape) {
  constexpr std::size_t longest_line = 100;
  std::vector<std::string> lines{"∂ ="};
  for (const CellTerm& term : shape.cycles.front()) {
    const std::string words = fmt::format(" {}", term_text(term));
    if (lines.back().size() + words.size() > longest_line) lines.emplace_back();
    lines.back() += words;
  }
  return picture(shape.name, CubeMap(shape.cubes.front().begin(), shape.cubes.front().end()), lines, large_frame);
}

}  // namespace dhom::detail
