#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "cellular/waves/anchor_match.hpp"
#include "cellular/waves/typed_table.hpp"
#include "elimination/fingerprint_filter.hpp"
#include "support/flat_map.hpp"

namespace dhom::detail {

/// The fingerprints of the wedges, in C₂ modulo the pivots of ∂₂ and the columns so far. A triangle has two entries,
/// one for each of its spokes as the far vertex, so that a walk's value is always the difference of two entries.
template <class Field>
class WedgeValues {
 public:
  using Lanes = typename Field::Lanes;

  /// Collective.
  WedgeValues(Cluster& cluster, const AnchoredGraph& graph, Field field, std::uint64_t seed);

  [[nodiscard]] ValueTable& table() { return table_; }
  /// Collective. Replaces all values; each is passed by one rank.
  void assign(std::span<const RowValue<Field>> own);
  /// Works out the values of the anchor's wedges afresh, and drafts them. Returns whether they changed.
  bool update(Vertex anchor, const AnchorMatch& match);

  [[nodiscard]] Lanes of(Wedge wedge) const { return table_.value(wedge.anchor, wedge.far, wedge.middle); }
  /// Adds the walk's fingerprint to `sum`.
  void add(const Walk& walk, Lanes& sum) const {
    if (table_.may_touch(walk)) add_entries(walk, sum);
  }
  [[nodiscard]] Lanes of(const Walk& walk) const {
    Lanes sum;
    add(walk, sum);
    return sum;
  }
  [[nodiscard]] Lanes of(const Embedding& embedding) const {
    Lanes sum;
    embedding.for_each_face([&](const Walk& face) { add(face, sum); });
    return sum;
  }
  /// Whether the columns so far span a cycle with this fingerprint. An embedding for which they do not is *missing*.
  /// Over the integers it knows only the columns that are aside, and not their sums, so one of those may be missing
  /// too.
  [[nodiscard]] bool is_boundary(const Lanes& fingerprint) const {
    return fingerprint.is_zero() || (!Field::is_binary && aside_.has_passed(fingerprint));
  }
  /// Collective, after `assign`. These columns are known, though their fingerprints are not zero.
  void set_aside(const Columns& own);

  /// Calls `use` with each of the anchor's rows that is not zero, and its value.
  template <class Use>
  void for_each_row(Vertex anchor, Use&& use) const {
    table_.for_each(anchor, [&](const std::uint64_t* entry) {
      const Wedge wedge{anchor, ValueTable::middle_of(*entry), ValueTable::far_of(*entry)};
      if (!is_reversed(wedge)) use(graph_.wedge_row(wedge), table_.value_at(entry));
    });
  }
  /// Of a wedge that may be a triangle from either end.
  [[nodiscard]] RowId row_of(Wedge wedge) const {
    return graph_.wedge_row(is_reversed(wedge) ? Wedge{wedge.anchor, wedge.far, wedge.middle} : wedge);
  }
  /// Appends the embedding's boundary, less the rows that are zero.
  void append_boundary(const Embedding& embedding, Columns& columns) const;

 private:
  /// If so, it is a triangle's second entry.
  [[nodiscard]] bool is_reversed(Wedge wedge) const {
    return wedge.middle < wedge.far && graph_.near(wedge.anchor, wedge.far);
  }
  void add_entries(const Walk& walk, Lanes& sum) const;
  [[nodiscard]] Lanes value_by(Vertex anchor, const AnchorMatch::Definition& definition) const;
  void set(Wedge wedge, const Lanes& value);

  Cluster& cluster_;
  const AnchoredGraph& graph_;
  Field field_;
  std::uint64_t seed_;
  TypedTable<Field> table_;
  FingerprintFilter<Field> aside_{field_};
  std::vector<typename TypedTable<Field>::Entry> entries_;  // of the anchor that is being updated
  FlatMap<std::uint32_t> places_;                           // in `entries_`, by key
};

}  // namespace dhom::detail
