#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "elimination/column_stream.hpp"
#include "elimination/context.hpp"
#include "elimination/coordinates.hpp"
#include "elimination/dense_core.hpp"

namespace dhom::detail {

/// Finishes a part of the matrix that has no cheap pivot.
///
/// Triangulation turns most columns into *rules*, which give every row in terms of a few dense ones. The other columns,
/// written in the dense rows, are the *equations*, and make the dense core. The part's rank is the number of rules plus
/// the core's rank. A tall core is compressed into random sums of its equations. That can only lose rank, and if it
/// has, a random solution of the core fails some equation; the core is then formed again, in the end uncompressed.
/// If only the rank is wanted, a wide part is transposed. Its new rows borrow the names of old ones, so its pivots are
/// then right only in number.
template <class Field>
class DensePhase {
 public:
  using Lanes = typename Field::Lanes;

  /// Collective. The columns' rows index `rows`, which names them in the context.
  DensePhase(EliminationContext<Field>& context, Packed<Field> columns, std::span<const Row> rows);
  DensePhase(EliminationContext<Field>& context, const StateReader& reader, const std::string& name);

  /// Collective.
  void run();
  /// Collective. Fills in the values of this part's pivot rows from those of its free ones.
  void substitute_back(std::span<Lanes> own_values) const;
  /// Collective. Likewise, on rank 0's `coordinates`, which started as `given_values`.
  void extend_forms(std::span<const RowCoordinate> given_values, Coordinates& coordinates) const;
  void save(StateWriter& writer, const std::string& name) const;

 private:
  struct Progress {
    std::uint64_t dense_count = 0;
    std::uint64_t equation_count = 0;
    Compression compression;
    std::uint64_t is_done = 0;
  };

  /// Collective. Turns the columns into rules and equations, and returns the tags of this rank's that became rules.
  std::vector<std::uint64_t> order(Packed<Field> columns, std::span<const Row> rows);
  [[nodiscard]] bool gains_by_transposing() const;
  /// Collective. Takes the rules and equations as the rows of a new matrix.
  Packed<Field> transposed_system();
  /// Collective. Keeps those of the columns that neither vanish under the rules nor repeat another on their rank.
  void keep_equations(const Packed<Field>& columns);
  /// Collective. Keeps the stream on each host if that takes little more than its ranks hold anyway.
  void share_if_affordable(ColumnStream<Field>& stream) const;
  void plan_core();
  void form_core();
  void eliminate_core();
  [[nodiscard]] bool core_has_full_span() const;
  void record_core_pivots();
  [[nodiscard]] std::vector<Lanes> random_dense_values(std::uint64_t stream) const;
  /// Collective. The values of all rows, from those of the dense ones. Each host works them out once.
  [[nodiscard]] HostArray<Lanes> apply_rules(std::span<const Lanes> dense_values) const;

  EliminationContext<Field>* context_;
  Cluster* cluster_;
  HostArray<Row> rows_;  // the dense rows, then the settled ones, by their names in the context
  Progress progress_;
  ColumnStream<Field> rules_;
  ColumnStream<Field> equations_;             // tagged 0, 1, …
  std::vector<std::uint64_t> equation_tags_;  // this rank's part of their original tags, in order
  std::unique_ptr<DenseCore<Field>> core_;
};

}  // namespace dhom::detail
