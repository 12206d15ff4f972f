#include "verify/exact/dense_rank.hpp"

#include <algorithm>
#include <bit>

namespace dhom::detail::verify {

DenseRank::DenseRank(Scalar p, std::uint32_t length, Budget& budget)
    : field_(p),
      budget_(budget),
      vector_(p == 2 ? length / 64 + 1 : length),
      bit_pivots_(p == 2 ? length : 0),
      pivots_(p == 2 ? 0 : length) {}

bool DenseRank::take_vector() {
  const bool is_new = is_binary() ? reduce_bits() : reduce_residues();
  std::fill(vector_.begin(), vector_.end(), 0);
  rank_ += is_new ? 1 : 0;
  return is_new;
}

bool DenseRank::reduce_bits() {
  std::uint64_t* const sum = vector_.data();
  for (std::size_t words = vector_.size(); words > 0; --words) {
    while (sum[words - 1] != 0) {
      std::vector<std::uint64_t>& pivot =
          bit_pivots_[64 * words - 1 - static_cast<std::size_t>(std::countl_zero(sum[words - 1]))];
      if (pivot.empty()) {
        pivot.assign(sum, sum + words);
        return true;
      }
      budget_.spend(15 + words / 3);
      const std::uint64_t* const added = pivot.data();
      for (std::size_t i = 0; i < words; ++i) sum[i] ^= added[i];
    }
  }
  return false;
}

bool DenseRank::reduce_residues() {
  const std::uint64_t p = field_.characteristic();
  const std::uint64_t safe_additions = ~std::uint64_t{0} / (p * p) - 1;
  std::uint64_t additions = 0;
  std::uint64_t* const sum = vector_.data();
  for (std::size_t length = vector_.size(); length > 0; --length) {
    const Scalar last = field_.reduce(sum[length - 1]);
    if (last == 0) continue;
    std::vector<Scalar>& pivot = pivots_[length - 1];
    if (pivot.empty()) {
      const Scalar inverse = field_.invert(last);
      for (std::size_t i = 0; i < length; ++i) pivot.push_back(field_.multiply(field_.reduce(sum[i]), inverse));
      return true;
    }
    budget_.spend(10 + length / 3);
    const Scalar factor = field_.negate(last);
    const Scalar* const added = pivot.data();
    for (std::size_t i = 0; i < length; ++i) sum[i] += std::uint64_t{factor} * added[i];
    if (++additions % safe_additions != 0) continue;
    budget_.spend(length);
    for (std::size_t i = 0; i < length; ++i) sum[i] = field_.reduce(sum[i]);
  }
  return false;
}

}  // namespace dhom::detail::verify
