#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "cellular/forest.hpp"
#include "cellular/waves/anchor_match.hpp"
#include "cellular/waves/typed_table.hpp"
#include "support/union_find.hpp"

namespace dhom::detail {

/// The fingerprints of the edges, in C₁ modulo the spanning forest and the cells so far. They do for ∂₂ what
/// WedgeValues does for ∂₃. An edge's entry is under its later end. It has the other end as its far vertex, and that
/// spoke's number in place of a middle vertex.
template <class Field>
class EdgeValues {
 public:
  using Lanes = typename Field::Lanes;

  /// Collective. `in_forest` is by edge number.
  EdgeValues(Cluster& cluster, const AnchoredGraph& graph, Field field, const SpanningForest& in_forest,
             std::uint64_t seed);

  [[nodiscard]] ValueTable& table() { return table_; }
  /// Collective. Replaces all values; each is passed by one rank.
  void assign(std::span<const RowValue<Field>> own);
  /// Works out the anchor's edges afresh, and drafts them. The first edge of each component of the link is in the
  /// spanning forest, or starts a class; the link's `forest` gives the others from it. Returns whether they changed.
  bool update(Vertex anchor, std::span<const AnchorMatch::ForestCell> forest);

  /// Asks for the values of the earlier edges of these cells, which lie all over the memory.
  [[gnu::always_inline]] void prefetch(Vertex anchor, std::span<const AnchorMatch::ForestCell> forest) const {
    const auto spokes = graph_.earlier(anchor);
    for (const auto& [spoke, far, root] : forest) {
      table_.prefetch(std::max(spokes[spoke], far));
      table_.prefetch(std::max(spokes[root], far));
    }
  }

  /// Calls `start` with each of the anchor's edges that starts a class, and `define` with each other edge that is not
  /// zero and the cell of the `forest` that gives it. An edge comes after that from which it follows.
  void for_each_row(Vertex anchor, std::span<const AnchorMatch::ForestCell> forest,
                    const std::function<void(RowId)>& start,
                    const std::function<void(RowId, const AnchorMatch::ForestCell&)>& define);
  [[nodiscard]] Lanes boundary_of(const Walk& cell) const;
  /// Appends the cell's boundary, less the edges that are zero.
  void append_boundary(const Walk& cell, Columns& columns) const;

 private:
  /// Of the step from one vertex to another, which may be the same.
  [[nodiscard]] Lanes step(Vertex from, Vertex to) const {
    const std::uint64_t* const entry = table_.find(std::max(from, to), std::min(from, to));
    if (entry == nullptr) return {};
    return from < to ? table_.value_at(entry) : field_.negate(table_.value_at(entry));
  }
  [[nodiscard]] RowId row_of(Vertex anchor, const std::uint64_t* entry) const {
    return graph_.spoke_row(anchor, ValueTable::middle_of(*entry));
  }
  /// The first spoke of a spoke's component, and the step to the spoke less the step to that one.
  std::pair<std::uint32_t, Lanes> from_first(std::uint32_t spoke);

  Cluster& cluster_;
  const AnchoredGraph& graph_;
  Field field_;
  const SpanningForest& in_forest_;
  std::uint64_t seed_;
  TypedTable<Field> table_;
  // By spoke: an earlier one of its component, or itself; and the step to it from the anchor, less the step to that.
  std::vector<std::uint32_t> parent_;
  std::vector<Lanes> outward_;
  struct Branches {
    std::uint32_t count = 0;
    std::uint32_t cells = 0;  // under exclusive or, so it is the cell when one is left
    bool is_live = false;
  };
  UnionFind components_;
  std::vector<Branches> branches_;  // by spoke
  std::vector<std::uint32_t> leaves_;
  std::vector<typename TypedTable<Field>::Entry> entries_;
};

}  // namespace dhom::detail
