/// Barcodes. Part of dhom/dhom.hpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "dhom/graph.hpp"

namespace dhom {

namespace detail {
struct CheckedFiltration;
}  // namespace detail

struct WeightedEdge {
  Vertex first = 0;
  Vertex second = 0;
  double weight = 0;
};

/// What weights mean. The words are those of `dhom-mpi persist`.
struct WeightOptions {
  /// How a weight w becomes a distance: "distance" (w), "inverse" (1 / w), "complement" (1 − w) or
  /// "absolute-complement" (1 − |w|). Empty is "distance", with a warning if the weights look like similarities.
  std::string weights{};
  /// Two weights for one pair: "refuse", "min", "max", "mean" or "sum".
  std::string combine = "refuse";
  /// NaN: "refuse", or "skip", which never joins such a pair, and correlates two series where both have values.
  std::string missing = "refuse";
};

/// A growing graph: every vertex is there from 0, and an edge from its distance on. Copies are cheap.
///
/// Tables are stored row by row. Numbers that make no filtration, such as a negative distance, an asymmetric matrix or
/// a constant series, throw std::invalid_argument with their place. Running out of memory throws TooLarge.
class Filtration {
 public:
  Filtration() : Filtration(from_edges(0, {})) {}
  /// Other pairs are never joined. Loops are dropped; a weight of 0 is an edge.
  static Filtration from_edges(std::size_t vertex_count, const std::vector<WeightedEdge>& edges,
                               const WeightOptions& options = {});
  /// `size` × `size`, and symmetric. The diagonal does not count.
  static Filtration from_matrix(std::span<const double> entries, std::size_t size, const WeightOptions& options = {});
  /// A point in each row. docs/guide/barcodes.md lists the metrics.
  static Filtration from_points(std::vector<double> coordinates, std::size_t dimension,
                                std::string_view metric = "euclidean");
  /// A series in each column, by default at the distance 1 − r.
  static Filtration from_series(std::vector<double> observations, std::size_t series_count,
                                std::string_view metric = "correlation", const WeightOptions& options = {});

  [[nodiscard]] std::size_t vertex_count() const;
  /// Doubts about what the numbers mean, to pass on to the user.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  friend struct detail::Access;
  explicit Filtration(std::shared_ptr<detail::CheckedFiltration> values);
  std::shared_ptr<detail::CheckedFiltration> values_;
};

struct PersistenceOptions {
  /// 0, 1 or 2.
  unsigned max_degree = 2;
  /// A prime below 2³¹.
  std::uint64_t field = 2;
  /// Edges of a greater distance never enter.
  double threshold = std::numeric_limits<double>::infinity();
  bool generators = false;
  Control control{};
  /// At most so many work on a large job. 0 is DHOM_THREADS, or else all cores; with a communicator, it is
  /// SLURM_CPUS_PER_TASK or 1.
  unsigned threads = 0;
};

/// A class that lives while birth ≤ distance < death. The death is infinite if it never comes.
struct Bar {
  double birth = 0;
  double death = 0;
  /// On request: a cycle of the graph at `birth`, which becomes a boundary at `death`.
  Chain cycle{};
};

struct Persistence {
  /// By degree, then by birth, then by death. No bar has length 0.
  std::vector<std::vector<Bar>> diagrams;
};

/// The barcode of persistent discrete homology. A filtration that is moved in frees its memory early.
/// Throws std::invalid_argument, TooLarge or Cancelled.
Persistence persistence(Filtration filtration, const PersistenceOptions& options = {});

}  // namespace dhom
