#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "graph/graph.hpp"

namespace dhom::detail {

/// The definitions are SciPy's. `angular` is the angle in radians, and `spearman` is `correlation` on ranks.
struct Metric {
  enum class Kind {
    euclidean,
    sqeuclidean,
    manhattan,
    chebyshev,
    minkowski,
    cosine,
    angular,
    correlation,
    spearman,
    hamming,
    jaccard,
    canberra,
    braycurtis
  };
  Kind kind = Kind::euclidean;
  double exponent = 2;  ///< Minkowski's

  [[nodiscard]] bool is_correlation() const { return kind == Kind::correlation || kind == Kind::spearman; }
  /// Whether it compares points after they are scaled to length 1.
  [[nodiscard]] bool is_on_sphere() const { return is_correlation() || kind == Kind::cosine || kind == Kind::angular; }
};

/// In the order of the kinds.
std::vector<std::string> metric_names();
/// Also takes the usual synonyms, such as "cityblock" and "l2". Minkowski's is like "minkowski:3".
Metric metric_named(std::string_view name);

/// Whether the triangle inequality holds for all points.
bool is_true_metric(Metric metric);

/// Points, stored coordinate by coordinate, so that one is compared with many by vector instructions.
struct PointColumns {
  Vertex count = 0;
  std::size_t dimension = 0;
  std::vector<double> values;  ///< coordinate k of point v is at k × count + v
};

/// The distances from `vertex` to the points from `first` on, which do not depend on the points' order, to the last
/// bit. For a metric on the sphere, the points must be on it already.
void distances_from(const PointColumns& points, Metric metric, Vertex vertex, std::span<double> row,
                    std::size_t first = 0);

/// For a metric that depends only on a total of the gaps between coordinates: of their squares, their powers or
/// themselves, or the greatest. The same bits as `distances_from` gives.
double distance_of_total(Metric metric, double total);
/// No smaller than any total whose distance is at most this one.
double total_above(Metric metric, double distance);

}  // namespace dhom::detail
