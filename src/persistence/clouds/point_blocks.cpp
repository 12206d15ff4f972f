#include "persistence/clouds/point_blocks.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "support/vector_clones.hpp"

namespace dhom::detail::barcodes {
namespace {

using Quad [[gnu::vector_size(32)]] = double;
using QuadBits [[gnu::vector_size(32)]] = std::int64_t;
constexpr std::size_t quads_per_block = block_size / 4;

enum class Total { squares, sum, greatest, powers };

Total total_of(Metric metric) {
  if (metric.kind == Metric::Kind::manhattan) return Total::sum;
  if (metric.kind == Metric::Kind::chebyshev) return Total::greatest;
  return metric.kind == Metric::Kind::minkowski ? Total::powers : Total::squares;
}

/// A box, or one point of a block.
struct BlockTarget {
  const double* box;
  const BlockValues* block;
  std::size_t member;
};

template <Total total, bool is_box>
[[gnu::always_inline]] inline void add_up_gaps(const BlockMetric& metric, const BlockValues* block,
                                               const BlockTarget& target, Quad* sums) {
  for (std::size_t k = 0; k < metric.dimension; ++k) {
    const double low = is_box ? target.box[2 * k] : target.block[k].of[target.member];
    const double high = is_box ? target.box[2 * k + 1] : low;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < quads_per_block; ++i) {
      Quad own;
      std::memcpy(&own, &block[k].of[4 * i], sizeof own);
      Quad gap = low - own;
      if constexpr (is_box || total != Total::squares) {
        const Quad beyond = own - high;
        gap = gap > beyond ? gap : beyond;
      }
      if constexpr (is_box) gap = gap > 0 ? gap : Quad{};
      if constexpr (total == Total::squares) sums[i] += gap * gap;
      if constexpr (total == Total::sum) sums[i] += gap;
      if constexpr (total == Total::greatest) sums[i] = sums[i] > gap ? sums[i] : gap;
      if constexpr (total == Total::powers) {
        for (int lane = 0; lane < 4; ++lane) sums[i][lane] += std::pow(gap[lane], metric.metric.exponent);
      }
    }
  }
}

template <Total total, bool is_box>
[[gnu::always_inline]] inline std::uint32_t totals_within(const BlockMetric& metric, const BlockValues* block,
                                                          const BlockTarget& target, const double* limits,
                                                          BlockValues& totals) {
  Quad sums[quads_per_block] = {};
  add_up_gaps<total, is_box>(metric, block, target, sums);
  QuadBits bits = {};
#pragma GCC unroll 8
  for (std::size_t i = 0; i < quads_per_block; ++i) {
    Quad limit = Quad{} + *limits;
    if constexpr (is_box) std::memcpy(&limit, limits + 4 * i, sizeof limit);
    bits |= reinterpret_cast<QuadBits>(sums[i] <= limit) & (QuadBits{1, 2, 4, 8} << (4 * i));
    std::memcpy(&totals.of[4 * i], &sums[i], sizeof limit);
  }
  return static_cast<std::uint32_t>(bits[0] | bits[1] | bits[2] | bits[3]);
}

template <bool is_box>
[[gnu::always_inline]] inline std::uint32_t any_totals_within(const BlockMetric& metric, const BlockValues* block,
                                                              const BlockTarget& target, const double* limits,
                                                              BlockValues& totals) {
  switch (total_of(metric.metric)) {
    case Total::squares:
      return totals_within<Total::squares, is_box>(metric, block, target, limits, totals);
    case Total::sum:
      return totals_within<Total::sum, is_box>(metric, block, target, limits, totals);
    case Total::greatest:
      return totals_within<Total::greatest, is_box>(metric, block, target, limits, totals);
    default:
      return totals_within<Total::powers, is_box>(metric, block, target, limits, totals);
  }
}

DHOM_VECTOR_CLONES std::uint32_t cloned_totals(const BlockMetric& metric, const BlockValues* block,
                                               const BlockTarget& target, const double* limits, BlockValues& totals) {
  return target.box != nullptr ? any_totals_within<true>(metric, block, target, limits, totals)
                               : any_totals_within<false>(metric, block, target, limits, totals);
}

}  // namespace

bool BlockMetric::suits(Metric metric) { return metric.kind < Metric::Kind::hamming; }

std::uint32_t BlockMetric::compare(const BlockValues* block, const BlockValues* other_block, std::size_t member,
                                   double limit, BlockValues& totals) const {
  return cloned_totals(*this, block, {nullptr, other_block, member}, &limit, totals);
}

std::uint32_t BlockMetric::reach(const BlockValues* block, const double* box, const BlockValues& limits,
                                 BlockValues& totals) const {
  return cloned_totals(*this, block, {box, nullptr, 0}, limits.of.data(), totals);
}

double BlockMetric::total_to_box(const BlockValues* block, std::size_t member, const double* box) const {
  const Total total = total_of(metric);
  double sum = 0;
  for (std::size_t k = 0; k < dimension; ++k) {
    const double gap = std::max({box[2 * k] - block[k].of[member], block[k].of[member] - box[2 * k + 1], 0.0});
    if (total == Total::greatest) {
      sum = std::max(sum, gap);
    } else {
      sum += total == Total::squares ? gap * gap : total == Total::sum ? gap : std::pow(gap, metric.exponent);
    }
  }
  return sum;
}

}  // namespace dhom::detail::barcodes
