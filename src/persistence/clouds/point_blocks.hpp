#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "persistence/values/metrics.hpp"

namespace dhom::detail::barcodes {

inline constexpr std::size_t block_size = 32;

/// A number for each point of a block. A block of points has one of these for each coordinate.
struct alignas(64) BlockValues {
  std::array<double, block_size> of{};
};

/// Compares blocks of points by vector instructions, for a metric that depends only on a total of the gaps between
/// coordinates. The gaps are taken in order, so the totals are those of `distances_from` on every CPU.
struct BlockMetric {
  static bool suits(Metric metric);

  /// Sets the totals between a block and one member of another. Returns a bit for each that is at most `limit`.
  std::uint32_t compare(const BlockValues* block, const BlockValues* other_block, std::size_t member, double limit,
                        BlockValues& totals) const;
  /// Sets the least totals between a block and a box, which has the two ends of each coordinate in turn. Returns a bit
  /// for each that is at most its limit.
  std::uint32_t reach(const BlockValues* block, const double* box, const BlockValues& limits,
                      BlockValues& totals) const;
  /// The least total between one member of a block and a box.
  [[nodiscard]] double total_to_box(const BlockValues* block, std::size_t member, const double* box) const;

  Metric metric;
  std::size_t dimension;
};

}  // namespace dhom::detail::barcodes
