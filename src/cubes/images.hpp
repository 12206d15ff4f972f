#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cluster/block_store.hpp"

namespace dhom::detail::cubes {

/// The image of one degree's columns.
struct BoundaryImage {
  std::uint64_t rank = 0;
  std::vector<std::string> torsion;  ///< of the cokernel, over the integers
};

/// Eliminates the blocks' columns, one degree after another, and keeps what it has found in the checkpoints.
class BoundaryImages {
 public:
  /// Over the integers, `p` is the prime that carries them.
  BoundaryImages(Cluster& cluster, const BlockStore& blocks, Checkpoint& checkpoint, Scalar p, bool over_integers,
                 std::uint64_t seed);

  /// Collective.
  BoundaryImage of_degree(unsigned degree);
  [[nodiscard]] std::uint64_t own_pivots() const { return own_pivots_; }

 private:
  template <class Field>
  void eliminate(unsigned degree, Field field);

  Cluster& cluster_;
  const BlockStore& blocks_;
  Checkpoint& checkpoint_;
  Scalar p_;
  bool over_integers_;
  std::uint64_t seed_;
  std::uint64_t own_pivots_ = 0;
  /// By degree: the rank and then the torsion, in decimal; or nothing yet.
  std::vector<std::vector<char>> found_;
  Checkpoint::Part saved_;
};

}  // namespace dhom::detail::cubes
