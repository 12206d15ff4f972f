#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "algebra/columns.hpp"

namespace dhom::detail {

/// Some columns of one boundary map, with what names them. Each list is empty, or has an entry for every column.
struct BoundaryColumns {
  Columns columns;
  std::vector<RowId> next_rows;       ///< the column's row in the next boundary map
  std::vector<std::uint16_t> shapes;  ///< an index into the shapes' names
  /// Only for a reader of kept blocks: the 2^degree vertices of the cell or embedding, padded with `no_vertex`.
  std::vector<std::uint32_t> vertices;

  void append(const BoundaryColumns& other);
};

/// The contents of a column block: `boundaries[k]` holds columns of ∂ₖ.
struct Boundaries {
  static constexpr unsigned first_degree = 1;
  static constexpr unsigned last_degree = 6;

  BoundaryColumns& operator[](unsigned degree) { return maps[degree - first_degree]; }
  const BoundaryColumns& operator[](unsigned degree) const { return maps[degree - first_degree]; }
  void append(const Boundaries& other);
  [[nodiscard]] std::size_t column_count() const;

  std::array<BoundaryColumns, last_degree - first_degree + 1> maps;
};

}  // namespace dhom::detail
