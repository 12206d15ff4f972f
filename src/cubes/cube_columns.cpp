#include "cubes/cube_columns.hpp"

#include <fmt/core.h>

#include <array>

namespace dhom::detail::cubes {

std::vector<std::string> column_shape_names() {
  std::vector<std::string> names;
  for (unsigned degree = 2; degree <= Boundaries::last_degree; ++degree) {
    for (const char* kind : {"matched", "unmatched", "unit"}) names.push_back(fmt::format("{}_{}", kind, degree));
  }
  return names;
}

void CubeColumns::add_anchor(Vertex anchor, Boundaries& block) {
  frames_.find(anchor);
  for (unsigned degree = 2; degree <= max_degree_ + 1; ++degree) {
    for (Frames::Index index = frames_.first_of(degree); index < frames_.first_of(degree + 1); ++index) {
      if (frames_[index].matched_child == Frames::none) add_frame(index, degree, block);
    }
  }
}

void CubeColumns::add_frame(Frames::Index index, unsigned degree, Boundaries& block) {
  std::array<Vertex, 64> room;  // NOLINT(*-member-init): the next lines fill what is used
  const std::span<Vertex> corners(room.data(), std::size_t{1} << degree);
  frames_.list_corners(index, corners);
  const Frames::Frame& frame = frames_[index];
  const bool has_row = degree <= max_degree_;

  // A 5-cube with the anchor at both ends has two frames. If they are one, the antipodal map fixes and reverses it.
  if (degree == 5 && !frame.is_plain) {
    const RowId row = names_.name_at(corners, 0).row;
    const RowId other = names_.name_at(corners, 31).row;
    if (other < row) return;
    terms_.assign(1, {row, 2});
    if (other == row && has_row) append(degree + 1, Kind::unmatched, {}, block);
  }
  const bool is_matched = frames_.is_matched(index);
  list_faces(corners);
  append(degree, is_matched ? Kind::matched : Kind::unmatched, corners, block);
  if (is_matched && has_row && frame.lowest != 0) {
    terms_.assign(1, {names_.name_at(corners, 0).row, 1});
    append(degree + 1, Kind::unit, {}, block);
  }
}

void CubeColumns::list_faces(std::span<const Vertex> corners) {
  terms_.clear();
  std::array<Vertex, 32> room;  // NOLINT(*-member-init): likewise
  const std::span<Vertex> face(room.data(), corners.size() / 2);
  int sign = 1;
  for (std::size_t bit = 1; bit < corners.size(); bit *= 2, sign = -sign) {
    for (const std::size_t side : {std::size_t{0}, bit}) {
      for (std::size_t i = 0; i < face.size(); ++i) face[i] = corners[i + (i & ~(bit - 1)) + side];
      const CubeNames::Name name = names_.name_of(face);
      if (!name.is_cone) terms_.push_back({name.row, side == 0 ? -sign * name.sign : sign * name.sign});
    }
  }
}

void CubeColumns::append(unsigned degree, Kind kind, std::span<const Vertex> corners, Boundaries& block) {
  BoundaryColumns& map = block[degree];
  map.columns.add_column(terms_, p_);
  map.shapes.push_back(shape_of(degree, kind));
  if (detail_ == Detail::nothing) return;
  if (degree <= max_degree_) map.next_rows.push_back(corners.empty() ? 0 : names_.name_at(corners, 0).row);
  if (detail_ != Detail::corners) return;
  map.vertices.insert(map.vertices.end(), corners.begin(), corners.end());
  map.vertices.resize(map.shapes.size() << degree, no_vertex);
}

}  // namespace dhom::detail::cubes
