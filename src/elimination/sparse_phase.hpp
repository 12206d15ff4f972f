#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "algebra/substitution.hpp"
#include "elimination/context.hpp"
#include "elimination/held_rows.hpp"
#include "elimination/pivot_policy.hpp"
#include "elimination/sparse_rules.hpp"

namespace dhom::detail {

/// Peeling, merging and Markowitz pivots, in rounds.
///
/// Columns stay on their ranks, written in the rows that the rank holds. In each round the holders of each row agree on
/// its weight, and on the column that may take it as a pivot. No pivot of a round has another's row, so each gives a
/// *rule* for its row, and all are substituted at once. Between rounds, the pivots so far and the columns that are left
/// span the matrix, and those columns have no pivot's row.
template <class Field>
class SparsePhase {
 public:
  /// Collective.
  SparsePhase(EliminationContext<Field>& context, Packed<Field> columns);

  /// Collective. Stops when the cheap pivots run out, or when what is left is small enough for one rank.
  void run();
  /// This rank's columns that are left. Their rows index `rows_left`, which each host has.
  Packed<Field>& columns() { return columns_; }
  [[nodiscard]] std::span<const Row> rows_left() const { return rows_left_.values(); }
  /// Empty unless the options keep them.
  [[nodiscard]] const SparseRules<Field>& rules() const { return rules_; }

  void save(StateWriter& writer, const std::string& name) const;
  void restore(const StateReader& reader, const std::string& name);

 private:
  using Entry = EntryOf<Field>;
  using Column = PackedColumn<Entry>;
  using Weight = std::uint16_t;
  struct Proposal {
    Entry* header;
    HeldRow row;
  };
  struct Progress {
    std::uint64_t round = 0;
    std::int64_t fill = -2;  // the most that a pivot may add for now
    std::uint64_t steps = 0;
    std::uint64_t is_done = 0;
  };

  /// While the rounds run, the columns are in the held rows.
  static HeldRow row_of(const Entry& entry) { return HeldRow(entry.row); }
  [[nodiscard]] bool may_pivot(Column column) const {
    return !round_.has_first_columns || (column.tag() & goes_first) != 0;
  }
  [[nodiscard]] bool may_pivot(const Entry& entry) const {
    return Field::is_binary || policy_->may_pivot_on(entry.value);
  }

  void hold_rows_of_columns();
  void take_rounds();
  /// Collective. The owners hear of the pivots only now.
  void mark_pivots() { context_.mark_pivots(std::exchange(unmarked_, {}), true); }
  void list_rows_left();

  /// Also describes the round.
  void weigh_rows();
  void drop_unused_rows();
  void peel_unit_columns();
  /// Makes the rows that must be free, and those that the policy freezes, unpivotable.
  void freeze_rows();
  /// Takes the pivots whose row is in no other column, and returns this rank's proposals for the other rows.
  std::vector<Proposal> peel_and_propose();
  void keep_compatible(std::vector<Proposal>& proposals);
  /// Returns whether a rank would like a checkpoint.
  bool merge(const std::vector<Proposal>& pivots, std::size_t peeled);
  /// Takes the rules for this rank's own rows, in the matrix's rows. Returns those that it needs, in the rows that it
  /// then holds.
  Packed<Field> trade_rules(const Packed<Field>& of_own_rows);
  void take_pivot(Column column, HeldRow row, Packed<Field>& step);
  void keep_step(Packed<Field> step);
  /// Whether the columns have only rows that are held, each once, and none that is known here to be a pivot's.
  [[nodiscard]] bool are_columns_sound() const;

  EliminationContext<Field>& context_;
  Cluster& cluster_;
  std::unique_ptr<PivotPolicy> policy_;
  Packed<Field> columns_;
  HeldRows held_;
  HostArray<Row> rows_left_;
  std::vector<Row> unmarked_;  // the rows of this rank's latest pivots
  SparseRules<Field> rules_;
  Progress progress_;

  // These describe the current round.
  SparseRound round_;
  std::uint64_t unit_columns_ = 0;
  IndexedBy<HeldRow, Weight> weight_;
  IndexedBy<HeldRow, Weight> own_weight_;     // in this rank's columns, unless it is alone
  IndexedBy<HeldRow, std::uint32_t> by_row_;  // new numbers, or the best bids
  std::vector<Entry*> headers_;
  Substitution<Field> substitution_;
};

}  // namespace dhom::detail
