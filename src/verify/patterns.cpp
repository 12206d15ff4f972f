#include "verify/patterns.hpp"

#include <numeric>
#include <set>

#include "shapes/four_shapes.hpp"

namespace dhom::detail::verify {
namespace {

void join_in_pattern(Pattern& pattern, Cell cell, unsigned degree) {
  if (degree > 1)
    return for_each_face(cell, degree, [&](Cell face, bool /*sign*/) { join_in_pattern(pattern, face, degree - 1); });
  pattern.neighbours[cell[0]] |= 1U << cell[1];
  pattern.neighbours[cell[1]] |= 1U << cell[0];
}

Pattern pattern_of_cell(unsigned degree, unsigned size) {
  Pattern pattern{"cell", size};
  std::vector<Vertex> places(size);
  std::iota(places.begin(), places.end(), 0);
  join_in_pattern(pattern, places, degree);
  std::vector<PatternFace>& column = pattern.columns.emplace_back();
  for_each_face(places, degree, [&](Cell face, bool is_negative) {
    column.push_back({{face.begin(), face.end()}, is_negative ? -1 : 1});
  });
  return pattern;
}

Pattern pattern_of_shape(const FourShape& shape) {
  Pattern pattern{shape.name, shape.vertex_count};
  for (const Edge edge : shape.edges) join_in_pattern(pattern, std::array{edge.first, edge.second}, 1);
  for (const ThreeCycle& cycle : shape.cycles) {
    std::vector<PatternFace>& column = pattern.columns.emplace_back();
    for (const CellTerm& term : cycle)
      column.push_back({{term.vertices.data(), term.vertices.data() + term.layout().vertex_count}, term.coefficient});
  }
  for (const FourCube& cube : shape.cubes) {
    for (unsigned corner = 0; corner < cube.size(); ++corner) {
      for (const unsigned axis : {1U, 2U, 4U, 8U})
        pattern.pinched |= cube[corner] == cube[corner ^ axis] ? 1U << cube[corner] : 0;
    }
  }
  pattern.is_beyond_moves = shape.vertex_count > 9 || shape.edges.size() > 15;
  return pattern;
}

/// The list that takes the entries of `list` in the order of a symmetry.
Solid in_order_of(const Solid& order, Cell list) {
  Solid result = order;
  for (Vertex& v : result) v = v == no_vertex ? v : list[v];
  return result;
}

PatternStart start_on(const Pattern& pattern, std::size_t index, Cell face) {
  PatternStart start{static_cast<std::uint32_t>(index)};
  for (unsigned place = 0; place < face.size(); ++place) {
    start.placed |= static_cast<std::uint16_t>(1U << face[place]);
    start.on_place[place] = static_cast<std::uint8_t>(face[place]);
    for (unsigned v = 0; v < pattern.vertex_count; ++v)
      start.beside[v] |= static_cast<std::uint8_t>(((pattern.neighbours[v] >> face[place]) & 1U) << place);
  }
  return start;
}

}  // namespace

Patterns::Patterns(unsigned face_degree) {
  const unsigned degree = face_degree + 1;
  for (unsigned size = degree + 1; degree <= 3 && size <= 1U << degree; ++size)
    list.push_back(pattern_of_cell(degree, size));
  if (degree == 4) {
    for (const FourShape& shape : basic_four_shapes()) list.push_back(pattern_of_shape(shape));
  }
  for (std::size_t index = 0; index < list.size(); ++index) {
    const Pattern& pattern = list[index];
    std::set<Solid> taken;
    for (const std::vector<PatternFace>& column : pattern.columns) {
      for (const PatternFace& face : column) {
        for (const Laying& laying : symmetries_of(face_degree, face.cell.size())) {
          const Solid laid = in_order_of(laying.cell, face.cell);
          if (!taken.insert(laid).second) continue;
          starts[face.cell.size()].push_back(start_on(pattern, index, corners(laid)));
          if (degree == 4) continue;  // a 4-shape's symmetries need not keep its columns
          for (const Laying& symmetry : symmetries_of(degree, pattern.vertex_count))
            taken.insert(in_order_of(laid, symmetry.cell));
        }
      }
    }
  }
}

}  // namespace dhom::detail::verify
