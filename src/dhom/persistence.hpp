/// Barcodes. Part of dhom/dhom.hpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "dhom/graph.hpp"
#include "dhom/homology.hpp"

namespace dhom {

namespace detail {
struct CheckedSample;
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
  /// For a filtration by vertex values, whose weights are on their scale.
  bool allows_negative = false;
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
  /// A graph without weights, for vertex values or shortest paths.
  static Filtration from_graph(const Graph& graph);
  /// `size` × `size`, and symmetric. The diagonal does not count.
  static Filtration from_matrix(std::span<const double> entries, std::size_t size, const WeightOptions& options = {});
  /// A point in each row. docs/guide/barcodes.md lists the metrics.
  static Filtration from_points(std::vector<double> coordinates, std::size_t dimension,
                                std::string_view metric = "euclidean");
  /// A series in each column, by default at the distance 1 − r.
  static Filtration from_series(std::vector<double> observations, std::size_t series_count,
                                std::string_view metric = "correlation", const WeightOptions& options = {});

  /// The same, but each vertex enters at its value, and an edge with its ends, or at its weight if that is later.
  [[nodiscard]] Filtration with_vertex_values(std::vector<double> values) const;

  [[nodiscard]] std::size_t vertex_count() const;
  /// Doubts about what the numbers mean, to pass on to the user.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  friend struct detail::CheckedSample;
  explicit Filtration(std::shared_ptr<detail::CheckedSample> values);
  std::shared_ptr<detail::CheckedSample> values_;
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
  /// If not 0, `generators` gives cycles only to so many bars of each degree: the longest.
  std::uint64_t longest = 0;
  /// A vertex's value is its degree.
  bool by_degree = false;
  /// With vertex values: they fall, so a birth is above its death, and `threshold`, if finite, is the least that
  /// enters.
  bool superlevel = false;
  /// With vertex values: extended persistence, up the values and down again. Weights do not count, and every bar ends.
  bool extended = false;
  /// Each pair enters at its distance in the graph.
  bool shortest_paths = false;
  /// With vertex values or shortest paths: the weights do not count.
  bool unweighted = false;
  /// If not 0, each point is joined only to so many nearest.
  std::uint64_t neighbours = 0;
  /// If not 0, the ends of the bars may be off by a factor 1 + ε, which saves most pairs of a large cloud.
  double epsilon = 0;
  /// If not 0, only so many points are used, each the farthest from those before.
  std::uint64_t n_perm = 0;
  /// The number of random twins to compare with, and their seed. docs/guide/barcodes.md says what they keep.
  std::uint64_t null = 0;
  std::uint64_t seed = 1;
};

/// In extended persistence, as in GUDHI: born and dead on the way up, or on the way down, or else across the turn, with
/// the death above or below the birth.
enum class BarKind : std::uint8_t { ordinary, relative, extended_plus, extended_minus };

/// A class that lives while birth ≤ distance < death. The death is infinite if it never comes.
struct Bar {
  double birth = 0;
  double death = 0;
  /// On request: a cycle of the graph at `birth`, which becomes a boundary at `death`.
  /// In degree 1 it is short, and in walking order. A relative bar has none.
  Chain cycle{};
  /// What enters at the birth and at the death: an edge, or one vertex, or for never nothing.
  std::vector<Vertex> birth_edge{};
  std::vector<Vertex> death_edge{};
  BarKind kind = BarKind::ordinary;
};

struct Persistence {
  /// By degree, then by kind, then in the order of births and deaths. No bar has length 0.
  std::vector<std::vector<Bar>> diagrams;
  /// On request, of the length of the longest bar that ends.
  std::optional<NullModel> null{};
  /// With `n_perm`, the points that were used, and the greatest distance from another to the nearest of them.
  std::vector<Vertex> landmarks{};
  double cover_radius = 0;
  /// Of a window: its first row, and the series or points that could not be compared in it.
  std::size_t first_row = 0;
  std::vector<Vertex> left_out{};
};

/// The barcode of persistent discrete homology. A filtration that is moved in frees its memory early.
/// Throws std::invalid_argument, TooLarge or Cancelled.
Persistence persistence(Filtration filtration, const PersistenceOptions& options = {});

/// Each one's barcode, side by side on the threads. A message names a filtration that is refused by its index.
std::vector<Persistence> persistence_many(std::vector<Filtration> filtrations, const PersistenceOptions& options = {});

/// The barcodes of `length` rows of a table of series or points, from every `step`-th row on. Where the filtration
/// skips missing values, a series that is constant in a window is left out of it.
std::vector<Persistence> persistence_of_windows(const Filtration& table, std::size_t length, std::size_t step = 1,
                                                const PersistenceOptions& options = {});

}  // namespace dhom
