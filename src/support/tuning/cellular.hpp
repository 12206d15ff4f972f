#pragma once

#include <array>
#include <cstdint>

namespace dhom::detail::tuning {

struct Exhaustive {
  /// A block costs about a millisecond, so one rank cuts its work only to bound memory and the wait for a signal.
  std::uint64_t ranges_alone = 2;
  std::uint64_t most_range_work_alone = 1 << 23;
  /// Among several ranks, smaller ranges even out the errors of the estimate of work.
  std::uint64_t ranges_per_rank = 8;
  std::uint64_t most_range_work = 1 << 21;
};

struct Waves {
  /// Beyond this, workers that are not alone keep their marks on vertices in hash tables, and not in arrays.
  /// So they do with sets of rows, beyond 32 times as many.
  std::uint32_t most_vertices_for_arrays = 1 << 20;

  /// Folds take half the vertices of a network of routers, and the search for them costs less than the counting.
  bool removes_folds = true;

  /// False classes die early, and true ones have few embeddings around them, so the search deepens in steps.
  std::array<std::int64_t, 4> search_efforts = {16000, 200000, 2500000, std::int64_t{1} << 62};
  /// A few milliseconds of a face's search, after which it may stop for a checkpoint.
  std::int64_t search_steps_between_pauses = 1 << 21;
  /// With fewer wedges that are not zero, false classes cost less than a search before the last anchor.
  std::uint64_t least_wedges_for_early_search = 1000;

  /// A wave adds this part of the anchors so far, so that few of its faces end in the wave itself.
  std::uint32_t wave_divisor = 16;
  std::uint32_t least_wave_anchors = 16;
  /// A rank keeps its matches until the wave ends, and a checkpoint waits for that, so a wave is cut short here.
  std::uint64_t most_wave_work = 1 << 22;
  /// Neighbouring anchors read each other, so a rank takes few ranges; several even out the errors of the estimate.
  std::uint64_t ranges_per_rank = 8;
  /// Rank 0 plans until the anchors have grown by this factor, and then learns what they really cost.
  std::uint32_t planned_growth = 4;

  /// An elimination takes in all rows so far, so it waits until they have grown by this many and by a factor.
  std::uint64_t least_new_rows = 2000;
  /// That factor while anchors are listed, when few classes are false. Otherwise it is 2.
  std::uint64_t listing_growth = 6;

  /// What the face search spends on a wedge that is not zero, in steps of the listing, which may spend as much.
  std::int64_t search_steps_per_wedge = 8000;
  /// Besides that, the listing may spend a few milliseconds, which is all that a small graph needs.
  std::int64_t free_listing_steps = 1 << 20;
  /// It is taken up again if the last anchors would have paid for it, at this many steps for a path. That is low,
  /// since an attempt that fails costs little.
  std::uint64_t listing_steps_per_path = 1;
  /// An anchor is not listed if one of its tables would have more words.
  std::uint64_t most_listing_words = 1 << 22;
  /// Listed cubes are offered to the unknown wedges at most this often; then those are left unmatched.
  std::uint64_t matching_passes = 256;

  /// Without a listing, the steps to look for a wedge's cube: on first meeting its fan, and when all others are done.
  std::int64_t first_cube_effort = 200;
  std::int64_t last_cube_effort = 4000;
  /// A link grows in stages if its spokes' lists are this long on average. The first stage is the greatest hubs.
  std::uint64_t least_list_for_stages = 256;
  std::uint64_t first_stage_vertices = 16;
  /// Each stage has to try every live anchor as a far vertex.
  std::uint64_t most_live_anchors_for_stages = 4096;
  /// An anchor that turns out live is matched again without stages, so those must be rare.
  std::uint64_t anchors_per_live_one_for_stages = 16;
};

}  // namespace dhom::detail::tuning
