#pragma once

#include "support/tuning/barcodes.hpp"
#include "support/tuning/bases.hpp"
#include "support/tuning/cellular.hpp"
#include "support/tuning/elimination.hpp"
#include "support/tuning/third.hpp"

namespace dhom::detail {

/// The numbers that decide how fast an answer comes, and never what it is. Tests make them tiny, to reach on small
/// graphs what otherwise only large ones do.
struct Tuning {
  tuning::Exhaustive exhaustive;
  tuning::Waves waves;
  tuning::Integers integers;
  tuning::Elimination elimination;
  tuning::Generators generators;
  tuning::Third third;
  tuning::Barcodes barcodes;

  struct Workers {
    /// Starting a thread, and its share of the waiting, cost a few milliseconds.
    double least_seconds_per_thread = 0.01;
    /// If not 0, every so many workers are taken for a host of their own.
    int per_host = 0;
  } workers;

  struct Collections {
    /// A graph that costs more than this gets all ranks and checkpoints. A batch costs about this much for each rank.
    double large_cost = 2e6;
    /// A slow producer's graphs are answered without waiting for a full batch.
    double most_reading_seconds = 1;
  } collections;
};

}  // namespace dhom::detail
