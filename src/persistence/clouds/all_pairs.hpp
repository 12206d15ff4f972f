#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "persistence/filtration.hpp"
#include "support/context.hpp"

namespace dhom::detail::barcodes {

/// Reads the distances of a filtration that has points or holds all its distances. Threads may share it.
class AllPairs {
 public:
  explicit AllPairs(const Filtration& filtration) : filtration_(filtration) {}
  static bool suits(const Filtration& filtration) { return filtration.points || !filtration.distances.empty(); }

  [[nodiscard]] Vertex size() const { return filtration_.vertex_count; }
  [[nodiscard]] double pair_count() const { return 0.5 * size() * (size() - 1.0); }
  /// Null for a matrix.
  [[nodiscard]] const PointDistances* points() const { return filtration_.points.get(); }
  /// Of computing or reading every distance once, roughly.
  [[nodiscard]] double seconds_per_pass() const;

  [[nodiscard]] double between(Vertex u, Vertex v) const;
  /// The distances from `vertex` to the vertices from `first` on.
  void write_row(Vertex vertex, Vertex first, std::span<double> row) const;
  /// The distances of so many pairs, ascending. The same pairs are drawn each time.
  [[nodiscard]] std::vector<double> sample(Context& context, std::size_t count) const;

 private:
  const Filtration& filtration_;
};

/// The share of an ascending sample that is at most `value`.
double share_up_to(std::span<const double> sample, double value);

/// If the distances are computed on demand, computes them all and holds them instead.
void hold_distances(Context& context, Filtration& filtration);
/// Likewise, if they are dear to compute and take little memory. For a caller that will pass over them several times.
void hold_costly_distances(Context& context, Filtration& filtration);

/// Of a filtration that suits AllPairs. Vertex i of the result is `chosen[i]`.
Filtration restricted_to(Context& context, const Filtration& filtration, std::span<const Vertex> chosen);

/// For each vertex, its first *copy*: at distance 0, and as far as it is from all others. A few may be missed.
std::vector<Vertex> first_copies(Context& context, const AllPairs& pairs);
/// The vertices that are their own first copies.
std::vector<Vertex> distinct_vertices(std::span<const Vertex> firsts);

}  // namespace dhom::detail::barcodes
