#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include "graph/chains.hpp"

namespace dhom::detail {

/// In extended persistence, whether a class is born and dies on the way up, or on the way down, or else lives across
/// the turn and dies above or below its birth.
enum class BarKind : std::uint8_t { ordinary, relative, extended_plus, extended_minus };

inline constexpr Edge no_edge = {no_vertex, no_vertex};

/// A class that is in the graph of the edges with values up to t, for birth ≤ t < death.
struct Bar {
  double birth = 0;
  double death = std::numeric_limits<double>::infinity();
  /// On request. A cycle of the graph at `birth`, which is a boundary in the graph at `death`. In degree 0 its cells
  /// are single vertices: the difference of two, or just one if the bar never ends.
  Chain cycle;
  /// On request, in degrees 1 and 2. A cocycle of the graph of the edges with values below `death` (and up to the
  /// barcode's `last_value`). It is 1 on `cycle`, which therefore is no boundary until then.
  Chain cocycle;
  /// What enters at `birth` and at `death`: an edge, or a vertex and `no_vertex`, or for never `no_edge`.
  Edge birth_edge = no_edge;
  Edge death_edge = no_edge;
  BarKind kind = BarKind::ordinary;
};

struct Barcode {
  /// By degree, then by birth, then by death. No bar has length 0.
  std::vector<std::vector<Bar>> diagrams;
  /// The edges that had to be looked at, and the greatest value among them. Later ones are beyond the threshold, or
  /// come after some vertex has been joined to all others, when nothing can happen any more.
  std::uint64_t edges_used = 0;
  double last_value = 0;
  /// The run time of the saved work that was used.
  double resumed_seconds = 0;
};

struct BarcodeOptions {
  int max_degree = 2;
  /// A prime below 2³¹.
  std::uint64_t field = 2;
  /// Edges of a greater value never enter.
  double threshold = std::numeric_limits<double>::infinity();
  bool wants_cycles = false;
  bool wants_cocycles = false;
  /// If not 0, only so many bars of each degree get a cycle: the longest.
  std::uint64_t longest = 0;
  /// If not null, an edge's value is the number of a level, from 1, and this gives the length of a bar between two.
  /// Rank 0 alone needs it.
  const std::function<double(double birth, double death)>* length_of = nullptr;
};

}  // namespace dhom::detail
