#pragma once

#include <map>
#include <vector>

#include "cluster/boundaries.hpp"
#include "elimination/integers/integer_matrix.hpp"
#include "support/context.hpp"
#include "support/flat_map.hpp"

namespace dhom::detail::cubes {

/// A chain or a cochain, by the names of its cubes.
using NamedChain = std::map<RowId, Integer>;

/// One boundary map, whole and on one rank, as algebraic Morse theory sees it: the matched cubes are cancelled against
/// their last faces, which leaves a map between the unmatched cubes.
class MorseMap {
 public:
  /// `map` has names, holds integers modulo `carrier`, and must outlive this. The work is done modulo `modulus`, which
  /// is 0 for the integers.
  MorseMap(Context& context, const BoundaryColumns& map, unsigned degree, Scalar carrier, Integer modulus);

  [[nodiscard]] std::size_t unmatched_count() const { return unmatched_.size(); }
  [[nodiscard]] RowId unmatched_name(std::size_t index) const { return map_.next_rows[unmatched_[index]]; }
  /// Of a combination of the unmatched cubes: the boundary that is left when matched cubes have cancelled all their
  /// last faces. `chain`, unless it is null, gets the combination and those cubes.
  NamedChain boundary_of(const IntegerColumn& combination, NamedChain* chain = nullptr) const;
  /// Extends cochains, which are zero on those last faces, so that they vanish on the matched cubes' boundaries.
  void extend(std::vector<NamedChain>& cochains) const;

 private:
  [[nodiscard]] Integer entry(std::size_t at) const;
  void add_column(std::size_t column, const Integer& factor, NamedChain& boundary, NamedChain* chain) const;

  Context& context_;
  const BoundaryColumns& map_;
  Scalar carrier_;
  Integer modulus_;
  std::vector<std::size_t> unmatched_;  // columns
  std::vector<std::size_t> matched_;    // likewise, in the order of their last faces
  FlatMap<std::size_t> by_last_face_;
};

}  // namespace dhom::detail::cubes
