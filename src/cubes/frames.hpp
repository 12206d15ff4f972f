#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "cubes/squares.hpp"

namespace dhom::detail::cubes {

/// The cubes whose last vertex is one anchor. Such a cube is fixed by its *frame*, the set of the anchor's neighbours
/// in it, and the frames form a simplicial complex. It is kept as a tree: a frame's parent lacks its lowest place.
///
/// A frame is *matched* with its parent if it is the first of the parent's plain children. No frame is in two such
/// pairs, and the parent is the last face of its partner in the order of `CubeNames`. So the matched cubes are
/// triangular pivots of ±1, and the boundaries of their parents are spanned by those of other cubes.
class Frames {
 public:
  static constexpr unsigned highest_degree = 7;
  using Index = std::uint32_t;
  static constexpr Index none = ~Index{0};

  struct Frame {
    std::uint32_t lowest;  ///< place
    Vertex far;            ///< the corner opposite the anchor
    /// The anchor is at just one corner. Only a cube of degree 5 or more can have it twice.
    bool is_plain = true;
    /// The frame without each of its places, lowest first.
    std::array<Index, highest_degree> facets{};
    Index first_child = 0;
    Index last_child = 0;
    Index matched_child = none;
  };

  /// The graph must be square-rigid. Of the degree above `top`, only the matched frames are found.
  Frames(const Graph& graph, unsigned top, bool hashes_marks)
      : graph_(graph), top_(top), squares_(graph, hashes_marks) {}

  void find(Vertex anchor);

  /// The frames of a degree have the indices from `first_of(degree)` up to `first_of(degree + 1)`.
  [[nodiscard]] Index first_of(unsigned degree) const { return first_[degree]; }
  const Frame& operator[](Index index) const { return frames_[index]; }
  [[nodiscard]] bool is_matched(Index index) const { return frames_[frames_[index].facets[0]].matched_child == index; }
  /// In binary order, from the anchor, with the axes in the order of their places.
  void list_corners(Index index, std::span<Vertex> corners) const;

 private:
  [[nodiscard]] Index child_of(Index parent, std::uint32_t place) const;
  void add_child(Index parent, const Frame& child);
  /// Adds the union of a frame of this degree and an earlier sibling, if that is a frame.
  void try_union(Index index, Index sibling, unsigned degree);

  const Graph& graph_;
  unsigned top_;
  SquareFinder squares_;
  std::vector<Frame> frames_;  // the empty one comes first
  std::array<Index, highest_degree + 2> first_{};
};

}  // namespace dhom::detail::cubes
