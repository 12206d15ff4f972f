#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "elimination/integers/cokernel.hpp"
#include "elimination/null_space.hpp"

/// Bases over the integers, from columns that are spread over the ranks and carried by a prime `p` above 2³⁰. The ranks
/// share the unit pivots, and each repeats Euclid's algorithm on what those leave.
namespace dhom::detail {

/// The integer that a residue carries.
inline std::int64_t carried(Scalar residue, Scalar p) { return residue > p / 2 ? std::int64_t{residue} - p : residue; }

/// With a further row for each column, which records the column operations. It is not finished yet.
EuclidElimination with_records(IntegerMatrix matrix, const SmithOptions& options);

/// What makes some columns up to a basis of a larger lattice.
struct Completion {
  std::vector<Row> singles;           ///< candidates, ascending
  std::vector<IntegerColumn> chains;  ///< combinations of the other candidates
};

/// Collective, and the same on every rank. The columns of `basis` must be independent, and span a direct summand. This
/// rank's candidates are numbered from `first`. If it `may_give_up`, and the chains would take long to find, there are
/// none; the singles then still leave the cokernel free.
Completion complete_basis(Cluster& cluster, Scalar p, std::uint64_t seed, const Columns& basis,
                          const Columns& candidates, std::size_t first, bool may_give_up);

/// Cyclic summands of a cokernel, over a field or in small integers that the field carries.
struct SmallSummands {
  DualForms forms;
  /// By summand, the generators that are more than their free row.
  std::map<std::size_t, std::vector<Term>> combinations{};
  std::vector<Integer> orders{};  ///< over the integers; 0 for ℤ
  bool are_all = true;            ///< over the integers: no summand is left out

  [[nodiscard]] std::size_t size() const { return forms.free_rows.size(); }
  [[nodiscard]] std::vector<Term> generator(std::size_t index) const {
    const auto found = combinations.find(index);
    return found != combinations.end() ? found->second : std::vector<Term>{{forms.free_rows[index], 1}};
  }
  /// Whether its generator must stay in its class, since the forms cannot tell which others have the same order.
  [[nodiscard]] bool must_keep_class(std::size_t index) const { return !are_all && !orders[index].is_zero(); }
};

/// Collective, and the same on every rank. As `summands_of`; or nothing if a number is too large to be carried.
std::optional<SmallSummands> small_summands(Cluster& cluster, Scalar p, std::uint64_t seed,
                                            std::span<const RowId> own_rows, const Columns& own, std::uint64_t most);

}  // namespace dhom::detail
