#pragma once

#include <span>
#include <string>
#include <vector>

#include "elimination/context.hpp"
#include "elimination/coordinates.hpp"

namespace dhom::detail {

/// The rules of the sparse phase's pivots, in steps, each on the rank that took the pivot. A rule rests only on rows
/// that the phase left, on the pivots of later steps, and on those that its own rank took later in the same step. So
/// the rules, read backwards, extend any values on the rows that were left to a form that vanishes on the pivots.
template <class Field>
class SparseRules {
 public:
  using Lanes = typename Field::Lanes;

  explicit SparseRules(const EliminationContext<Field>& context) : context_(context) {}

  /// Every rank adds equally many. The rules are in the matrix's rows.
  void add_step(Packed<Field> rules) { steps_.push_back(std::move(rules)); }
  /// Collective, on the values of this rank's own rows.
  void substitute_back(std::span<Lanes> own_values) const;
  /// Collective. Likewise, on rank 0's `coordinates`.
  void extend_forms(Coordinates& coordinates) const;

  void save(StateWriter& writer, const std::string& name) const;
  void restore(const StateReader& reader, const std::string& name, std::size_t step_count);

 private:
  void apply_with_owners(Packed<Field> rules, std::span<Lanes> own_values) const;

  const EliminationContext<Field>& context_;
  std::vector<Packed<Field>> steps_;
};

}  // namespace dhom::detail
