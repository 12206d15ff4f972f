#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "graph/chains.hpp"
#include "graph/labels.hpp"
#include "support/context.hpp"

namespace dhom::detail::verify {

struct TimedEdge {
  Edge edge;
  double value;
};

struct ClaimedBar {
  double birth;
  double death;
  Chain cycle;  ///< empty for none
  /// An edge, a vertex and `no_vertex`, or for never two of those.
  Edge birth_edge{};
  Edge death_edge{};
  /// In extended persistence: 0 ordinary, 1 relative, 2 extended+ or 3 extended−.
  unsigned kind = 0;
};

/// What a result says of a filtration. Vertices and coefficients must be in range.
struct BarClaims {
  std::vector<std::vector<ClaimedBar>> diagrams;
  bool has_cycles = false;
  Scalar field = 2;
  /// In degrees 1 and 2 it lists only the bars with death > `ratio` × birth.
  double ratio = 1;
  Labels labels;
  std::string file_name;
  /// If not 0, only so many of each degree have a cycle: the longest.
  std::uint64_t longest = 0;
  bool has_pairs = false;
  bool is_extended = false;
  /// If the ends of the bars stand for other values: those. A class whose two ends stand for one value has no bar.
  std::function<double(double)> value_at{};
};

/// A graph, and how it grows.
struct GrowingInput {
  Vertex vertex_count = 0;
  std::vector<TimedEdge> edges;  ///< with no loop or repeat
  /// Without these, all vertices are there from 0, the edges are those that enter, and the rest does not count.
  std::optional<std::vector<double>> vertex_values{};
  bool has_weights = true;
  bool superlevel = false;
  double threshold = std::numeric_limits<double>::infinity();
};

/// Computes the barcode a second time, on the threads of `context`, and throws ExitStatus::refuted unless it is the one
/// claimed. Each cycle must be a cycle of the graph at its birth, be independent in homology of the others until its
/// death, and be a boundary then. What is paired with a birth or a death must enter at that value.
void check_bars(Context& context, GrowingInput input, BarClaims claims);

/// That for claims in which only the bars and the cycles are left, and whose values rise. `births` may be empty.
void replay_bars(Context& context, Vertex vertex_count, std::vector<TimedEdge> edges, const std::vector<double>& births,
                 const BarClaims& claims);

}  // namespace dhom::detail::verify
