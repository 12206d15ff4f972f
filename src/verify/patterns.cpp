#include "verify/patterns.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "shapes/four_shapes.hpp"

namespace dhom::detail::verify {
namespace {

Pattern pattern_of_cell(unsigned degree, unsigned size) {
  Pattern pattern{"cell", size};
  std::vector<Vertex> places(size);
  std::iota(places.begin(), places.end(), 0);
  add_edges_of(places, degree, pattern.neighbours);
  std::vector<PatternFace>& column = pattern.columns.emplace_back();
  for_each_face(places, degree, [&](Cell face, bool is_negative) {
    column.push_back({{face.begin(), face.end()}, is_negative ? -1 : 1});
  });
  return pattern;
}

Pattern pattern_of_shape(const FourShape& shape) {
  Pattern pattern{shape.name, shape.vertex_count};
  for (const Edge edge : shape.edges) add_edges_of(std::array{edge.first, edge.second}, 1, pattern.neighbours);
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
  for (unsigned place = 0; place < face.size(); ++place)
    start.chords |= std::uint64_t{start.beside[face[place]]} << (8 * place);
  for (unsigned v = 0; v < pattern.vertex_count; ++v) {
    if (((start.placed >> v) & 1U) == 0) start.cones.set(start.beside[v]);
  }
  return start;
}

/// The columns of the copy that a permutation of the vertices makes, each up to its sign.
std::set<std::vector<std::pair<Solid, int>>> columns_after(const Pattern& pattern, unsigned face_degree, Cell order) {
  std::set<std::vector<std::pair<Solid, int>>> columns;
  for (const std::vector<PatternFace>& faces : pattern.columns) {
    std::vector<std::pair<Solid, int>> column;
    for (const PatternFace& face : faces) {
      const Laying standard = standard_form(corners(face.image(padded<Placement>(order))), face_degree);
      column.emplace_back(standard.cell, standard.is_reversed ? -face.coefficient : face.coefficient);
    }
    std::sort(column.begin(), column.end());
    const int sign = column[0].second < 0 ? -1 : 1;
    for (auto& term : column) term.second *= sign;
    columns.insert(column);
  }
  return columns;
}

/// The automorphisms that change neither a copy's columns, nor whether it is skipped.
std::vector<std::vector<Vertex>> idle_automorphisms(const Pattern& pattern, unsigned face_degree) {
  std::vector<std::vector<Vertex>> all = automorphisms_of(std::span(pattern.neighbours).first(pattern.vertex_count));
  const auto own = columns_after(pattern, face_degree, all.front());  // the identity comes first
  std::erase_if(all, [&](const std::vector<Vertex>& order) {
    unsigned pinched = 0;
    for (std::size_t v = 0; v < order.size(); ++v) pinched |= ((pattern.pinched >> v) & 1U) << order[v];
    return (pattern.is_beyond_moves && pinched != pattern.pinched) || columns_after(pattern, face_degree, order) != own;
  });
  return all;
}

std::vector<Cell> faces_largest_first(const Pattern& pattern) {
  std::vector<Cell> faces;
  for (std::size_t size = Solid().size(); size > 0; --size) {
    for (const std::vector<PatternFace>& column : pattern.columns) {
      for (const PatternFace& face : column) {
        if (face.cell.size() == size) faces.emplace_back(face.cell);
      }
    }
  }
  return faces;
}

}  // namespace

const Patterns& Patterns::of_degree(unsigned face_degree) {
  static const std::array low = {Patterns(0), Patterns(1), Patterns(2)};
  if (face_degree < low.size()) return low[face_degree];
  static const Patterns shapes(3);
  return shapes;
}

Patterns::Patterns(unsigned face_degree) {
  const unsigned degree = face_degree + 1;
  for (unsigned size = degree + 1; degree <= 3 && size <= 1U << degree; ++size)
    list.push_back(pattern_of_cell(degree, size));
  if (degree == 4) {
    for (const FourShape& shape : basic_four_shapes()) list.push_back(pattern_of_shape(shape));
  }
  for (std::size_t index = 0; index < list.size(); ++index) {
    const Pattern& pattern = list[index];
    const std::vector<std::vector<Vertex>> idle = idle_automorphisms(pattern, face_degree);
    const std::vector<Cell> faces = faces_largest_first(pattern);
    std::set<Solid> taken;
    for (const Cell face : faces) {
      for (const Laying& laying : symmetries_of(face_degree, face.size())) {
        const Solid laid = in_order_of(laying.cell, face);
        if (taken.contains(laid)) continue;
        for (const std::vector<Vertex>& order : idle) taken.insert(in_order_of(laid, order));
        on_any_face[face.size()].push_back(start_on(pattern, index, corners(laid)));
        if (face.data() == faces[0].data()) on_one_face[face.size()].push_back(on_any_face[face.size()].back());
      }
    }
  }
}

}  // namespace dhom::detail::verify
