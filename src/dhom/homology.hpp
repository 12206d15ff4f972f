/// The homology of a graph. Part of dhom/dhom.hpp.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "dhom/graph.hpp"

namespace dhom {

enum class Method {
  shapes,  ///< the basic shapes; in degrees 4 and 5 cubes, for a graph with no triangle and no K₂,₃
  cubical  ///< the singular definition: any degree, but small graphs only
};

/// Some of a graph's vertices and edges. The ends of the edges need not be listed.
struct Subgraph {
  std::vector<Vertex> vertices{};
  std::vector<Edge> edges{};
};

struct Options {
  /// From 0 to 5, or any with the cubical method.
  unsigned max_degree = 2;
  /// A prime below 2³¹, or 0 for the integers.
  std::uint64_t field = 2;
  bool generators = false;
  Method method = Method::shapes;
  /// For the randomised steps.
  std::uint64_t seed = 1;
  Control control{};
  /// At most so many work on a large job. 0 is DHOM_THREADS, or else all cores; with a communicator, it is
  /// SLURM_CPUS_PER_TASK or 1.
  unsigned threads = 0;
  /// Asks for the homology of the pair, up to degree 3.
  std::optional<Subgraph> relative{};
  /// So many random graphs with the same degrees are answered too.
  std::uint64_t null = 0;
  /// What a message calls each vertex. By default, its index.
  std::vector<std::string> labels{};
};

/// One class of a basis. Its cocycle is 1 on its cycle, and 0 on the other cycles of the basis.
struct Generator {
  Chain cycle;
  Chain cocycle;
  /// Over the integers, the cycle's order in decimal, or "0" if that is infinite. The cocycle is one modulo that.
  std::string order{};
};

/// A statistic of random twins of the input, by degree.
struct NullModel {
  std::uint64_t count = 0;
  std::vector<double> mean;
  std::vector<double> deviation;
  /// (1 + the twins whose value is at least the input's) / (1 + count).
  std::vector<double> p;
  /// Likewise, of those whose value is at most the input's.
  std::vector<double> p_below;
  std::vector<std::vector<double>> twins;  ///< by twin, and then by degree
};

struct Homology {
  /// By degree, from 0 to `max_degree`. Over the integers they are the ranks.
  std::vector<std::uint64_t> betti;
  /// On request, by degree. The list of degree 0 is empty.
  std::vector<std::vector<Generator>> generators;
  std::uint64_t field = 2;
  std::uint64_t triangles = 0;
  std::uint64_t squares = 0;  ///< 4-cycles, with or without chords
  /// Over the integers, by degree: the invariant factors above 1, ascending, in decimal. Empty over a field.
  std::vector<std::vector<std::string>> torsion{};
  /// On request, of the Betti numbers.
  std::optional<NullModel> null{};
};

/// Throws std::invalid_argument, TooLarge or Cancelled.
Homology homology(const Graph& graph, const Options& options = {});

}  // namespace dhom
