#pragma once

#include <cstdint>
#include <vector>

namespace dhom::detail::four {

/// A coefficient for each cell.
using DenseChain = std::vector<std::int64_t>;

/// The span of some chains, over ℤ or a prime field.
///
/// It keeps a basis in echelon form. Every step is unimodular, so membership is exact: over ℤ a chain is not in the
/// span merely because a multiple of it is. An overflow is an error.
class Submodule {
 public:
  /// `characteristic` is a prime below 2³¹, or 0 for ℤ.
  Submodule(std::size_t length, std::uint32_t characteristic) : basis_(length), characteristic_(characteristic) {}

  /// Returns whether the span grew.
  bool insert(DenseChain chain);
  [[nodiscard]] bool contains(DenseChain chain) const;
  /// A basis of the members whose coefficients before `first` are 0.
  [[nodiscard]] std::vector<DenseChain> basis_from(std::size_t first) const;

 private:
  void subtract(DenseChain& chain, std::int64_t times, std::size_t pivot) const;
  void make_monic(DenseChain& chain, std::size_t pivot) const;

  std::vector<DenseChain> basis_;  // by first non-zero place, and empty where there is none
  std::int64_t characteristic_;
};

}  // namespace dhom::detail::four
