#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "algebra/columns.hpp"
#include "cluster/host_gather.hpp"
#include "elimination/elimination.hpp"
#include "elimination/relation_batch.hpp"

namespace dhom::detail {

/// A vector space with a basis of named rows, modulo relations that arrive in batches. The rows and the relations are
/// spread over the ranks. Every method but the accessors is collective.
///
/// Each row has a fingerprint: its values under random linear forms that vanish on the relations. A sum of rows lies
/// in the span of the relations exactly when their fingerprints cancel, but for a chance below 2⁻¹²⁰. So a caller can
/// stream columns past the fingerprints and pass on only those that add something. Rows that have become zero are
/// forgotten, and must be left out of later relations.
///
/// Over the integers, fingerprints cannot see torsion. So the relations that would cause any are *aside*: they are
/// kept, but the fingerprints, the basis and the dimension are those of the free group that the others leave.
template <class Field>
class Quotient {
 public:
  /// `name` is that of its saved state.
  Quotient(Cluster& cluster, Field field, std::uint64_t seed, bool over_integers = false, std::string name = {});

  /// From now on it offers checkpoints within a batch, where the caller's own state must be consistent.
  void offer_to(Checkpoint& checkpoint) { checkpoint_ = &checkpoint; }

  /// Adds rows, each named by just one rank, and imposes each rank's relations.
  void extend(std::vector<RowId> new_rows, Columns relations, Draw draw = Draw::fingerprints);
  /// Likewise, and then imposes the `candidates`. Returns the indices of some of this rank's that, with those of the
  /// other ranks, are independent modulo all the other relations and span the remaining candidates.
  /// Over the integers they leave the group free, and what they do not span goes aside; every batch must come this way.
  std::vector<std::size_t> extend_and_select(std::vector<RowId> new_rows, Columns relations, Columns candidates,
                                             Draw draw = Draw::fingerprints);
  /// Whether it was restored from within a batch. Then `resume` comes first.
  [[nodiscard]] bool is_interrupted() const { return batch_.has_value(); }
  /// Finishes that batch. The candidates are now spread as `StateWriter::put_whole` spreads a list of them.
  std::vector<std::size_t> resume() { return finish_batch({}); }

  [[nodiscard]] std::uint64_t dimension() const { return dimension_; }
  /// How many rows are not zero.
  [[nodiscard]] std::uint64_t fingerprint_count() const { return fingerprint_count_; }
  /// This rank's part of those rows.
  [[nodiscard]] const std::vector<RowValue<Field>>& own_fingerprints() const { return own_fingerprints_; }
  /// This rank's part of the rows that form a basis of the quotient, unless the last batch drew nothing.
  [[nodiscard]] const std::vector<RowId>& own_basis() const { return own_basis_; }
  /// How many pivots this rank has taken, in all the eliminations so far.
  [[nodiscard]] std::uint64_t own_pivots() const { return own_pivots_; }
  /// How many of this rank's relations in the last batch were among those kept to span all.
  [[nodiscard]] std::uint64_t own_new_pivots() const { return own_new_pivots_; }

  /// Collective: the parts of all ranks.
  [[nodiscard]] HostArray<RowValue<Field>> fingerprints() const {
    return gather_on_hosts<RowValue<Field>>(*cluster_, own_fingerprints_);
  }
  [[nodiscard]] std::vector<RowId> basis() const { return cluster_->all_gather(own_basis_).values; }
  /// The relations that are left among the rows that are not zero, eliminated with their rules kept.
  [[nodiscard]] std::unique_ptr<Elimination<Field>> eliminate() const;

  /// This rank's part of the relations that are aside.
  [[nodiscard]] const Columns& own_aside() const { return aside_; }
  /// All that has no pivot, in terms of the basis, whose rows are numbered in some way.
  [[nodiscard]] const Columns& own_leftover() const { return leftover_; }
  /// The part of that which is no candidate, or was once selected.
  [[nodiscard]] const Columns& own_stuck() const { return stuck_; }
  /// How many candidates of all ranks were not selected, but got a pivot in a later batch.
  [[nodiscard]] std::uint64_t late_pivots() const { return late_pivots_; }
  /// This rank's part of all the relations among the rows that are not zero.
  [[nodiscard]] Columns own_relations() const;

  void save(StateWriter& writer) const;
  void restore(const StateReader& reader);

 private:
  using Matrix = typename MatrixBuilder<Field>::Numbered;

  /// Adds a batch to the relations, tags them all with their numbers, and returns the whole matrix.
  Matrix start_batch(std::vector<RowId> new_rows, Columns relations, std::optional<Columns> candidates, Draw draw);
  std::vector<std::size_t> finish_batch(Matrix matrix);
  /// Returns, for each of this rank's own rows, whether it is not zero.
  std::vector<std::uint8_t> draw_fingerprints(const Elimination<Field>& elimination, std::uint64_t seed);
  void keep_relations(const std::vector<bool>& is_spanning, const std::vector<std::uint8_t>& is_live);
  /// Over the integers. Moves the leftover relations aside, and changes `is_kept` from the pivots to all that must
  /// stay.
  void set_aside(const Leftover& leftover, const std::vector<std::uint8_t>& is_live, std::vector<bool>& is_kept);
  void count_rows();
  void save_relations(StateWriter& writer) const;
  void restore_relations(const StateReader& reader);
  void restore_batch(const StateReader& reader);

  Cluster* cluster_;
  Field field_;
  std::uint64_t seed_;
  std::string name_;
  Checkpoint* checkpoint_ = nullptr;
  std::uint64_t generation_ = 0;
  bool is_closed_ = false;  // by a batch that draws nothing
  std::optional<RelationBatch> batch_;
  Packed<Field> relations_;  // this rank's; their rows index `names_`
  std::size_t relation_count_ = 0;
  std::vector<RowId> names_;
  std::vector<RowValue<Field>> own_fingerprints_;
  std::vector<RowId> own_basis_;
  std::uint64_t fingerprint_count_ = 0;
  std::uint64_t dimension_ = 0;
  std::uint64_t own_pivots_ = 0;
  std::uint64_t own_new_pivots_ = 0;

  bool over_integers_;
  Columns aside_;
  Columns leftover_;
  Columns stuck_;
  std::uint64_t late_pivots_ = 0;
};

}  // namespace dhom::detail
