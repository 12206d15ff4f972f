#include "cubes/frames.hpp"

#include <bit>

#include "support/invariant.hpp"

namespace dhom::detail::cubes {

void Frames::find(Vertex anchor) {
  frames_.assign(1, {0, anchor});
  const std::span<const Vertex> around = earlier_neighbours(graph_, anchor);
  for (std::uint32_t place = 0; place < around.size(); ++place) add_child(0, {place, around[place]});
  first_[1] = 1;
  first_[2] = static_cast<Index>(frames_.size());

  const bool is_rigid = !squares_.search(anchor);
  DHOM_INVARIANT(is_rigid);
  for (const auto& [high, low, far] : squares_.squares()) add_child(1 + high, {low, far, true, {1 + high, 1 + low}});

  for (unsigned degree = 2; degree <= top_; ++degree) {
    first_[degree + 1] = static_cast<Index>(frames_.size());
    for (Index index = first_[degree]; index < first_[degree + 1]; ++index) {
      for (Index sibling = frames_[frames_[index].facets[0]].first_child; sibling < index; ++sibling) {
        try_union(index, sibling, degree);
        if (degree == top_ && frames_[index].matched_child != none) break;
      }
    }
  }
}

void Frames::add_child(Index parent, const Frame& child) {
  const auto index = static_cast<Index>(frames_.size());
  Frame& frame = frames_[parent];
  if (frame.last_child == 0) frame.first_child = index;
  frame.last_child = index + 1;
  if (child.is_plain && frame.matched_child == none) frame.matched_child = index;
  frames_.push_back(child);
}

Frames::Index Frames::child_of(Index parent, std::uint32_t place) const {
  const auto last = frames_.begin() + frames_[parent].last_child;
  const auto found = std::partition_point(frames_.begin() + frames_[parent].first_child, last,
                                          [place](const Frame& frame) { return frame.lowest < place; });
  return found != last && found->lowest == place ? static_cast<Index>(found - frames_.begin()) : none;
}

// The faces at the anchor have every corner but the far one. If that is adjacent to all its neighbours, the cube is
// immersed there too, since otherwise there would be a triangle or a K₂,₃.
void Frames::try_union(Index index, Index sibling, unsigned degree) {
  const Frame& frame = frames_[index];
  Frame child{frames_[sibling].lowest, no_vertex, true, {index, sibling}};
  for (unsigned facet = 1; facet < degree; ++facet) {
    child.facets[facet + 1] = child_of(frame.facets[facet], child.lowest);
    if (child.facets[facet + 1] == none) return;
  }
  const Vertex anchor = frames_[0].far;
  child.far = opposite_corner(graph_, frames_[frame.facets[0]].far, frame.far, frames_[sibling].far);
  if (child.far > anchor) return;
  child.is_plain = child.far != anchor;
  for (unsigned facet = 0; facet <= degree; ++facet) {
    const Frame& face = frames_[child.facets[facet]];
    if (facet >= 2 && !graph_.adjacent(child.far, face.far)) return;
    child.is_plain = child.is_plain && face.is_plain;
  }
  add_child(index, child);
}

void Frames::list_corners(Index index, std::span<Vertex> corners) const {
  std::array<Index, std::size_t{1} << highest_degree> frame_at;  // NOLINT(*-member-init): it is filled from the end
  for (std::size_t corner = corners.size(); corner-- > 0;) {
    const auto axis = static_cast<unsigned>(std::countr_one(corner));
    frame_at[corner] =
        corner + 1 == corners.size() ? index : frames_[frame_at[corner | std::size_t{1} << axis]].facets[axis];
    corners[corner] = frames_[frame_at[corner]].far;
  }
}

}  // namespace dhom::detail::cubes
