#pragma once

#include <algorithm>
#include <vector>

#include "cellular/waves/reach.hpp"
#include "cluster/boundaries.hpp"
#include "cluster/ranges.hpp"
#include "cluster/saved_state.hpp"

namespace dhom::detail {

/// One rank's rows and columns that the eliminations have not seen yet.
struct Findings {
  AnchorRange anchors{~0U, 0};  ///< the smallest range that holds all their anchors
  /// Those that start a class. The others are in their columns.
  std::vector<RowId> edge_rows;
  std::vector<RowId> wedge_rows;
  /// In degree 2, the cells of the links' forests that give a value to an edge that is not zero.
  Boundaries boundaries;
  /// Unmatched wedges whose boundary is not zero, so that they may be pivots of ∂₂.
  Boundaries candidates;
  /// For each of the `boundaries` in degrees 2 and 3, the row that it gives in terms of earlier ones, or `no_row_id`.
  /// They are not saved.
  std::vector<RowId> defined_edges;
  std::vector<RowId> defined_wedges;
  bool are_restored = false;  ///< then it is not known which rows start a class

  [[nodiscard]] bool is_empty() const { return anchors.first >= anchors.last; }
  void cover(std::uint32_t anchor) { anchors = {std::min(anchors.first, anchor), std::max(anchors.last, anchor + 1)}; }

  void save(StateWriter& writer) const;
  /// This rank's share of what all had saved.
  static Findings restored(const StateReader& reader, bool with_tables);
};

}  // namespace dhom::detail
