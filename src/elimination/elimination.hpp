#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "elimination/context.hpp"
#include "elimination/coordinates.hpp"
#include "elimination/matrix_builder.hpp"

namespace dhom::detail {

struct Leftover {
  Columns columns;
  std::vector<std::uint64_t> tags;
};

/// The rows of all ranks, once on each host.
struct AllRows {
  HostArray<RowId> names;
  HostArray<std::uint8_t> is_pivot;
};

/// The distributed structured Gaussian elimination of a sparse matrix: a sparse phase, a split into components, and a
/// dense phase for each large one.
///
/// Each pivot pairs a row with a combination of the columns, and these combinations are triangular, so the pivots count
/// the rank. A row without a pivot is *free*, and the free rows are a basis of the cokernel. Each rank has a share of
/// the columns and owns a share of the rows. Only the rows that the sparse phase leaves are listed on every host.
template <class Field>
class Elimination {
 public:
  using Lanes = typename Field::Lanes;

  /// Collective; does the whole elimination. If the checkpoint has state under the options' name, it goes on from
  /// there, and `matrix` is ignored.
  Elimination(Cluster& cluster, Field field, MatrixBuilder<Field> matrix, EliminationOptions options);
  /// For a caller that has to know how the rows were numbered.
  Elimination(Cluster& cluster, Field field, typename MatrixBuilder<Field>::Numbered matrix,
              EliminationOptions options);
  Elimination(const Elimination&) = delete;
  Elimination& operator=(const Elimination&) = delete;
  ~Elimination();

  [[nodiscard]] Cluster& cluster() const { return context_.cluster; }
  [[nodiscard]] std::uint64_t matrix_rank() const { return context_.pivot_count; }
  [[nodiscard]] const RowOwners& owners() const { return context_.owners; }
  [[nodiscard]] std::uint64_t own_pivots() const { return context_.own_pivots; }
  /// Over all ranks, the tags of columns that span the rest. With `exact_pivots` they are independent.
  [[nodiscard]] const std::vector<std::uint64_t>& spanning_tags() const { return context_.spanning_tags; }

  /// Over the integers, this rank's columns that are left over, written in the free rows by their numbers.
  [[nodiscard]] const Leftover& leftover() const { return leftover_; }

  // The rest needs `keep_rules`. It is about this rank's own rows, unless it says otherwise.
  [[nodiscard]] const std::vector<RowId>& row_names() const { return names_; }
  /// Without `keep_rules`, only the number of free rows means anything.
  [[nodiscard]] bool is_free(std::size_t row) const { return context_.is_pivot[row] == 0; }
  /// Collective. Extends values on the free rows to linear forms that vanish on every column. The other rows' values
  /// must come in as zero.
  void substitute_back(std::span<Lanes> values) const;

  /// Collective.
  [[nodiscard]] AllRows all_rows() const;
  /// Collective. As `substitute_back`, for any number of forms at once, on all the rows. Every rank passes the same
  /// values, by ascending row and index, and only rank 0 gets the result.
  [[nodiscard]] Coordinates extend_forms(std::span<const RowCoordinate> given, std::size_t form_count) const;

  /// It saves itself while it runs. Call this to keep a finished one's rank and pivots in later checkpoints.
  void save(StateWriter& writer) const;

 private:
  struct Phases;

  /// Returns whether any columns stay in the sparse phase, to be finished as over a field.
  bool set_leftover_aside();
  void finish_components();
  /// Collective. Each rank passes the columns that it is to finish alone, in the sparse phase's rows.
  void finish_alone(Packed<Field> columns);
  /// Collective. Adds what follows from `given` in the components that single ranks have finished.
  void extend_in_own_share(std::span<const RowCoordinate> given, Coordinates& coordinates) const;
  void restore(const StateReader& reader);

  EliminationContext<Field> context_;
  std::vector<RowId> names_;
  std::unique_ptr<Phases> phases_;
  Leftover leftover_;
  bool has_set_torsion_aside_ = false;  // so the leftover is no longer among the sparse phase's columns
};

}  // namespace dhom::detail
