#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "algebra/columns.hpp"
#include "graph/graph.hpp"

namespace dhom::detail::cubes {

/// Names the cubes of each degree up to 5, by their anchor and then by their frame, highest place first. A name follows
/// from the corners, so no rank asks another for it.
class CubeNames {
 public:
  struct Name {
    RowId row;
    int sign;  ///< of the given cube, against the one that `corners_of` gives
    /// The anchor is at just one corner, and the frame has the place 0. Such a cube is always matched.
    bool is_cone;
  };

  /// Refuses a graph whose names up to the degree `top` would not fit in 63 bits.
  CubeNames(const Graph& graph, unsigned top);

  /// `corners` are those of an immersed cube, in binary order.
  [[nodiscard]] Name name_of(std::span<const Vertex> corners) const;
  /// By the frame at one corner that has the anchor. Of two such names, the cube has the lesser.
  [[nodiscard]] Name name_at(std::span<const Vertex> corners, unsigned corner) const;
  [[nodiscard]] std::vector<Vertex> corners_of(RowId row, unsigned degree) const;

 private:
  const Graph& graph_;
  /// By the number of places, up to the most that an anchor has; and by degree.
  std::vector<std::array<std::uint64_t, 6>> binomials_;
};

}  // namespace dhom::detail::cubes
