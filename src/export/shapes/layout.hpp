#pragma once

#include <cstdint>
#include <vector>

#include "graph/graph.hpp"

namespace dhom::detail {

/// Whole coordinates keep a picture the same on every platform.
struct Point {
  std::int64_t x = 0;
  std::int64_t y = 0;
};

/// A place for each vertex, within `radius` of the origin, with few crossings and no vertex on another's edge.
std::vector<Point> lay_out(Vertex vertex_count, const std::vector<Edge>& edges, std::int64_t radius);

}  // namespace dhom::detail
