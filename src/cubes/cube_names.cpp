#include "cubes/cube_names.hpp"

#include <bit>

#include "cubes/squares.hpp"
#include "support/error.hpp"

namespace dhom::detail::cubes {

CubeNames::CubeNames(const Graph& graph, unsigned top) : graph_(graph), binomials_{{1}} {
  const std::uint64_t most = (std::uint64_t{1} << 63) / (std::uint64_t{graph.vertex_count()} + 1);
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    for (const std::size_t places = earlier_neighbours(graph, v).size(); binomials_.size() <= places;) {
      std::array<std::uint64_t, 6> next = {1};
      for (unsigned k = 1; k <= top; ++k) next[k] = binomials_.back()[k] + binomials_.back()[k - 1];
      if (next[top] > most) {
        fail(ExitStatus::too_large, "too large: the {}-cubes among {} vertices of degree {} need names of over 63 bits",
             top, graph.vertex_count(), places);
      }
      binomials_.push_back(next);
    }
  }
}

CubeNames::Name CubeNames::name_at(std::span<const Vertex> corners, unsigned corner) const {
  const auto degree = static_cast<unsigned>(std::countr_zero(corners.size()));
  const Vertex anchor = corners[corner];
  const std::span<const Vertex> around = graph_.neighbours(anchor);
  Name name{anchor * binomials_.back()[degree], 1, false};
  unsigned flips = corner ^ corner >> 1 ^ corner >> 2 ^ corner >> 3 ^ corner >> 4;
  for (unsigned axis = 0; axis < degree; ++axis) {
    const Vertex x = corners[corner ^ 1U << axis];
    unsigned lower = 0;
    for (unsigned other = 0; other < degree; ++other) {
      const unsigned is_lower = corners[corner ^ 1U << other] < x ? 1 : 0;
      lower += is_lower;
      flips += other > axis ? is_lower : 0;
    }
    std::size_t place = 0;
    while (around[place] != x) ++place;
    name.row += binomials_[place][lower + 1];
    name.is_cone = name.is_cone || place == 0;
  }
  name.sign = flips % 2 == 0 ? 1 : -1;
  return name;
}

CubeNames::Name CubeNames::name_of(std::span<const Vertex> corners) const {
  const auto corner = static_cast<unsigned>(std::max_element(corners.begin(), corners.end()) - corners.begin());
  const Name name = name_at(corners, corner);
  // Equal corners of an immersed cube are at least five steps apart.
  if (corners.size() < 32 || corners[corner ^ 31] != corners[corner]) return name;
  const Name other = name_at(corners, corner ^ 31);
  return other.row < name.row ? Name{other.row, other.sign, false} : Name{name.row, name.sign, false};
}

std::vector<Vertex> CubeNames::corners_of(RowId row, unsigned degree) const {
  std::vector<Vertex> corners(std::size_t{1} << degree);
  corners[0] = static_cast<Vertex>(row / binomials_.back()[degree]);
  std::uint64_t rest = row % binomials_.back()[degree];
  std::size_t place = binomials_.size() - 1;
  for (unsigned axis = degree; axis-- > 0;) {
    while (binomials_[place][axis + 1] > rest) --place;
    rest -= binomials_[place][axis + 1];
    corners[std::size_t{1} << axis] = graph_.neighbours(corners[0])[place];
  }
  for (std::size_t corner = 3; corner < corners.size(); ++corner) {
    const std::size_t a = corner & (corner - 1);
    const std::size_t b = corner ^ std::bit_floor(corner);
    if (a != 0) corners[corner] = opposite_corner(graph_, corners[a & b], corners[a], corners[b]);
  }
  return corners;
}

}  // namespace dhom::detail::cubes
