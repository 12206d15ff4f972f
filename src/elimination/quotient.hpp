#pragma once

#include <cstdint>
#include <vector>

#include "algebra/columns.hpp"
#include "cluster/cluster.hpp"

namespace dhom {

template <class Field>
struct RowValue {
  RowId row;
  typename Field::Lanes value;
};

/// A vector space with a basis of named rows, modulo relations that arrive in batches. The relations are spread over
/// the ranks. Every method but the accessors is collective.
///
/// Each row has a fingerprint: its values under random linear forms that vanish on the relations. A sum of rows lies
/// in the span of the relations exactly when their fingerprints cancel, but for a chance below 2⁻¹²⁰. So a caller can
/// stream columns past the fingerprints and pass on only those that add something. Rows that have become zero are
/// forgotten, and must be left out of later relations.
template <class Field>
class Quotient {
 public:
  Quotient(Cluster& cluster, Field field, std::uint64_t seed);

  /// Adds rows, each named by just one rank, and imposes each rank's relations. Draws new fingerprints.
  void extend(const std::vector<RowId>& new_rows, const Columns& relations);

  [[nodiscard]] std::uint64_t dimension() const;
  /// The rows that are not zero. The same on every rank.
  [[nodiscard]] const std::vector<RowValue<Field>>& fingerprints() const;
  /// Rows that form a basis of the quotient. The same on every rank.
  [[nodiscard]] const std::vector<RowId>& basis() const;
  /// How many pivots this rank has taken.
  [[nodiscard]] std::uint64_t own_pivots() const;
};

}  // namespace dhom
