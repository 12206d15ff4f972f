#pragma once

#include <functional>

#include "cellular/link.hpp"
#include "cellular/waves/anchor_match.hpp"
#include "cellular/waves/value_table.hpp"
#include "support/union_find.hpp"

namespace dhom::detail {

/// What H₁ alone needs of an anchor, in place of a match: a forest of its link, and the cells that may not be zero.
class LinkCells {
 public:
  /// `edges` has the fingerprints of the edges.
  LinkCells(const AnchoredGraph& graph, const ValueTable& edges) : graph_(graph), edges_(edges), link_(graph) {}

  void span(Vertex anchor, AnchorMatch& match);
  /// Calls `use` with the row and the cell of each of the anchor's wedges, but for some whose edges are all zero.
  void for_each_suspect(Vertex anchor, const std::function<void(RowId, const Walk&)>& use);

 private:
  const AnchoredGraph& graph_;
  const ValueTable& edges_;
  Link link_;
  UnionFind components_;
  std::vector<std::uint64_t> is_live_;  // by spoke: it may have an edge that is not zero
};

}  // namespace dhom::detail
