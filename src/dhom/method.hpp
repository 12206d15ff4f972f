#pragma once

#include <cstdint>
#include <string>

#include "cellular/pipeline.hpp"
#include "cellular/small_graph.hpp"
#include "topology/cone.hpp"
#include "topology/null.hpp"

namespace dhom::detail {

inline constexpr unsigned last_degree = 5;
inline constexpr unsigned last_cubical_degree = 1023;

/// A count of generators that leaves none out.
inline constexpr std::uint64_t every_generator = ~std::uint64_t{0};

/// Refuses a `p` that is neither a prime below 2³¹ nor `the_integers`.
inline Scalar checked_ring(std::uint64_t p) {
  return p == the_integers ? the_integers : PrimeField(p).characteristic();
}

/// Who reads a message, and so how it names an option.
enum class Caller { program, library };

/// How graphs are to be answered: by the basic shapes and cubes, or from the singular definition.
struct Method {
  bool cubical = false;
  unsigned max_degree = 2;
  PipelineOptions pipeline;  ///< the cubical method uses only its field and seed
  bool is_relative = false;
  std::uint64_t twin_count = 0;

  /// Refuses options that do not go together.
  void check(Caller caller) const;
  [[nodiscard]] std::string name() const { return cubical ? "cubical" : "shapes"; }
  [[nodiscard]] std::string model() const;
  /// Of everything that changes an answer.
  [[nodiscard]] std::uint64_t hash() const;
  /// The fast path for graphs of up to 64 vertices, or null if the options ask for a particular way.
  [[nodiscard]] std::unique_ptr<SmallSolver> small_solver() const;
  /// Collective.
  Report apply(Cluster& cluster, const Graph& graph) const;
  /// The homology of the pair. The counts are the graph's, and the ranks those of its cells outside the part.
  /// Collective; only rank 0's part is read.
  Report apply(Cluster& cluster, const Graph& graph, GraphPart part) const;
  /// The Betti numbers of `twin_count` random graphs with the same degrees, beside the graph's own. Collective.
  NullSummary compare_with_twins(Cluster& cluster, const Graph& graph, const std::vector<std::uint64_t>& betti) const;
};

/// Gives every rank the graph that rank 0 holds, in one copy for each host. Collective.
void broadcast_graph(Cluster& cluster, Graph& graph);

}  // namespace dhom::detail
