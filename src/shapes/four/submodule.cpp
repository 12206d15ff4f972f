#include "shapes/four/submodule.hpp"

#include <cstdlib>
#include <utility>

#include "algebra/field.hpp"
#include "support/error.hpp"

namespace dhom::detail::four {
namespace {

/// A product of two coefficients below this, added to a third, fits in 64 bits.
constexpr std::int64_t coefficient_limit = std::int64_t{1} << 31;

}  // namespace

void Submodule::subtract(DenseChain& chain, std::int64_t times, std::size_t pivot) const {
  const DenseChain& other = basis_[pivot];
  for (std::size_t i = pivot; i < chain.size(); ++i) {
    if (other[i] == 0) continue;
    chain[i] -= times * other[i];
    if (characteristic_ != 0) chain[i] %= characteristic_;
    if (std::abs(chain[i]) >= coefficient_limit) fail(ExitStatus::failure, "a coefficient of a 3-cycle overflowed");
  }
}

void Submodule::make_monic(DenseChain& chain, std::size_t pivot) const {
  const auto leading = static_cast<Scalar>((chain[pivot] % characteristic_ + characteristic_) % characteristic_);
  const std::int64_t inverse = PrimeField(static_cast<std::uint64_t>(characteristic_)).invert(leading);
  for (std::int64_t& coefficient : chain)
    coefficient = (coefficient * inverse % characteristic_ + characteristic_) % characteristic_;
}

bool Submodule::insert(DenseChain chain) {
  bool has_grown = false;
  for (std::size_t i = 0; i < chain.size(); ++i) {
    if (characteristic_ != 0 && chain[i] != 0) chain[i] %= characteristic_;
    // Euclid's algorithm on the two leading coefficients. Over a field it takes one step.
    while (chain[i] != 0) {
      if (basis_[i].empty()) {
        if (characteristic_ != 0) make_monic(chain, i);
        basis_[i] = std::move(chain);
        return true;
      }
      subtract(chain, chain[i] / basis_[i][i], i);
      if (chain[i] == 0) break;
      std::swap(chain, basis_[i]);
      has_grown = true;
    }
  }
  return has_grown;
}

bool Submodule::contains(DenseChain chain) const {
  for (std::size_t i = 0; i < chain.size(); ++i) {
    if (characteristic_ != 0 && chain[i] != 0) chain[i] %= characteristic_;
    if (chain[i] == 0) continue;
    if (basis_[i].empty() || chain[i] % basis_[i][i] != 0) return false;
    subtract(chain, chain[i] / basis_[i][i], i);
  }
  return true;
}

std::vector<DenseChain> Submodule::basis_from(std::size_t first) const {
  std::vector<DenseChain> chains;
  for (std::size_t i = first; i < basis_.size(); ++i) {
    if (!basis_[i].empty()) chains.push_back(basis_[i]);
  }
  return chains;
}

}  // namespace dhom::detail::four
