#pragma once

#include <memory>
#include <span>
#include <vector>

#include "graph/chains.hpp"

namespace dhom::detail::topology {

/// A small multiple of a cell, under the one list of vertices that stands for all its lists.
struct NamedCell {
  Solid name;
  int coefficient;
};

/// Reads a cell of degree 1 to 3 whose vertices may coincide, such as the image of a cell under a graph map.
class CellReader {
 public:
  CellReader();
  ~CellReader();

  /// The cells that it adds up to, until the next call. There are none if it is flat.
  std::span<const NamedCell> read(unsigned degree, Cell cell);

 private:
  struct Solids;

  void read_solid(Cell cell);

  std::unique_ptr<Solids> solids_;
  std::vector<NamedCell> cells_;
};

/// Whether a cell of that degree may have so many vertices.
bool is_cell_size(unsigned degree, std::size_t size);
/// The faces of a cell of degree 2 or 3, which add up to its boundary. Padded, and with a vertex twice in a triangle.
std::vector<Polygon> faces_of_cell(unsigned degree, Cell cell);

}  // namespace dhom::detail::topology
