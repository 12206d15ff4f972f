#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "cellular/job.hpp"
#include "cellular/waves/edge_values.hpp"
#include "cellular/waves/findings.hpp"
#include "cellular/waves/link_cells.hpp"
#include "cellular/waves/matching.hpp"
#include "cellular/waves/wave_plan.hpp"
#include "cellular/waves/wedge_values.hpp"
#include "elimination/fingerprint_filter.hpp"

namespace dhom::detail {

/// Gives fingerprints to the wedges and edges of a wave of anchors, and writes down their columns.
///
/// An anchor needs the values of earlier ones, which another rank may be working on. A match does not depend on
/// values, so it is made once, and evaluated with what the rank last heard, at first zero. The ranks then publish what
/// changed, and evaluate again the anchors that this touches, until nothing changes. That ends, and with the values
/// that one rank would find, because an anchor reads only earlier ones.
template <class Field>
class WaveRunner {
 public:
  /// One rank's account of a wave.
  struct WaveTotals {
    std::uint64_t pivots = 0;  ///< that were taken on the spot
    std::uint64_t listing_steps = 0;
    bool is_listed = true;  ///< if so, every embedding of its anchors cancels or is spanned by the findings
  };

  /// Columns go to `findings`, and the links' forests to `pivot_cells` if generators are wanted.
  WaveRunner(const Job& job, Field field, WedgeValues<Field>& wedges, EdgeValues<Field>& edges, Findings& findings,
             std::vector<Walk>& pivot_cells, WavePlanner& planner);

  /// Collective. `ranges` are this rank's part of the wave. It lists embeddings while `listing_steps` last, and each
  /// wedge that is not zero earns it more.
  WaveTotals run(AnchorRange wave, std::span<const AnchorRange> ranges, std::int64_t listing_steps);
  /// Call it when new fingerprints have been drawn.
  void forget_fingerprints() {
    missing_filter_.clear();
    candidate_filter_.clear();
  }

 private:
  struct Anchor {
    Vertex vertex;
    AnchorMatch match;
    std::vector<Vertex> uncertain_ends;  // the anchors in the wave of the edges that its forest rests on
  };

  void match(Vertex anchor, Vertex first_uncertain, std::int64_t& listing_steps);
  /// Returns whether the match was made anew.
  bool update_wedges(Vertex anchor, Vertex first_uncertain, AnchorMatch& match);
  void list_uncertain_ends(Anchor& anchor, Vertex first_uncertain) const;
  void settle(AnchorRange wave);
  void record(Vertex anchor, const AnchorMatch& match);
  void record_wedges(Vertex anchor, const AnchorMatch& match);
  void record_edges(Vertex anchor, const AnchorMatch& match);

  const Job& job_;
  WedgeValues<Field>& wedges_;
  EdgeValues<Field>& edges_;
  Findings& findings_;
  std::vector<Walk>& pivot_cells_;
  WavePlanner& planner_;
  std::unique_ptr<Matcher> matcher_;
  std::unique_ptr<LinkCells> link_cells_;  // in its place, for H₁ alone
  FingerprintFilter<Field> missing_filter_;
  FingerprintFilter<Field> candidate_filter_;
  AnchorMatch match_;
  WaveTotals totals_;
  std::vector<Anchor> unsettled_;
};

}  // namespace dhom::detail
