#pragma once

#include <cstdint>

namespace dhom::detail::tuning {

/// A unit of work is an operation on a set or a look-up, and takes a few nanoseconds.
struct Barcodes {
  /// Bit rows take n² bits. Beyond this many for each edge, lists are smaller and quicker.
  std::uint64_t row_bits_per_edge = 1024;
  /// Hubs are chosen among a vertex's first neighbours, by counting for a few of them.
  std::uint64_t near_neighbours = 32;
  std::uint64_t hub_candidates = 4;
  /// Late links cost less than early ones, so each rank gets some of both. A range takes well under a second.
  std::uint64_t ranges_per_rank = 16;
  std::uint64_t range_edges = 1 << 21;
  /// A rank's work in a wave: far more than the gathering costs, yet little is wasted on classes that died in it.
  std::uint64_t wave_work = 1 << 19;
  /// Between offers of a checkpoint.
  std::uint64_t pause_work = 1 << 22;
  /// Stale fingerprints and values are kept until the work on them is this many times what replaces them.
  std::uint64_t refresh_patience = 4;
  std::uint64_t cleaning_patience = 8;
  /// A relation goes to the dense reduction when its sparse one takes more than the allowance, plus the square of the
  /// living classes over `dense_speed`, plus the credit that earlier relations have left.
  std::int64_t sparse_allowance = 256;
  std::int64_t dense_speed = 1 << 20;
  std::int64_t sparse_credit = 1 << 22;
  /// In a batch of the dense reduction. Each panel is sent once for all of them.
  std::uint64_t strips_per_rank = 8;
};

}  // namespace dhom::detail::tuning
