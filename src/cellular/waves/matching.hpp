#pragma once

#include <cstdint>
#include <memory>

#include "cellular/waves/anchor_match.hpp"
#include "cellular/waves/value_table.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {

/// Puts the wedges of an anchor in order, and matches each, if it can, with an embedding whose other wedges come
/// before it. Such columns are triangular, so each gives its wedge's fingerprint from earlier ones.
///
/// Its inputs are the graph, and a table that tells which wedges of earlier anchors are not zero. Every wedge ends up
/// as exactly one of: a root, which is no row; a cell of the link's forest, which is a pivot of ∂₂; matched; or
/// unmatched. How hard it looks decides only how many are unmatched: each of those starts a class, and if an embedding
/// was overlooked, the listing or the face search finds it later as a missing column.
class Matcher {
 public:
  Matcher(const AnchoredGraph& graph, const ValueTable& table, const tuning::Waves& tuning);
  ~Matcher();

  /// Anchors from `first_uncertain` on may yet change their values. If `listing_steps` suffice, the anchor's
  /// embeddings are listed, and the steps are taken from it; if not, it becomes 0.
  void match(Vertex anchor, Vertex first_uncertain, std::int64_t& listing_steps, AnchorMatch& result);

  /// The same with no listing, and never in stages.
  void match_whole(Vertex anchor, Vertex first_uncertain, AnchorMatch& result);

  /// Whether an optimistic match of `anchor` may have taken for zero a wedge that the `changed` anchor now has.
  [[nodiscard]] bool may_have_overlooked(Vertex anchor, Vertex changed) const;

 private:
  struct Kernels;

  [[nodiscard]] bool suits_stages(Vertex anchor) const;
  void match_whole(Vertex anchor, Vertex first_uncertain, std::int64_t& listing_steps, AnchorMatch& result);

  const AnchoredGraph& graph_;
  const ValueTable& table_;
  std::unique_ptr<Kernels> kernels_;
};

}  // namespace dhom::detail
