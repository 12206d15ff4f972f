#include "cubical/singular_cubes.hpp"

#include <algorithm>
#include <numeric>

namespace dhom::detail::cubical {
namespace {

/// Each edge in both directions, and each loop.
std::vector<Cube> ends_of_arcs(const Graph& graph) {
  std::vector<Cube> ends;
  ends.reserve(2 * (graph.targets().size() + graph.vertex_count()));
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    const std::span<const Vertex> neighbours = graph.neighbours(v);
    const auto later = std::ranges::upper_bound(neighbours, v);
    const auto add = [&](Vertex w) { ends.insert(ends.end(), {v, w}); };
    std::for_each(neighbours.begin(), later, add);
    add(v);
    std::for_each(later, neighbours.end(), add);
  }
  return ends;
}

}  // namespace

SingularCubes::SingularCubes(const Graph& graph) : SingularCubes(1, graph.vertex_count(), ends_of_arcs(graph)) {}

SingularCubes::SingularCubes(unsigned degree, std::size_t cubes_below, std::vector<Cube> faces)
    : degree_(degree),
      faces_(std::move(faces)),
      backs_(std::vector<Cube>(faces_.size() / face_count())),
      first_(std::vector<Cube>(cubes_below + 1)) {
  for (Cube cube = 0; cube < size(); ++cube) {
    backs_[cube] = face(cube, face_count() - 1);
    ++first_[front(cube) + 1];
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
}

bool SingularCubes::is_degenerate(Cube cube) const {
  for (unsigned which = 0; which < face_count(); which += 2) {
    if (face(cube, which) == face(cube, which + 1)) return true;
  }
  return false;
}

Cube SingularCubes::count_tops(Cube bottom) const {
  Cube count = 0;
  for_each_top(bottom, [&](Cube) {
    ++count;
    return true;
  });
  return count;
}

void SingularCubes::append_pairs(Cube bottom, std::vector<Cube>& faces) const {
  for_each_top(bottom, [&](Cube top) {
    for (unsigned which = 0; which < face_count(); ++which) faces.push_back(side(bottom, top, which));
    faces.push_back(bottom);
    faces.push_back(top);
    return true;
  });
}

Cube locate(std::span<const SingularCubes> tables, PairedCube cube) {
  const SingularCubes& table = tables.back();
  if (cube.face == table.face_count() - 2) return table.pair(cube.bottom, cube.top);
  if (cube.face == table.face_count() - 1) return table.pair(cube.top, cube.bottom);
  // The last coordinate is the bottom's last, so the front pairs the two fronts, and the back the two backs.
  const auto lower = tables.first(tables.size() - 1);
  const SingularCubes& below = lower.back();
  return table.pair(locate(lower, {below.front(cube.bottom), below.front(cube.top), cube.face}),
                    locate(lower, {below.back(cube.bottom), below.back(cube.top), cube.face}));
}

}  // namespace dhom::detail::cubical
