#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "algebra/packed_columns.hpp"
#include "cluster/host_array.hpp"

namespace dhom::detail {

/// A connected component of a matrix, or a bundle of small ones.
template <class Field>
struct MatrixPart {
  std::span<const Row> names;  ///< of its rows, in their old order
  Packed<Field> columns;       ///< this rank's, still in the whole matrix's rows
  std::uint64_t entries;       ///< of all ranks
};

/// The parts' ranks add up to the matrix's.
template <class Field>
struct MatrixParts {
  struct Place {
    Row part;  ///< as they were first listed
    Row position;
  };
  std::vector<MatrixPart<Field>> parts;
  HostArray<Place> places;  ///< by row
  HostArray<Row> names;
};

/// Collective. The columns' rows index `names`. Components are bundled while they have at most `bundle_entries`
/// together.
template <class Field>
MatrixParts<Field> split_components(Cluster& cluster, Packed<Field> columns, std::span<const Row> names,
                                    std::uint64_t bundle_entries);

}  // namespace dhom::detail
