#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "cluster/cluster.hpp"
#include "persistence/values/rules.hpp"

namespace dhom::detail {

/// The ways to a smaller filtration than that of all pairs. `n_perm` comes first, and goes with either of the others.
struct Thinning {
  /// Joins each vertex only to so many nearest, and to those that are as near as the last of them.
  std::optional<std::uint64_t> neighbours;
  /// Keeps the ends of the bars within a factor 1 + ε. It needs a metric.
  std::optional<double> epsilon;
  /// Keeps only so many vertices, each the farthest from those before.
  std::optional<std::uint64_t> n_perm;
  /// Gives a repeated point all its edges, for a caller that reads more from the graph than its barcode.
  bool keeps_copies = false;

  [[nodiscard]] bool is_asked() const { return neighbours || epsilon || n_perm; }
  /// Refuses what is wrong for any input. The options are named "neighbours", "epsilon" and "n_perm".
  void check(const Wording& wording) const;
};

struct Thinned {
  Filtration filtration;
  /// With `n_perm`, the old number of each vertex, and the greatest distance from another vertex to the nearest of
  /// them.
  std::vector<Vertex> chosen;
  double cover_radius = 0;
};

/// Local, on the rank's threads. Pairs beyond `threshold` may be left out. With `neighbours` or `epsilon`, the result
/// is a list of edges, in which a repeated point is by default joined only to its first copy, which changes no bar.
Thinned thinned(const Cluster& cluster, Filtration filtration, const Thinning& thinning, double threshold,
                const Wording& wording);

}  // namespace dhom::detail
