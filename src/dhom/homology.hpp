/// The homology of a graph. Part of dhom/dhom.hpp.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "dhom/graph.hpp"

namespace dhom {

enum class Method {
  shapes,  ///< the basic shapes
  cubical  ///< the singular definition: any degree, but small graphs only
};

struct Options {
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
};

/// One class of a basis. Its cocycle is 1 on its cycle, and 0 on the other cycles of the basis.
struct Generator {
  Chain cycle;
  Chain cocycle;
  /// Over the integers, the cycle's order in decimal, or "0" if that is infinite. The cocycle is one modulo that.
  std::string order{};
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
};

/// Throws std::invalid_argument, TooLarge or Cancelled.
Homology homology(const Graph& graph, const Options& options = {});

}  // namespace dhom
