#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "graph/graph.hpp"

namespace dhom::detail {

class PointDistances;

struct ValuedEdge {
  Vertex first;
  Vertex second;
  double value;
};

/// A growing graph: every vertex is there from 0, and an edge from its value on. No value is negative or NaN, and a
/// pair at infinity is never joined. The values are given in just one of three ways.
struct Filtration {
  Vertex vertex_count = 0;
  /// In any order. No loop, and no pair twice.
  std::vector<ValuedEdge> edges;
  /// Or all pairs, below the diagonal and row by row: (1, 0), (2, 0), (2, 1), (3, 0), …
  std::vector<double> distances;
  /// Or all pairs, on demand: writes the distances from `vertex` to 0, …, `vertex` − 1. A row is asked for several
  /// times, and must be the same each time.
  std::function<void(Vertex vertex, std::span<double> row)> distances_below;

  /// Beside `distances_below`, if those are distances of points, so that near pairs can be found without the others.
  std::shared_ptr<const PointDistances> points;
  /// Beside `edges`, or empty. For each vertex, a value at which it folds onto a neighbour that retires later, once
  /// those that retire earlier are gone. It has no edge of a greater value.
  std::vector<double> retirements;
};

}  // namespace dhom::detail
