#pragma once

#include <cstdint>
#include <vector>

#include "algebra/field.hpp"
#include "verify/exact/budget.hpp"

namespace dhom::detail::verify {

/// The rank of dense vectors over a prime field, which come one at a time: the textbook's echelon form.
class DenseRank {
 public:
  DenseRank(Scalar p, std::uint32_t length, Budget& budget);

  /// An entry of the next vector, which starts as zero.
  void set(std::uint32_t place, Scalar value) {
    is_binary() ? vector_[place / 64] |= std::uint64_t{1} << (place % 64) : vector_[place] = value;
  }
  /// Returns whether it is independent of those before it.
  bool take_vector();
  [[nodiscard]] std::uint32_t rank() const { return rank_; }

 private:
  [[nodiscard]] bool is_binary() const { return field_.characteristic() == 2; }
  bool reduce_bits();
  bool reduce_residues();

  PrimeField field_;
  Budget& budget_;
  std::vector<std::uint64_t> vector_;  // bits, or sums that are not yet reduced
  /// By the place of its last entry, which is 1, a vector up to there; or nothing.
  std::vector<std::vector<std::uint64_t>> bit_pivots_;
  std::vector<std::vector<Scalar>> pivots_;
  std::uint32_t rank_ = 0;
};

}  // namespace dhom::detail::verify
