#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "algebra/columns.hpp"
#include "algebra/packed_columns.hpp"
#include "cluster/checkpoint.hpp"
#include "cluster/cluster.hpp"
#include "cluster/host_array.hpp"
#include "elimination/row_owners.hpp"

namespace dhom::detail {

/// Set in the tag of a column that is eliminated before all the unmarked ones. The unmarked pivots are then
/// independent modulo the marked columns.
inline constexpr std::uint64_t goes_first = std::uint64_t{1} << 63;

/// Which pivots are taken. With the last two, the field is F_p for a p above 2³⁰, and only carries integers, as their
/// residues of least magnitude. The columns that get no pivot are left over, and the cokernel of the others is free.
enum class Pivots {
  any,
  units,            ///< those of ±1 that the sparse phase finds
  units_then_free,  ///< and then any, in the components that are left whose cokernels have no torsion
};

struct EliminationOptions {
  bool keep_rules = false;    ///< needed for the linear forms that vanish on the columns
  bool exact_pivots = false;  ///< name just the pivot columns, at the price of never compressing a dense core
  Pivots pivots = Pivots::any;
  std::uint64_t seed = 0;
  Checkpoint* checkpoint = nullptr;
  std::function<void(std::uint64_t)> on_progress;  ///< is told the pivots so far, now and then, unless it is silent
  std::string name;                                ///< in checkpoints, progress and the log
  bool is_silent = name.empty();
};

/// What the phases of one elimination share.
template <class Field>
struct EliminationContext {
  Cluster& cluster;
  Field field;
  EliminationOptions options;
  RowOwners owners;
  std::vector<std::uint8_t> is_pivot;      ///< by own row
  std::vector<std::uint8_t> must_be_free;  ///< by row, on every rank; or empty
  std::vector<std::uint64_t> spanning_tags;
  std::uint64_t own_pivots = 0;   ///< taken by this rank
  std::uint64_t pivot_count = 0;  ///< of all ranks

  [[nodiscard]] bool wants_only_rank() const {
    return !options.keep_rules && !options.exact_pivots && must_be_free.empty();
  }
  void offer_checkpoint() {
    if (options.checkpoint != nullptr) options.checkpoint->offer();
  }
  void report_pivots(std::uint64_t unrecorded) const {
    if (options.on_progress) options.on_progress(pivot_count + unrecorded);
  }
  void record_pivot(std::uint64_t tag) {
    spanning_tags.push_back(tag);
    ++own_pivots;
  }
  /// For a pivot that all ranks know of.
  void mark_pivot(Row row) {
    if (owners.owns(row)) mark_own_pivot(row);
    ++pivot_count;
  }
  /// Collective, for the pivots that each rank has taken alone. `are_counted` if `pivot_count` has them already.
  void mark_pivots(std::vector<Row> rows, bool are_counted = false) {
    Tally count{rows.size()};
    for (const Row row : owners.send(cluster, std::move(rows), std::identity(), &count)) mark_own_pivot(row);
    if (!are_counted) pivot_count += count[0];
  }
  void mark_own_pivot(Row row) {
    std::uint8_t& mark = is_pivot[owners.own(row)];
    DHOM_INVARIANT(mark == 0 && (must_be_free.empty() || must_be_free[row] == 0));
    mark = 1;
  }
  /// Collective. Each value that a rank has `found` goes into the `own_values` of its row's owner.
  void tell_owners(std::vector<RowValue<Field>> found, std::span<typename Field::Lanes> own_values) const {
    const auto row_of = [](const RowValue<Field>& item) { return static_cast<Row>(item.row); };
    for (const RowValue<Field>& item : owners.send(cluster, std::move(found), row_of))
      own_values[owners.own(row_of(item))] = item.value;
  }
};

/// Collective. A list of rows that all ranks saved alike, once on each host.
HostArray<Row> saved_rows(Cluster& cluster, const StateReader& reader, const std::string& name);

/// This rank's part of a count, of which each rank saved its own.
std::uint64_t saved_count(const StateReader& reader, const std::string& name);

/// This rank's part of columns that were saved `flattened`.
Columns saved_columns(const StateReader& reader, const std::string& name, Scalar p);

/// Saves columns in pieces small enough to be dealt to any number of ranks. Their rows go through `rename`.
template <class Entry, class Rename>
void put_columns(StateWriter& writer, const std::string& name, const std::vector<Entry>& columns, Rename&& rename) {
  std::vector<Entry> piece;
  for (const auto column : columns_of(columns)) {
    piece.insert(piece.end(), column.header(), column.begin());
    for (const Entry& entry : column) piece.emplace_back(rename(entry.row), entry.value);
    if (piece.size() < std::max<std::size_t>(columns.size() / 64, 1024)) continue;
    writer.put_own(name, piece);
    piece.clear();
  }
  writer.put_own(name, piece);
}

}  // namespace dhom::detail
